import { readLease } from "../pipeline/claim-training/lease.ts";
import { executionName, type Job, pendingRanges, type Stage } from "../pipeline/jobs/job.ts";
import { observeJob } from "../pipeline/jobs/observe.ts";
import { countReceipts } from "../pipeline/jobs/receipts.ts";
import type { Session } from "./session.ts";
import { canShowProgress, clearProgress, showProgress } from "./terminal.ts";

/** What each stage is called, and the share of the bar that is full when it begins and when it ends. */
const STAGE_PROGRESS: Record<Stage, [label: string, from: number, to: number]> = {
  unpack: ["Unpacking", 0, 0.02],
  plan: ["Planning", 0.02, 0.04],
  clean: ["Cleaning", 0.04, 0.35],
  deduplicate: ["Dropping duplicates", 0.35, 0.38],
  extract: ["Extracting features", 0.38, 0.7],
  publish: ["Publishing", 0.7, 0.72],
  wait: ["Waiting for other runs", 0.72, 0.72],
  train: ["Training", 0.72, 0.9],
  summarise: ["Running the analyses", 0.9, 0.96],
  report: ["Writing the report", 0.96, 0.98],
  finish: ["Finishing", 0.98, 1],
};

/** Waits for jobs to end, with a progress bar on a terminal. */
export async function follow(session: Session, jobs: Job[]): Promise<Job[]> {
  const ended: Job[] = [];
  for (const { id } of jobs) {
    let job = await observeJob(session.lake, id);
    while (job.state === "running") {
      if (canShowProgress()) await show(session, await busyFor(session, job, jobs), jobs);
      await session.pause();
      job = await observeJob(session.lake, id);
    }
    ended.push(job);
  }
  clearProgress();
  return ended;
}

/** One of the jobs trains for them all, and its progress says more than that the others wait. */
async function busyFor({ lake }: Session, job: Job, jobs: Job[]): Promise<Job> {
  if (job.stage !== "wait") return job;
  const { holder } = await readLease(lake.buckets);
  const trainer = jobs.find((other) => executionName(other) === holder?.execution);
  return trainer ? observeJob(lake, trainer.id) : job;
}

async function show({ lake }: Session, job: Job, jobs: Job[]): Promise<void> {
  const [label, from, to] = STAGE_PROGRESS[job.stage];
  const position = jobs.length > 1 ? ` (${jobs.findIndex(({ id }) => id === job.id) + 1} of ${jobs.length})` : "";
  const subject = job.upload ? `${job.upload.key}${position}: ` : "";
  const elapsed = `${Math.round((Date.now() - job.attemptStartedAt) / 1000)} s`;
  if (job.stage !== "clean" && job.stage !== "extract") return showProgress(`${subject}${label}, ${elapsed}`, from);
  const total = Math.max(1, pendingRanges(job).length);
  const done = await countReceipts(lake.buckets, job.stage, job.id);
  showProgress(`${subject}${label} ${done}/${total}, ${elapsed}`, from + ((to - from) * done) / total);
}
