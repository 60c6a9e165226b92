import * as z from "zod/mini";
import type { Lake } from "../lake/lake.ts";

/** What a Lambda function, the Fargate task or a laptop's worker does with an event. */
export type Task = (lake: Lake, event: unknown) => Promise<unknown>;

/** One item of a Map state. */
export interface RangeRequest {
  job: string;
  run: string;
  range: number;
}

/** Checks an event before the step sees it. */
export function defineTask<Request>(
  schema: z.ZodMiniType<Request>,
  step: (lake: Lake, request: Request) => Promise<unknown>,
): Task {
  // An empty object where there is no result: not every interpreter takes null.
  return async (lake, event) => (await step(lake, schema.parse(event))) ?? {};
}

/** A task that runs once for a job. */
export function jobTask(step: (lake: Lake, job: string) => Promise<unknown>): Task {
  return defineTask(z.object({ job: z.string() }), (lake, { job }) => step(lake, job));
}

/** A task that runs once for each range. */
export function rangeTask(step: (lake: Lake, request: RangeRequest) => Promise<void>): Task {
  return defineTask(z.object({ job: z.string(), run: z.string(), range: z.int() }), step);
}
