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

/** One item of a Map state that has fewer items than there may be work. */
export interface ShardRequest {
  job: string;
  shard: number;
  shards: number;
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

/** A task that runs once for each shard. */
export function shardTask(step: (lake: Lake, request: ShardRequest) => Promise<void>): Task {
  return defineTask(z.object({ job: z.string(), shard: z.int(), shards: z.int() }), step);
}

/** They are dealt out in turn, so every shard gets some of each study's. */
export function shareOf<Item>(items: readonly Item[], { shard, shards }: ShardRequest): Item[] {
  return items.filter((_, at) => at % shards === shard);
}
