import { DamageError } from "../../errors.ts";
import { createDocument, readDisposable, updateDocument } from "../../lake/documents.ts";
import type { Upload } from "../../lake/landing.ts";
import { type FileColumn, JOBS, type Kind, type RowCounts } from "../../lake/manifest.ts";
import type { Buckets } from "../../lake/objects.ts";
import type { StudyOutcome, TrainingRequest } from "../../studies/study.ts";
import type { RangeRequest } from "../task.ts";

import type { DraftRecord } from "../train/drafts.ts";

import { uploadsOf } from "./loads.ts";

import type { Usage } from "./usage.ts";

export const STAGES = [
  "unpack",
  "plan",
  "clean",
  "deduplicate",
  "extract",
  "publish",
  "wait",
  "train",
  "apply",
  "gather",
  "summarise",
  "report",
  "finish",
] as const;

export type Stage = (typeof STAGES)[number];

/** One pass through the state machine: an upload with a run per source in it, or training alone. */
export interface Job {
  id: string;
  upload?: Upload;
  /** For a job that loads many small uploads with the same options: all of them, `upload` first. */
  batch?: Upload[];
  /** For a job that reads an upload again: the run that it is to replace, of each source that it reads. */
  rebuilds?: { source: string; run: string }[];
  /** What to train, in place of what the upload's options say. */
  training?: TrainingRequest;
  /** Each retry is a new execution. */
  attempt: number;
  state: "running" | "succeeded" | "failed";
  /** Why the execution failed. Bad data fails its own run, and a failed study its own outcome. */
  error?: string;
  /** What the training task last died of. Step Functions learns only its exit status. */
  trainingError?: string;
  startedAt: number;
  attemptStartedAt: number;
  stage: Stage;
  stageStartedAt: number;
  seconds: Partial<Record<Stage, number>>;
  usage: Partial<Record<Stage, Usage>>;
  runs: RunRecord[];
  /** True once every run is published, unchanged or refused. */
  loaded: boolean;
  /** When it began to wait for training, and the last round that had begun by then. */
  queued?: { at: number; afterRound: number };
  studies: Record<string, StudyOutcome>;
  /** Which studies Train has to fit, in the order in which they are shown, and how far it is. */
  fitting?: { studies: string[]; started: string[]; ended: string[] };
  /** What each of those fits used. */
  fitUsage?: Record<string, Usage>;
  /** The fitted models that wait for Apply and Gather. */
  drafts?: DraftRecord[];
}

export interface RunRecord {
  id: string;
  source: string;
  kind: Kind | null;
  /** The own table of a file that has no kind. */
  table?: string;
  outcome: "pending" | "published" | "unchanged" | "superseded" | "refused";
  /** What is wrong with a refused file. */
  error?: string;
  rows: RowCounts;
  /** Absent until the header has been read, and in records from before columns were recorded. */
  columns?: FileColumn[];
  /** Rejected rows per reason. */
  reasons: Record<string, number>;
  nulled: Record<string, number>;
  /** Per key of `extra`, how many rows have it, duplicates included. */
  extraKeys?: Record<string, number>;
  warnings: string[];
  ranges: number;
  /** How many rows of an earlier version it replaced. */
  replaced: number;
}

const JOB_ID = /^[0-9a-f]{16}$/;

export function newRun(id: string, source: string): RunRecord {
  const rows = { read: 0, kept: 0, duplicates: 0, rejected: 0 };
  return {
    id,
    source,
    kind: null,
    outcome: "pending",
    rows,
    reasons: {},
    nulled: {},
    warnings: [],
    ranges: 0,
    replaced: 0,
  };
}

export function isRunning(job: Job): boolean {
  return job.state === "running";
}

export function pendingRanges(job: Job): RangeRequest[] {
  return job.runs
    .filter((run) => !job.loaded && run.outcome === "pending")
    .flatMap((run) => Array.from({ length: run.ranges }, (_, range) => ({ job: job.id, run: run.id, range })));
}

export function superseded(
  run: RunRecord,
  warning = "It was uploaded again, rolled back or removed in the meantime, so these rows were not published.",
): RunRecord {
  return { ...run, outcome: "superseded", warnings: [...run.warnings, warning] };
}

export function executionName(job: Pick<Job, "id" | "attempt">): string {
  return job.attempt === 0 ? job.id : `${job.id}-retry-${job.attempt}`;
}

export type JobTask = Pick<Job, "id" | "upload" | "batch" | "rebuilds" | "training">;

export function createJob(buckets: Buckets, task: JobTask): Promise<Job> {
  return createDocument<Job>(buckets.cleaned, jobKey(task.id), newJob(task));
}

export function newJob(task: JobTask, now = Date.now()): Job {
  return {
    ...task,
    attempt: 0,
    state: "running",
    startedAt: now,
    attemptStartedAt: now,
    stage: STAGES[0],
    stageStartedAt: now,
    seconds: {},
    usage: {},
    runs: uploadsOf(task).map(({ id, upload }) => newRun(id, upload.key)),
    loaded: !task.upload,
    studies: {},
  };
}

/** Undefined if its record is missing or damaged. */
export async function findJob(buckets: Buckets, id: string): Promise<Job | undefined> {
  return JOB_ID.test(id) ? readDisposable<Job>(buckets.cleaned, jobKey(id)) : undefined;
}

export async function readJob(buckets: Buckets, id: string): Promise<Job> {
  return (await findJob(buckets, id)) ?? noJob(id);
}

export async function listJobIds(buckets: Buckets): Promise<string[]> {
  const ids = (await buckets.cleaned.list(JOBS)).map((key) => key.slice(JOBS.length, -".json".length));
  return ids.filter((id) => JOB_ID.test(id));
}

/** Applies `edit` if `applies` holds, atomically, and returns the job as it then stands. */
export async function updateJob(
  buckets: Buckets,
  id: string,
  applies: (job: Job) => boolean,
  edit: (job: Job) => void,
): Promise<Job> {
  const job = await updateDocument<Job>(buckets.cleaned, jobKey(id), (current) => {
    if (!current || !applies(current)) return undefined;
    edit(current);
    return current;
  });
  return job ?? noJob(id);
}

export function jobKey(id: string): string {
  return `${JOBS}${id}.json`;
}

function noJob(id: string): never {
  throw new DamageError(`The record of job ${id} is missing or damaged. To mend the lake: songlake rebuild`);
}
