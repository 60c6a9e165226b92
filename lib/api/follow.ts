import { setTimeout as sleep } from "node:timers/promises";
import { readLease } from "../pipeline/claim-training/lease.ts";
import { executionName, type Job } from "../pipeline/jobs/job.ts";
import { observeJob } from "../pipeline/jobs/observe.ts";
import type { Call } from "./calls.ts";
import { progressOf } from "./progress.ts";

/** On a laptop each look takes time from the workers, and the end of a job cuts the wait short. */
const POLL_MS = { laptop: 250, aws: 1000 };

/** Follows jobs that this call has started. An abort stops them on a laptop; on AWS they go on. */
export async function followOwn(call: Call, jobs: Job[]): Promise<Job[]> {
  try {
    return await follow(call, jobs);
  } catch (error) {
    if (call.signal.aborted) await Promise.all(jobs.map((job) => call.laptop?.executions.stop(executionName(job))));
    throw error;
  }
}

/** Waits for jobs to end, and tells how they stand. */
export async function follow(call: Call, jobs: Job[]): Promise<Job[]> {
  const ended: Job[] = [];
  for (const { id } of jobs) {
    let job = await observeJob(call.lake, id);
    while (job.state === "running") {
      call.signal.throwIfAborted();
      const busy = await busyFor(call, job, jobs);
      const position = jobs.findIndex((other) => other.id === busy.id) + 1;
      call.emit({ ...(await progressOf(call.lake, busy)), position, jobs: jobs.length });
      await pause(call, job);
      job = await observeJob(call.lake, id);
    }
    // A failure shows before it is recorded, and the caller may go on to query the table of runs.
    await call.laptop?.executions.ending(executionName(job));
    ended.push(job);
  }
  return ended;
}

async function pause({ laptop, signal }: Call, job: Job): Promise<void> {
  const over = new AbortController();
  // This timer also keeps the process alive while it follows another process's job.
  const timer = sleep(laptop ? POLL_MS.laptop : POLL_MS.aws, undefined, {
    signal: AbortSignal.any([signal, over.signal]),
  });
  await Promise.race([timer, laptop?.executions.ending(executionName(job)) ?? timer]);
  over.abort();
}

/** One of the jobs trains for them all, and its progress says more than that the others wait. */
async function busyFor({ lake }: Call, job: Job, jobs: Job[]): Promise<Job> {
  if (job.stage !== "wait") return job;
  const { holder } = await readLease(lake.buckets);
  const trainer = jobs.find((other) => executionName(other) === holder?.execution);
  return trainer ? observeJob(lake, trainer.id) : job;
}
