import { setMaxListeners } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../errors.ts";
import { ExecutionLog } from "../lake/local/execution-log.ts";
import { folderLake } from "../lake/local/index.ts";
import { invokeInThisThread, loadHandlers } from "./handlers.ts";
import type { ResultMessage, TaskMessage, WorkerData } from "./pool.ts";
import { loadTables } from "./tables.ts";

const { preloaded, ...setup }: WorkerData = workerData;
const log = new ExecutionLog(setup.folder);
const lake = folderLake({
  ...setup,
  tables: loadTables,
  executions: {
    status: (name) => log.status(name),
    start: () => Promise.reject(new Error("A task may not start an execution.")),
  },
});
let running = new AbortController();
const invoke = invokeInThisThread({ ...lake, sql: { query: (sql) => lake.sql.query(sql, running.signal) } });

async function answer({ task, event }: TaskMessage): Promise<ResultMessage> {
  running = new AbortController();
  setMaxListeners(0, running.signal);
  try {
    return { result: await invoke(task, event) };
  } catch (error) {
    // A thrown error loses its name on the way between threads, and the state machine retries by name.
    const { name = "Error", stack } = error as Partial<Error>;
    return { error: { name, message: messageOf(error), stack } };
  }
}

await loadHandlers(preloaded);
parentPort?.on("message", async (message: TaskMessage | "abort") => {
  if (message === "abort") running.abort();
  else parentPort?.postMessage(await answer(message));
});
