import pLimit from "p-limit";
import { createDocument, readDocument } from "../../lake/documents.ts";
import type { Lake } from "../../lake/lake.ts";
import { jobOfRun } from "../../lake/manifest.ts";
import type { Buckets } from "../../lake/objects.ts";
import { readScratch, scratchFolder } from "../scratch.ts";
import type { RangeRequest } from "../task.ts";
import type { RunRecord } from "./job.ts";
import { metered, type Usage } from "./usage.ts";

export type MapStage = "clean" | "extract";

/** The last thing that a worker writes for a range: with it there, the range is never done again. */
export interface Receipt<T> {
  result: T;
  usage: Usage;
}

const READS_AT_ONCE = 16;

export async function oncePerRange<T>(
  lake: Lake,
  stage: MapStage,
  { run, range }: RangeRequest,
  work: (lake: Lake) => Promise<T>,
): Promise<void> {
  const key = receiptKey(stage, run, range);
  if (await readDocument(lake.buckets.cleaned, key)) return;
  await createDocument<Receipt<T>>(lake.buckets.cleaned, key, await metered(lake, work));
}

export function readReceipts<T>(buckets: Buckets, stage: MapStage, run: RunRecord): Promise<Receipt<T>[]> {
  const keys = Array.from({ length: run.ranges }, (_, range) => receiptKey(stage, run.id, range));
  return pLimit(READS_AT_ONCE).map(keys, (key) => readScratch<Receipt<T>>(buckets, key));
}

export async function countReceipts(buckets: Buckets, stage: MapStage, job: string): Promise<number> {
  return (await buckets.cleaned.list(receiptFolder(stage, job))).length;
}

function receiptFolder(stage: MapStage, job: string): string {
  return `${scratchFolder(job)}${stage}-receipts/`;
}

function receiptKey(stage: MapStage, run: string, range: number): string {
  return `${receiptFolder(stage, jobOfRun(run))}${run}.${range}.json`;
}
