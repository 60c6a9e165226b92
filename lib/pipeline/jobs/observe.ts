import pLimit from "p-limit";
import { DamageError } from "../../errors.ts";
import type { Lake } from "../../lake/lake.ts";
import { allVersions, readManifest } from "../../lake/manifest.ts";
import type { Buckets } from "../../lake/objects.ts";
import { executionName, findJob, type Job, listJobIds, readJob } from "./job.ts";

type Observer = Pick<Lake, "buckets" | "executions">;

/** A job's record is written just before its execution starts. */
const START_PATIENCE_MS = 60_000;
const READS_AT_ONCE = 16;

/** The job as it really stands: one whose execution died before it could say so has failed. */
export async function observeJob(lake: Observer, id: string): Promise<Job> {
  return observed(lake, await readJob(lake.buckets, id));
}

/** The same for a job that may have no record, or a damaged one. */
export async function observeJobIfAny(lake: Observer, id: string): Promise<Job | undefined> {
  const seen = await findJob(lake.buckets, id);
  return seen && observed(lake, seen);
}

/** Newest first. Those whose record is damaged are left out. */
export async function observeJobs(lake: Observer): Promise<Job[]> {
  const jobs = await pLimit(READS_AT_ONCE).map(await listJobIds(lake.buckets), (id) => observeJobIfAny(lake, id));
  return jobs.filter((job) => job !== undefined).sort((a, b) => b.startedAt - a.startedAt);
}

async function observed(lake: Observer, seen: Job): Promise<Job> {
  const cause = seen.state === "running" ? await causeOfDeath(lake, seen) : undefined;
  if (cause === undefined) return seen;
  const job = await readJob(lake.buckets, seen.id);
  if (job.state === "running" && job.attempt === seen.attempt) (await failure(lake.buckets, cause))(job);
  return job;
}

/** The edit that fails a job. It may have died between publishing and noting that, so the manifest has the last word. */
export async function failure(buckets: Buckets, cause: string): Promise<(job: Job) => void> {
  // The loss of the manifest may be the very cause.
  const sources = await readManifest(buckets).then(allVersions, (error) =>
    error instanceof DamageError ? [] : Promise.reject(error),
  );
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
