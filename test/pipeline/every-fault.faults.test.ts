import { expect, it } from "vitest";
import { LAMBDA_TASKS } from "../../lib/pipeline/resources.ts";
import { expectExactStudyUnderFaults, expectExactTablesUnderFaults } from "./fault-runs.ts";

const PASS_TASKS = ["share", "apply", "gather"];

it("ends 100 runs with exactly a study's fault-free table, whatever happens to its pass", async () => {
  const injected = await expectExactStudyUnderFaults(100);
  for (const task of PASS_TASKS) {
    expect(injected).toContain(`${task} times out`);
    expect(injected).toContain(`${task} is repeated`);
  }
}, 600_000);

it("ends 200 runs with exactly the fault-free tables, whatever fails, stalls, times out or is repeated", async () => {
  const { injected, retried } = await expectExactTablesUnderFaults(200);
  const calls = [
    "get",
    "getTagged",
    "open",
    "read",
    "put",
    "create",
    "replace",
    "list",
    "sizes",
    "folders",
    "delete",
    "deleteFolder",
    "versions",
    "setPartitions",
  ];
  for (const call of calls) expect(injected).toContain(`${call} fails`);
  for (const call of ["put", "create", "replace", "setPartitions"])
    expect(injected).toContain(`${call} loses its answer`);
  for (const task of Object.keys(LAMBDA_TASKS).filter((name) => !PASS_TASKS.includes(name))) {
    expect(injected).toContain(`${task} times out`);
    expect(injected).toContain(`${task} is repeated`);
  }
  expect(injected).toContain("a command is interrupted");
  expect(retried).toBeGreaterThan(0);
}, 600_000);
