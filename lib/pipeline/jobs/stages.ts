import type { Lake } from "../../lake/lake.ts";
import { isRunning, type Job, STAGES, type Stage, updateJob } from "./job.ts";
import { metered, sumUsage } from "./usage.ts";

/** What a stage's work does to the job's record. */
export type JobEdit = (job: Job) => void;

/**
 * Runs the work of one serial stage and records its result, time and usage. A step may be invoked again after the job
 * has moved on; it then does nothing, and a result that arrives late is dropped.
 */
export async function runStage(
  lake: Lake,
  id: string,
  stage: Stage,
  work: (job: Job, lake: Lake) => Promise<JobEdit | undefined>,
): Promise<Job> {
  const isDue = (job: Job): boolean => isRunning(job) && STAGES.indexOf(job.stage) <= STAGES.indexOf(stage);
  const job = await updateJob(
    lake.buckets,
    id,
    (current) => isDue(current) && current.stage !== stage,
    (current) => enterStage(current, stage),
  );
  if (!isDue(job)) return job;
  const { result: edit, usage } = await metered(lake, (meteredLake) => work(job, meteredLake));
  return updateJob(lake.buckets, id, isDue, (current) => {
    current.usage[stage] = sumUsage([current.usage[stage], usage]);
    edit?.(current);
  });
}

/** Books the time since the last change to the stage that ends. */
export function enterStage(job: Job, stage: Stage): void {
  const now = Date.now();
  job.seconds[job.stage] = (job.seconds[job.stage] ?? 0) + Math.max(0, now - job.stageStartedAt) / 1000;
  job.stage = stage;
  job.stageStartedAt = now;
}
