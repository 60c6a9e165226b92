import pLimit from "p-limit";
import { DamageError } from "../../errors.ts";
import { readDisposable, writeDocument } from "../../lake/documents.ts";
import { MODEL_FILES } from "../../lake/model-pointers.ts";
import type { Buckets } from "../../lake/objects.ts";
import type { SliceRecord } from "../../studies/model-store.ts";
import type { Draft } from "../../studies/new-model.ts";
import type { PlannedSlice } from "../../studies/slices.ts";
import type { Job } from "../jobs/job.ts";

/** What a job's record says of a model that is fitted, and waits for its pass. */
export interface DraftRecord {
  study: string;
  version: string;
  /** The numbers of the slices that are to be made. */
  slices: number[];
}

/** A slice that is still to be made is null here, and has a plan of its own. */
export type StoredDraft = Omit<Draft, "slices"> & { slices: (SliceRecord | null)[] };

export interface SliceTask {
  draft: DraftRecord;
  slice: number;
}

const REQUESTS_AT_ONCE = 16;

/** Working files lie beside the models, where the job's last step sweeps away whatever no pointer names. */
export function draftFolder(version: string): string {
  return `${MODEL_FILES.name}/${version}.draft/`;
}

export function draftKey(version: string, content: "draft"): string;
export function draftKey(version: string, content: "plan" | "made" | "error", slice: number): string;
export function draftKey(version: string, content: string, slice?: number): string {
  return `${draftFolder(version)}${content}${slice === undefined ? "" : `/${slice}`}.json`;
}

export async function storeDraft({ models }: Buckets, draft: Draft): Promise<DraftRecord> {
  const { study, version } = draft.card;
  const slices = draft.slices ?? [];
  const made = slices.map((slice) => ("folder" in slice ? slice : null));
  const planned = [...slices.keys()].filter((slice) => !made[slice]);
  await pLimit(REQUESTS_AT_ONCE).map(planned, (slice) =>
    writeDocument(models, draftKey(version, "plan", slice), slices[slice] as PlannedSlice),
  );
  await writeDocument(models, draftKey(version, "draft"), { ...draft, slices: made } satisfies StoredDraft);
  return { study, version, slices: planned };
}

export async function readDraftFile<T extends object>({ models }: Buckets, key: string): Promise<T> {
  const document = await readDisposable<T>(models, key);
  if (!document) throw new DamageError(`The working file ${key} is missing or damaged.`);
  return document;
}

/** Study by study. */
export function sliceTasksOf({ drafts = [] }: Job): SliceTask[] {
  return drafts.flatMap((draft) => draft.slices.map((slice) => ({ draft, slice })));
}

export async function countMadeSlices({ models }: Buckets, { version }: DraftRecord): Promise<number> {
  return (await models.list(`${draftFolder(version)}made/`)).length;
}
