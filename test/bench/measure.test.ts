import { expect, it } from "vitest";
import { inTurns, measure, median, medianOf, onOneCore } from "../../bench/measure.ts";

it("fails with what a failed program said, so that no time is reported for it", async () => {
  const failing = [process.execPath, "-e", "console.error('out of', 'luck'); process.exitCode = 1"];
  await expect(measure(failing)).rejects.toThrow("out of luck");
});

it.runIf(process.platform === "linux")("counts the memory of a program's children", async () => {
  const child = "globalThis.held = Buffer.alloc(200e6, 1); setTimeout(() => {}, 1000)";
  const parent = `child_process.execFileSync(process.execPath, ["-e", ${JSON.stringify(child)}])`;
  expect((await measure([process.execPath, "-e", parent])).peakBytes).toBeGreaterThan(200e6);
});

it("takes the run with the median time", async () => {
  const runs = [{ seconds: 9 }, { seconds: 1 }, { seconds: 10 }];
  let next = 0;
  expect(await medianOf(3, async () => runs[next++])).toBe(runs[0]);
});

it("lets each contender go first in turn, and keeps their results apart", async () => {
  let turn = 0;
  expect(await inTurns(3, ["a", "b"], async (name) => `${name}${turn++}`)).toEqual([
    ["a0", "a3", "a4"],
    ["b1", "b2", "b5"],
  ]);
});

it("takes the middle of an even number of values, and not the higher", () => {
  expect([median([10, 1, 2]), median([10, 1, 2, 3])]).toEqual([2, 2.5]);
});

it.runIf(process.platform === "linux")("keeps a program to one core", async () => {
  expect((await measure(onOneCore([process.execPath, "-p", "os.availableParallelism().toString()"]))).output).toBe(
    "1\n",
  );
});
