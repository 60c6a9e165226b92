import { setImmediate as tick } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { LocalExecutions } from "../../lib/runner/local-executions.ts";
import type { AbortableInvoke } from "../../lib/runner/pool.ts";
import { temporaryFolder } from "../support/folders.ts";
import { gate } from "../support/gate.ts";

function executionsOf(invoke: AbortableInvoke) {
  const onFailure = vi.fn(async () => {});
  return {
    executions: new LocalExecutions(temporaryFolder(), { invoke, concurrency: 1, retryMs: 0, onFailure }),
    onFailure,
  };
}

it("tells when an execution has ended, unless it is another process's", async () => {
  const { executions, onFailure } = executionsOf(() => Promise.reject(new Error("no luck")));
  await executions.start("one", { job: "job" });
  await executions.ending("one");
  expect(await executions.status("one")).toEqual({ state: "failed", cause: "no luck" });
  expect(onFailure).toHaveBeenCalledWith("one");
  expect(executions.ending("another")).toBeUndefined();
});

it("stops an execution once its task has ended, and starts no further task", async () => {
  const held = gate();
  const invoke = vi.fn<AbortableInvoke>(() => held.opened.then(() => Promise.reject(new Error("cut short"))));
  const { executions } = executionsOf(invoke);
  await executions.start("one", { job: "job" });
  const stopped = executions.stop("one");
  await tick();
  expect(invoke.mock.calls[0][2]?.aborted).toBe(true);
  expect(await executions.status("one")).toEqual({ state: "running" });
  held.open();
  await stopped;
  expect(await executions.status("one")).toEqual({ state: "failed", cause: "The execution was stopped." });
  expect(invoke).toHaveBeenCalledOnce();
});
