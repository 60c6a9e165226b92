import { hash } from "node:crypto";
import { readDisposable } from "./documents.ts";
import type { UserSettings } from "./lake.ts";
import { MirroredDocument } from "./mirrored.ts";
import type { Buckets, ObjectStore } from "./objects.ts";

const KINDS = ["songs", "charts", "tracks", "artists", "plays"] as const;

export type Kind = (typeof KINDS)[number];

/** Per table, the size in bytes of each part, by its number. Zero stands for a number that has no part. */
export type PartSizes = Record<string, number[]>;

export interface RowCounts {
  read: number;
  kept: number;
  duplicates: number;
  rejected: number;
}

/** A column of a file. `as` is the table's column, "extra", or null if it is not stored. */
export interface FileColumn {
  name: string;
  as: string | null;
}

export interface OwnColumn {
  name: string;
  /** Null while no cell of it is filled. */
  type: "boolean" | "bigint" | "double" | "date" | "timestamp" | "string" | null;
  /** Orders the table's columns. One that a later file adds comes after those that are there. */
  place: number;
}

/** The user's own table that a source is in, and the columns that this source has. */
export interface OwnSchema {
  name: string;
  columns: OwnColumn[];
}

/** How many keys of `extra`, the most common, have a share in `filled`. */
export const MOST_EXTRA_KEYS = 100;

/** One version of a source. */
export interface PublishedSource {
  name: string;
  /** The landing key that it came from: its own name, or that of its archive. */
  uploadKey: string;
  /** The version of that key which holds its content. */
  uploadVersion?: string;
  /** When that upload's job began. It orders the sources in time. */
  uploadedAt?: number;
  /** The job or the rollback that made it current. */
  change?: string;
  /** The folder of its files under each of `tables`. */
  run: string;
  /** Null for a source of an own table. */
  kind: Kind | null;
  table?: OwnSchema;
  tables: string[];
  /** Of its content, the options it was read with and the format version. */
  fingerprint: string;
  /** The revision of the rules that made its rows. Absent for the first rules, which recorded no `parts` either. */
  rules?: number;
  parts?: PartSizes;
  rows: RowCounts;
  /** Absent for a source that was loaded before columns were recorded. */
  columns?: FileColumn[];
  /** How many rows the version before it had. */
  replaced?: number;
  /** Per column, how many bad optional values became null. */
  nulled: Record<string, number>;
  /** Per column, and per key as `extra.KEY`, the share of rows that have a value. Lists are left out. */
  filled?: Record<string, number>;
  warnings: string[];
  /** What the quality checks found against the version before. */
  doubts?: string[];
}

/** Equal for two readings of a source that give the same rows, as after a rebuild, although their runs differ. */
export function contentOf({ name, fingerprint, rules }: PublishedSource): (string | number)[] {
  return [name, fingerprint, ...(rules ? [rules] : [])];
}

export function contentKey(source: PublishedSource): string {
  return digest(contentOf(source));
}

/** A version that was replaced, and that a rollback can bring back. */
export interface EarlierVersion {
  source: PublishedSource;
  retiredAt: number;
  /** The job or the rollback that replaced it. */
  retiredBy: string;
  /** The models that were current then. They stay as long as it does. */
  models: string[];
}

/** What has been applied to one landing key. */
export interface UploadState {
  key: string;
  /** The newest version that a job or a removal has applied. A rollback does not lower it. */
  version: string;
  /** The job that published that version. */
  job?: string;
  /** The job or the rollback that last changed its sources. */
  change?: string;
  /** Whether that change displaced no version. Otherwise, finding none means that they have expired. */
  onlyAdded?: boolean;
  changedAt: number;
}

/** A removal whose rows have left the tables, and may still be in the models, the report and the storage. */
export interface PendingRemoval {
  /** As it was asked for: a source, or an archive. */
  source: string;
  names: string[];
  rows: number;
}

/** The pointer that says what the tables of rows hold. One write switches them all. */
export interface Manifest {
  /** Ordered by name. */
  sources: PublishedSource[];
  /** Of one source, the first here is the version before the current one. */
  earlier: EarlierVersion[];
  uploads: UploadState[];
  removals: PendingRemoval[];
  /** Runs whose files a recovery found without any record. They stay until their upload, if known, is loaded again. */
  unclaimed?: { run: string; key?: string }[];
  /** Those of a lake in a folder. A stack has its props. */
  settings?: Partial<UserSettings>;
}

/** Each job has a record under this prefix of the cleaned zone. */
export const JOBS = "_jobs/";

/** Own tables share one folder, so that a deployed lake's roles can name it. A run's folder holds one table's rows. */
export const OWN_TABLES = { zone: "cleaned", name: "own_tables" } as const;

export const MANIFEST = new MirroredDocument<Manifest>({
  key: "_manifest.json",
  empty: emptyManifest,
  wasInUse: hasPublishedRows,
});

export async function readManifest(buckets: Buckets): Promise<Manifest> {
  return completed(await MANIFEST.read(buckets.cleaned));
}

/** `change` returns undefined to leave the manifest as it is. Returns the manifest as it then stands. */
export async function updateManifest(
  buckets: Buckets,
  change: (manifest: Manifest) => Promise<Manifest | undefined>,
): Promise<Manifest> {
  return completed(await MANIFEST.update(buckets.cleaned, (current) => change(completed(current))));
}

export function emptyManifest(): Manifest {
  return { sources: [], earlier: [], uploads: [], removals: [] };
}

/** Fills in what the first release did not record. It kept one version of each key, which is therefore the source's. */
function completed(stored: Manifest): Manifest {
  const manifest = { ...emptyManifest(), ...stored };
  const uploads = new Map(manifest.uploads.map((upload) => [upload.key, upload]));
  for (const source of manifest.sources) {
    source.uploadVersion ??= uploads.get(source.uploadKey)?.version;
    source.uploadedAt ??= uploads.get(source.uploadKey)?.changedAt;
  }
  return manifest;
}

/** The current versions, then the earlier ones. */
export function allVersions({ sources, earlier }: Manifest): PublishedSource[] {
  return [...sources, ...earlier.map(({ source }) => source)];
}

export function unclaimedRuns({ unclaimed = [], uploads }: Manifest): string[] {
  return unclaimed.filter(({ key }) => !uploads.some((upload) => upload.key === key)).map(({ run }) => run);
}

/** Notes a change to a key's sources. The entry always changes, so a job that is about to publish looks again. */
export function touchUpload(manifest: Manifest, key: string, state: Partial<UploadState>): void {
  const before = manifest.uploads.find((upload) => upload.key === key);
  const others = manifest.uploads.filter((upload) => upload !== before);
  manifest.uploads = [...others, { version: "", ...before, ...state, key, changedAt: Date.now() }];
}

/** A run's id is its job's id, followed by `-N` for the Nth upload of a batch, and for the Nth member of an archive. */
export function jobOfRun(run: string): string {
  return run.split("-")[0];
}

/** The runs that have rows of a kind, or of an own table, in storage. */
export async function storedRuns(cleaned: ObjectStore): Promise<string[]> {
  const tables = (await cleaned.folders("")).filter((name) => [...KINDS, OWN_TABLES.name].some((own) => own === name));
  return (await Promise.all(tables.map((table) => cleaned.folders(`${table}/`)))).flat();
}

/** A lake's first job writes rows before there is a manifest, and may fail. Its record then says so. */
async function hasPublishedRows(cleaned: ObjectStore): Promise<boolean> {
  for (const run of await storedRuns(cleaned)) {
    const key = `${JOBS}${jobOfRun(run)}.json`;
    const job = await readDisposable<{ runs: { id: string; outcome: string }[] }>(cleaned, key);
    if (!job || job.runs.some(({ id, outcome }) => id === run && outcome === "published")) return true;
  }
  return false;
}

/** A short ASCII name for any text, such as a source's name. */
export function digest(...parts: unknown[]): string {
  return hash("sha256", JSON.stringify(parts)).slice(0, 16);
}
