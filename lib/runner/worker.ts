import { workerData } from "node:worker_threads";
import { ExecutionLog } from "../lake/local/execution-log.ts";
import { folderLake } from "../lake/local/index.ts";
import { invokeInThisThread, loadHandlers } from "./handlers.ts";
import type { WorkerData } from "./messages.ts";
import { serve } from "./serve.ts";
import { loadTables } from "./tables.ts";

const { preloaded, folder, threads }: Required<WorkerData> = workerData;
const log = new ExecutionLog(folder);
const lake = folderLake({
  folder,
  threads,
  tables: loadTables,
  executions: {
    status: (name) => log.status(name),
    start: () => Promise.reject(new Error("A task may not start an execution.")),
  },
});

await loadHandlers(preloaded);
serve(lake, invokeInThisThread);
