import * as z from "zod/mini";
import { causeOfFailure } from "../lib/lake/aws/failure-cause.ts";
import { recordFailure } from "../lib/pipeline/jobs/record-failure.ts";
import { defineTask } from "../lib/pipeline/task.ts";

const FAILURES = ["FAILED", "TIMED_OUT", "ABORTED"];

/** An event has null for what it lacks, and an encrypted execution's lacks its error and cause. */
const text = z.pipe(
  z.nullish(z.string()),
  z.transform((value) => value ?? undefined),
);
const ExecutionStatusChange = z.object({
  detail: z.object({ name: z.string(), status: text, error: text, cause: text }),
});

export const task = defineTask(ExecutionStatusChange, async (lake, { detail }) => ({
  run: await recordFailure(
    lake,
    detail.name,
    FAILURES.includes(detail.status ?? "") ? causeOfFailure(detail) : undefined,
  ),
}));
