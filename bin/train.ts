import { handlerOf } from "../lambdas/handler.ts";
import { task } from "../lib/pipeline/train/step.ts";
import { JOB_VARIABLE } from "../stepfunctions/definition.ts";

// The handler has logged its error, and Step Functions reads only the exit status.
await handlerOf(task)({ job: process.env[JOB_VARIABLE] }).catch(() => {
  process.exitCode = 1;
});
