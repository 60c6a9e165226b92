import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { THIS_PROCESS } from "../../lib/lake/local/process.ts";
import { WorkerPool } from "../../lib/runner/pool.ts";
import { temporaryFolder } from "../support/folders.ts";

/**
 * A worker that answers every task with what it was told to preload. Training takes a lock and never ends, and
 * Summarise ends when it is told to abort. Gather offers work, waits for a helper, and answers with what that said.
 */
const SCRIPT = `import { mkdirSync, writeFileSync } from "node:fs";
  import { parentPort, threadId, workerData } from "node:worker_threads";
  parentPort.on("message", (message) => {
    if (message === "abort") return parentPort.postMessage({ error: { message: "interrupted" } });
    if (message.task === "summarise") return;
    if (message.task === "gather") {
      const pieces = { count: 3, next: new Int32Array(new SharedArrayBuffer(4)) };
      parentPort.postMessage({ offer: { name: message.event, pieces }, id: 0 });
      while (Atomics.load(pieces.next, 0) === 0);
      return parentPort.postMessage({ collect: 0 });
    }
    if (message.helps) {
      Atomics.store(message.helps.pieces.next, 0, 3);
      return message.helps.name === "fatal" ? process.exit() : parentPort.postMessage({ result: "helped" });
    }
    if (message.answers) return parentPort.postMessage({ result: message.answers });
    if (message.task !== "train") return parentPort.postMessage({ result: workerData.preloaded });
    for (const folder of [".staging", ".locks/key"]) {
      mkdirSync(workerData.folder + "/" + folder, { recursive: true });
      writeFileSync(workerData.folder + "/" + folder + "/${THIS_PROCESS}_" + threadId + "_0", "");
    }
    writeFileSync(workerData.folder + "/training", "");
    for (;;);
  });`;

function poolOf(threads: number) {
  const folder = temporaryFolder();
  const pool = new WorkerPool(new URL(`data:text/javascript,${encodeURIComponent(SCRIPT)}`), { folder, threads });
  onTestFinished(() => pool.close());
  return { pool, folder };
}

it("gives tasks to the workers that were started ahead, and starts the others when they are needed", async () => {
  const { pool } = poolOf(3);
  pool.prepare(2, ["clean"]);
  pool.prepare(2, ["extract"]);
  expect(await Promise.all([1, 2, 3].map((event) => pool.invoke("clean", event)))).toEqual([["clean"], ["clean"], []]);
});

it("ends the thread of an aborted task, frees its locks, and goes on with the other tasks", async () => {
  const { pool, folder } = poolOf(1);
  const [running, waiting] = [new AbortController(), new AbortController()];
  const training = pool.invoke("train", 1, running.signal);
  const withdrawn = pool.invoke("clean", 2, waiting.signal);
  const other = pool.invoke("clean", 3);
  await vi.waitUntil(() => existsSync(join(folder, "training")), { timeout: 20_000 });

  waiting.abort(new Error("withdrawn"));
  await expect(withdrawn).rejects.toThrow("withdrawn");
  running.abort();
  await expect(training).rejects.toThrow('The worker that ran "train" stopped.');
  expect([".staging", ".locks"].flatMap((name) => readdirSync(join(folder, name)))).toEqual([]);
  expect(await other).toEqual([]);
});

it("keeps the thread of an aborted task that may be in DuckDB", async () => {
  const { pool } = poolOf(1);
  pool.prepare(1, ["summarise"]);
  const controller = new AbortController();
  const summarising = pool.invoke("summarise", 1, controller.signal);
  controller.abort();
  await expect(summarising).rejects.toThrow("interrupted");
  expect(await pool.invoke("clean", 2)).toEqual(["summarise"]);
});

it("sends a core that comes free to help a task that is busy, and tells it of a helper that dies", async () => {
  const { pool } = poolOf(2);
  const controller = new AbortController();
  const other = pool.invoke("summarise", 1, controller.signal).catch(() => {});
  const helped = pool.invoke("gather", "folds");
  controller.abort();
  await other;
  expect(await helped).toEqual([{ result: "helped" }]);
  expect(await pool.invoke("gather", "fatal")).toEqual([
    { error: { name: "Error", message: 'The worker that ran "help" stopped.' } },
  ]);
});
