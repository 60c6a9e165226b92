import { availableParallelism } from "node:os";
import { isMainThread } from "node:worker_threads";
import { handlerOf } from "../lambdas/handler.ts";
import { lakeFromEnvironment } from "../lib/lake/aws/index.ts";
import { task } from "../lib/pipeline/train/step.ts";
import { WorkerPool } from "../lib/runner/pool.ts";
import { serve } from "../lib/runner/serve.ts";
import { JOB_VARIABLE } from "../stepfunctions/definition.ts";

// The task runs on a pool of threads, as on a laptop, and this file is their script too.
if (isMainThread) {
  const pool = new WorkerPool(new URL(import.meta.url), { threads: availableParallelism() });
  // The handler has logged its error, and Step Functions reads only the exit status.
  await handlerOf((_lake, event) => pool.invoke("train", event))({ job: process.env[JOB_VARIABLE] }).catch(() => {
    process.exitCode = 1;
  });
  await pool.close();
} else {
  serve(lakeFromEnvironment(), (lake) => (_task, event) => task(lake, event));
}
