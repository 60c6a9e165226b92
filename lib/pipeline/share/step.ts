import type { Lake } from "../../lake/lake.ts";
import { runStage } from "../jobs/stages.ts";
import { MAX_SHARDS } from "../resources.ts";
import { jobTask, type ShardRequest } from "../task.ts";
import { sliceTasksOf } from "../train/drafts.ts";

export const task = jobTask(shareStep);

/** The items of the two Maps that follow Train, which on Fargate can return nothing. */
async function shareStep(lake: Lake, id: string): Promise<Record<keyof typeof MAX_SHARDS, ShardRequest[]>> {
  const job = await runStage(lake, id, "apply", async () => undefined);
  const shardsOf = (items: number, most: number): ShardRequest[] =>
    Array.from({ length: Math.min(items, most) }, (_, shard) => ({ job: id, shard, shards: Math.min(items, most) }));
  return {
    apply: shardsOf(sliceTasksOf(job).length, MAX_SHARDS.apply),
    gather: shardsOf(job.drafts?.length ?? 0, MAX_SHARDS.gather),
  };
}
