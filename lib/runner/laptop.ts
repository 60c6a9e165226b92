import type { Lake } from "../lake/lake.ts";
import { stagingOf } from "../lake/local/folder-store.ts";
import { folderLake } from "../lake/local/index.ts";
import { DEFAULT_RANGE_BYTES } from "../pipeline/resources.ts";
import { LocalExecutions } from "./local-executions.ts";
import { WorkerPool, type WorkerSetup } from "./pool.ts";
import { loadTables } from "./tables.ts";

export interface OpenLake {
  lake: Lake;
  /** Starts the workers that an upload of this size will need, while it is still landing. */
  prepareFor(bytes: number): void;
  /** Waits so long, or less if an execution that this process runs ends. */
  pause(milliseconds: number): Promise<void>;
  /** Waits for the executions that this process runs, and frees what it holds. */
  close(): Promise<void>;
}

/** The build puts this module in dist/chunks/, and the worker in dist/. */
const WORKER_SCRIPT = new URL("../worker.js", import.meta.url);

/** A lake in a folder, with the state machine interpreted here and its handlers on worker threads. */
export async function openLaptopLake(setup: WorkerSetup): Promise<OpenLake> {
  const pool = new WorkerPool(WORKER_SCRIPT, setup);
  const executions: LocalExecutions = new LocalExecutions(setup.folder, {
    invoke: pool.invoke,
    concurrency: setup.threads,
    onFailure: async (name) => (await import("../pipeline/jobs/record-failure.ts")).recordFailure(lake, name),
  });
  const lake = folderLake({ ...setup, executions, tables: loadTables });
  await stagingOf(setup.folder).sweep();
  return {
    lake,
    prepareFor: (bytes) => pool.prepare(Math.ceil(bytes / DEFAULT_RANGE_BYTES), ["clean", "extract"]),
    pause: (milliseconds) => executions.nextEnd(milliseconds),
    async close() {
      await executions.settled();
      await pool.close();
    },
  };
}
