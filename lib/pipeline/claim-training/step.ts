import type { Lake } from "../../lake/lake.ts";
import type { StudyOutcome, TrainingRequest } from "../../studies/study.ts";
import { executionName, type Job, updateJob } from "../jobs/job.ts";
import { runStage } from "../jobs/stages.ts";
import { trainingRequestOf } from "../options.ts";
import { TIMEOUTS } from "../resources.ts";
import { jobTask } from "../task.ts";
import { isAnyLoading, isHeld, type Lease, readLease, unmarkLoading, updateLease } from "./lease.ts";

/** The holder of the lease always summarises, and trains first if it has studies to train. */
export type Claim = { next: "summarise"; train: boolean } | { next: "wait"; seconds: number } | { next: "finish" };

type Queued = NonNullable<Job["queued"]>;

/** How long training waits for other uploads that are still loading, so that a steady stream cannot starve it. */
const SETTLE_MS = 5 * 60_000;

/** Asking again after a fifth of the time waited so far keeps a long wait to a few dozen history events. */
export function pauseAfter(waitedSeconds: number): number {
  return Math.min(900, Math.max(10, Math.round(waitedSeconds / 5)));
}

export const task = jobTask(claimStep);

/** Decides whether this job trains, waits, or is covered by a round that began after it published. */
async function claimStep(lake: Lake, id: string): Promise<Claim> {
  let claim: Claim = { next: "finish" };
  await runStage(lake, id, "wait", async (job, lake) => {
    const queued = job.queued ?? (await joinQueue(lake, id));
    await unmarkLoading(lake.buckets, job);
    const request = await trainingRequestOf(lake, job);
    if (!request) return undefined;
    const execution = executionName(job);
    let shared: Record<string, StudyOutcome> | undefined;
    await updateLease(lake.buckets, async (lease) => {
      const isMine = lease.holder?.execution === execution;
      shared = isMine ? undefined : sharedOutcomes(lease, queued, request);
      if (shared) claim = { next: "finish" };
      else if (!isMine && (await mustWait(lake, lease, job, queued))) {
        claim = { next: "wait", seconds: pauseAfter((Date.now() - queued.at) / 1000) };
      } else claim = { next: "summarise", train: request.studies.length > 0 };
      if (isMine || claim.next !== "summarise") return undefined;
      return {
        ...lease,
        round: lease.round + 1,
        holder: { execution, expiresAt: Date.now() + TIMEOUTS.execution * 1000 },
      };
    });
    return (current) => {
      if (shared) current.studies = shared;
    };
  });
  return claim;
}

async function joinQueue(lake: Lake, id: string): Promise<Queued> {
  const queued = { at: Date.now(), afterRound: (await readLease(lake.buckets)).round };
  const job = await updateJob(
    lake.buckets,
    id,
    (current) => !current.queued,
    (current) => {
      current.queued = queued;
    },
  );
  return job.queued ?? queued;
}

function sharedOutcomes(
  { finished }: Lease,
  queued: Queued,
  request: TrainingRequest,
): Record<string, StudyOutcome> | undefined {
  if (request.settings || request.apply || !finished || finished.round <= queued.afterRound) return undefined;
  if (!request.studies.every((name) => name in finished.studies)) return undefined;
  return Object.fromEntries(request.studies.map((name) => [name, finished.studies[name]]));
}

async function mustWait(lake: Lake, lease: Lease, job: Job, queued: Queued): Promise<boolean> {
  if (await isHeld(lake, lease)) return true;
  return job.upload !== undefined && Date.now() - queued.at < SETTLE_MS && isAnyLoading(lake);
}
