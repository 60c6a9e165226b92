import pLimit from "p-limit";
import type { Lake } from "../../lake/lake.ts";
import { readManifest } from "../../lake/manifest.ts";
import type { Buckets } from "../../lake/objects.ts";
import { executionName, type Job, listJobIds, readJob } from "./job.ts";

type Observer = Pick<Lake, "buckets" | "executions">;

/** A job's record is written just before its execution starts. */
const START_PATIENCE_MS = 60_000;
const READS_AT_ONCE = 16;

/** The job as it really stands: one whose execution died before it could say so has failed. */
export async function observeJob(lake: Observer, id: string): Promise<Job> {
  const seen = await readJob(lake.buckets, id);
  const cause = seen.state === "running" ? await causeOfDeath(lake, seen) : undefined;
  if (cause === undefined) return seen;
  const job = await readJob(lake.buckets, id);
  if (job.state === "running" && job.attempt === seen.attempt) (await failure(lake.buckets, cause))(job);
  return job;
}

/** Newest first. */
export async function observeJobs(lake: Observer): Promise<Job[]> {
  const jobs = await pLimit(READS_AT_ONCE).map(await listJobIds(lake.buckets), (id) => observeJob(lake, id));
  return jobs.sort((a, b) => b.startedAt - a.startedAt);
}

/** The edit that fails a job. It may have died between publishing and noting that, so the manifest has the last word. */
export async function failure(buckets: Buckets, cause: string): Promise<(job: Job) => void> {
  const { sources } = await readManifest(buckets);
  return (job) => {
    job.state = "failed";
    job.error = job.trainingError || cause;
    for (const run of job.runs) {
      const source = sources.find((candidate) => candidate.run === run.id);
      if (source) Object.assign(run, { outcome: "published", replaced: source.replaced ?? 0 });
    }
  };
}

async function causeOfDeath(lake: Observer, job: Job): Promise<string | undefined> {
  const status = await lake.executions.status(executionName(job));
  if (status) return status.state === "failed" ? status.cause : undefined;
  return Date.now() - job.attemptStartedAt > START_PATIENCE_MS ? "Its execution never started." : undefined;
}
