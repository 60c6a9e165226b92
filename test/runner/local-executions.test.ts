import { expect, it } from "vitest";
import { LocalExecutions } from "../../lib/runner/local-executions.ts";
import { temporaryFolder } from "../support/folders.ts";

const HOUR_MS = 3_600_000;

function failingExecutions() {
  const invoke = () => Promise.reject(new Error("no luck"));
  return new LocalExecutions(temporaryFolder(), { invoke, concurrency: 1, retryMs: 0, onFailure: async () => {} });
}

it("cuts a wait short when an execution ends", async () => {
  const executions = failingExecutions();
  const waited = executions.nextEnd(HOUR_MS);
  await executions.start("one", { job: "job" });
  await waited;
  expect(await executions.status("one")).toEqual({ state: "failed", cause: "no luck" });
});

it("ends a wait by itself, since the execution may be another process's", async () => {
  await expect(failingExecutions().nextEnd(1)).resolves.toBeUndefined();
});
