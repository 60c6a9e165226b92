import type { ByteSource } from "../bytes.ts";
import { readDocument } from "../lake/documents.ts";
import type { Lake } from "../lake/lake.ts";
import type { Upload } from "../lake/landing.ts";
import { type Buckets, openRequired } from "../lake/objects.ts";

/** Working files live under this prefix of the cleaned zone. They go when a job ends well, or by a lifecycle rule. */
export const SCRATCH = "_scratch/";

/** How long a failed job can be retried without redoing its finished ranges. */
export const RETRY_DAYS = 14;

export function scratchFolder(job: string): string {
  return `${SCRATCH}${job}/`;
}

/** A run's id is its job's id, followed by `-N` for the Nth member of an archive. */
export function jobOfRun(run: string): string {
  return run.split("-")[0];
}

export function scratchKey(run: string, name: string): string {
  return `${scratchFolder(jobOfRun(run))}${run}/${name}`;
}

export function unpackedKey(job: string): string {
  return `${scratchFolder(job)}members.json`;
}

export function planKey(run: string): string {
  return scratchKey(run, "plan.json");
}

export async function readScratch<T extends object>(buckets: Buckets, key: string): Promise<T> {
  const document = await readDocument<T>(buckets.cleaned, key);
  if (!document) throw new Error(`The working file ${key} is missing.`);
  return document;
}

/** Where Unpack left the plain text of a source. */
export interface TextLocation {
  size: number;
  /** Its key in the cleaned zone. Without one, the text is the upload itself. */
  key?: string;
}

export async function openText(
  lake: Pick<Lake, "landing" | "buckets">,
  upload: Upload,
  { key }: TextLocation,
): Promise<ByteSource> {
  return key === undefined ? lake.landing.open(upload) : openRequired(lake.buckets.cleaned, key);
}

/** One range of a file for an own table, with its cells as text. */
export function untypedKey(run: string, range: number): string {
  return scratchKey(run, `untyped-${range}.parquet`);
}

export function typingKey(run: string): string {
  return scratchKey(run, "typing.json");
}
