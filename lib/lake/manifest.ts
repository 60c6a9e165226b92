import { hash } from "node:crypto";
import { readDocument, updateDocument } from "./documents.ts";
import type { Buckets } from "./objects.ts";

export type Kind = "songs" | "charts" | "tracks" | "artists" | "plays";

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

/** The version of a source that is in the tables. */
export interface PublishedSource {
  name: string;
  /** The landing key that it came from: its own name, or that of its archive. */
  uploadKey: string;
  /** When that upload's job began. It orders the sources in time, and is absent for one of format 1. */
  uploadedAt?: number;
  /** The folder of its files under each of `tables`. */
  run: string;
  /** Null for a source of an own table. */
  kind: Kind | null;
  table?: OwnSchema;
  tables: string[];
  /** Of its content, the options it was read with and the format version. */
  fingerprint: string;
  rows: RowCounts;
  /** Absent for a source that was loaded before columns were recorded. */
  columns?: FileColumn[];
  /** How many rows the version before it had. */
  replaced?: number;
  /** Per column, how many bad optional values became null. */
  nulled: Record<string, number>;
  warnings: string[];
}

/** The pointer that says what the tables of rows hold. One write switches them all. */
export interface Manifest {
  /** Ordered by name. */
  sources: PublishedSource[];
  /** Per landing key, the newest version that a job or a removal has applied, and when its sources last changed. */
  uploads: { key: string; version: string; changedAt: number }[];
}

export const MANIFEST_KEY = "_manifest.json";

export async function readManifest(buckets: Buckets): Promise<Manifest> {
  return (await readDocument<Manifest>(buckets.cleaned, MANIFEST_KEY)) ?? emptyManifest();
}

/** `change` returns undefined to leave the manifest as it is. */
export async function updateManifest(
  buckets: Buckets,
  change: (manifest: Manifest) => Promise<Manifest | undefined>,
): Promise<void> {
  await updateDocument<Manifest>(buckets.cleaned, MANIFEST_KEY, (current) => change(current ?? emptyManifest()));
}

function emptyManifest(): Manifest {
  return { sources: [], uploads: [] };
}

/** A short ASCII name for any text, such as a source's name. */
export function digest(...parts: unknown[]): string {
  return hash("sha256", JSON.stringify(parts)).slice(0, 16);
}
