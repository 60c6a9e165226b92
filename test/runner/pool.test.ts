import { expect, it, onTestFinished } from "vitest";
import { WorkerPool } from "../../lib/runner/pool.ts";

/** A worker that answers every task with what it was told to preload. */
const SCRIPT = `import { parentPort, workerData } from "node:worker_threads";
  parentPort.on("message", () => parentPort.postMessage({ result: workerData.preloaded }));`;

function poolOf(threads: number) {
  const pool = new WorkerPool(new URL(`data:text/javascript,${encodeURIComponent(SCRIPT)}`), { folder: "", threads });
  onTestFinished(() => pool.close());
  return pool;
}

it("gives tasks to the workers that were started ahead, and starts the others when they are needed", async () => {
  const pool = poolOf(3);
  pool.prepare(2, ["clean"]);
  pool.prepare(2, ["extract"]);
  expect(await Promise.all([1, 2, 3].map((event) => pool.invoke("clean", event)))).toEqual([["clean"], ["clean"], []]);
});
