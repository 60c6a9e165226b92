import { readDisposable, updateDocument } from "../../lake/documents.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Buckets } from "../../lake/objects.ts";
import type { StudyOutcome } from "../../studies/study.ts";
import { executionName, type Job } from "../jobs/job.ts";

/** Who may train, summarise and write the report. Each holder's turn is a round. */
export interface Lease {
  round: number;
  holder?: { execution: string; expiresAt: number };
  /** The last round that trained with the lake's own settings. Jobs that were waiting when it began share its outcome. */
  finished?: { round: number; studies: Record<string, StudyOutcome> };
}

export const LEASE_KEY = "_training.json";

export async function readLease(buckets: Buckets): Promise<Lease> {
  return (await readDisposable<Lease>(buckets.models, LEASE_KEY)) ?? { round: 0 };
}

export async function updateLease(
  buckets: Buckets,
  change: (lease: Lease) => Promise<Lease | undefined>,
): Promise<void> {
  await updateDocument<Lease>(buckets.models, LEASE_KEY, (lease) => change(lease ?? { round: 0 }), {
    overDamage: true,
  });
}

/** A lease ends when it expires or, sooner, when its holder's execution does. */
export async function isHeld(lake: Pick<Lake, "executions">, { holder }: Lease): Promise<boolean> {
  if (!holder || holder.expiresAt < Date.now()) return false;
  return (await lake.executions.status(holder.execution))?.state === "running";
}

/** One empty object per execution that is still loading rows, so that training can wait and cover them all at once. */
export const LOADING = "_loading/";

export function markLoading(buckets: Buckets, job: Job): Promise<void> {
  return buckets.cleaned.put(LOADING + executionName(job), new Uint8Array());
}

export function unmarkLoading(buckets: Buckets, job: Job): Promise<void> {
  return buckets.cleaned.delete(LOADING + executionName(job));
}

export async function isAnyLoading(lake: Pick<Lake, "buckets" | "executions">): Promise<boolean> {
  for (const key of await lake.buckets.cleaned.list(LOADING)) {
    if ((await lake.executions.status(key.slice(LOADING.length)))?.state === "running") return true;
    await lake.buckets.cleaned.delete(key);
  }
  return false;
}
