import type { Lake } from "../lake/lake.ts";
import { folderLake } from "../lake/local/index.ts";
import { DEFAULT_RANGE_BYTES } from "../pipeline/resources.ts";
import { type LocalExecutionOptions, LocalExecutions } from "./local-executions.ts";
import { WorkerPool, type WorkerSetup } from "./pool.ts";
import { loadTables } from "./tables.ts";

/** A lake in a folder, and what runs its jobs. */
export interface Laptop {
  readonly lake: Lake;
  readonly folder: string;
  readonly threads: number;
  readonly executions: LocalExecutions;
  /** Starts the workers that an upload of this size will need, while it is still landing. */
  prepareFor(bytes: number): void;
  /** Waits for the executions that it runs, and frees what it holds. */
  close(): Promise<void>;
}

interface LaptopOptions extends Partial<LocalExecutionOptions> {
  /** Tasks that are to do nothing. */
  skipped?: readonly string[];
}

/** The build puts this module in dist/chunks/, and the worker in dist/. */
const WORKER_SCRIPT = new URL("../worker.js", import.meta.url);

/** The state machine is interpreted in this thread. Its handlers run on worker threads, unless `invoke` is given. */
export function createLaptop(setup: WorkerSetup, { skipped = [], ...overrides }: LaptopOptions = {}): Laptop {
  const pool = new WorkerPool(WORKER_SCRIPT, setup);
  const executions: LocalExecutions = new LocalExecutions(setup.folder, {
    invoke: async (task, ...rest) => (skipped.includes(task) ? null : pool.invoke(task, ...rest)),
    concurrency: setup.threads,
    onFailure: async (name) => (await import("../pipeline/jobs/record-failure.ts")).recordFailure(lake, name),
    ...overrides,
  });
  const lake = folderLake({ ...setup, executions, tables: loadTables });
  return {
    lake,
    folder: setup.folder,
    threads: setup.threads,
    executions,
    prepareFor(bytes) {
      if (!overrides.invoke) pool.prepare(Math.ceil(bytes / DEFAULT_RANGE_BYTES), ["clean", "extract"]);
    },
    async close() {
      await executions.close();
      await Promise.all([pool.close(), lake.close()]);
    },
  };
}
