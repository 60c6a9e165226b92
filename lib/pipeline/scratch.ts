import type { ByteSource } from "../bytes.ts";
import { DamageError } from "../errors.ts";
import { readDisposable } from "../lake/documents.ts";
import type { Lake } from "../lake/lake.ts";
import type { Upload } from "../lake/landing.ts";
import { jobOfRun } from "../lake/manifest.ts";
import { type Buckets, openRequired } from "../lake/objects.ts";

/** Working files live under this prefix of the cleaned zone. They go when a job ends well, or by a lifecycle rule. */
export const SCRATCH = "_scratch/";

/** How long a failed job can be retried without redoing its finished ranges. */
export const RETRY_DAYS = 14;

export function scratchFolder(job: string): string {
  return `${SCRATCH}${job}/`;
}

export function scratchKey(run: string, name: string): string {
  return `${scratchFolder(jobOfRun(run))}${run}/${name}`;
}

export function unpackedKey(load: string): string {
  return load === jobOfRun(load) ? `${scratchFolder(load)}members.json` : scratchKey(load, "members.json");
}

export function planKey(run: string): string {
  return scratchKey(run, "plan.json");
}

export async function readScratch<T extends object>(buckets: Buckets, key: string): Promise<T> {
  const document = await readDisposable<T>(buckets.cleaned, key);
  if (!document) throw new DamageError(`The working file ${key} is missing or damaged. Run the file again.`);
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
