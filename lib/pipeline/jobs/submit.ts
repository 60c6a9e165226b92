import { randomUUID } from "node:crypto";
import { InputError } from "../../errors.ts";
import { isNoData } from "../../formats/extensions.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Upload } from "../../lake/landing.ts";
import { digest } from "../../lake/manifest.ts";
import type { TrainingRequest } from "../../studies/study.ts";
import { RETRY_DAYS } from "../scratch.ts";
import { createJob, executionName, type Job, type JobTask, STAGES, updateJob } from "./job.ts";
import { observeJob } from "./observe.ts";

type Submitter = Pick<Lake, "buckets" | "executions">;

const DAY_MS = 86_400_000;

/** A version's options are its metadata, so key and version name the job: a repeated event finds it and does nothing. */
export function jobOfUpload(upload: Pick<Upload, "key" | "version">): string {
  return digest(upload.key, upload.version);
}

export async function submitUpload(lake: Submitter, upload: Upload): Promise<Job> {
  return start(lake, await createJob(lake.buckets, { id: jobOfUpload(upload), upload }));
}

/** Only where no event starts a job for each upload. */
export function submitBatch(lake: Submitter, batch: Upload[]): Promise<Job> {
  return batch.length === 1 ? submitUpload(lake, batch[0]) : submitJob(lake, { upload: batch[0], batch });
}

export async function submitTraining(lake: Submitter, training: TrainingRequest): Promise<Job> {
  return submitJob(lake, { training });
}

/** A job that no event could start a second time. */
export async function submitJob(lake: Submitter, task: Omit<JobTask, "id">): Promise<Job> {
  return start(lake, await createJob(lake.buckets, { ...task, id: digest(randomUUID()) }));
}

/** Starts a failed job again. Its steps find their finished work and pass over it. */
export async function resubmit(lake: Submitter, id: string): Promise<Job> {
  const failed = await observeJob(lake, id);
  if (failed.state !== "failed") return failed;
  if (!failed.loaded && hasExpired(failed)) {
    throw new InputError(
      `Run ${id} is over ${RETRY_DAYS} days old and its working files are gone. Run the file again.`,
    );
  }
  const isSameAttempt = (job: Job): boolean => job.attempt === failed.attempt;
  return start(lake, await updateJob(lake.buckets, id, isSameAttempt, beginAttempt));
}

/** Whether a job is too old for its working files to be relied on. */
export function hasExpired(job: Job): boolean {
  return Date.now() - job.startedAt > RETRY_DAYS * DAY_MS;
}

function beginAttempt(job: Job): void {
  job.attempt++;
  job.state = "running";
  job.error = undefined;
  job.trainingError = undefined;
  job.queued = undefined;
  job.drafts = undefined;
  job.stage = STAGES[0];
  job.stageStartedAt = Date.now();
  job.attemptStartedAt = job.stageStartedAt;
}

async function start(lake: Submitter, job: Job): Promise<Job> {
  if (job.state === "running") await lake.executions.start(executionName(job), { job: job.id });
  return job;
}

/** Starts the job of a landed object. Returns its id, or nothing for what is no data or is gone. */
export async function onUpload(lake: Lake, eventKey: string, version: string): Promise<string | undefined> {
  // Sources disagree on whether an event's key is URL-encoded. The version tells which spelling is the object's.
  for (const key of new Set([eventKey, decodeKey(eventKey)])) {
    if (isFolderMarker(key) || isNoData(key)) return undefined;
    const upload = await lake.landing.head(key, version);
    if (upload) return (await submitUpload(lake, upload)).id;
  }
  return undefined;
}

function decodeKey(key: string): string {
  try {
    return decodeURIComponent(key.replaceAll("+", " "));
  } catch {
    return key;
  }
}

export function isFolderMarker(key: string): boolean {
  return key.endsWith("/") || key.endsWith("_$folder$");
}
