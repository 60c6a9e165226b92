import { DATASETS } from "../datasets/index.ts";
import { duplicates, rejects } from "../datasets/rejects.ts";
import { songFeatures } from "../datasets/song-features.ts";
import { UsageError } from "../errors.ts";
import { JOBS, type Kind, MANIFEST, OWN_TABLES, type PublishedSource } from "../lake/manifest.ts";
import { MODEL_FILES, POINTERS } from "../lake/model-pointers.ts";
import { SAVED } from "../lake/objects.ts";
import { ownTablesOf } from "../lake/own-tables.ts";
import type { Table } from "../lake/table.ts";
import { STUDY_TABLES } from "../studies/index.ts";
import { documentFrequencies } from "./extract/tables.ts";
import { runsTable } from "./jobs/runs-table.ts";

export const SOURCE_TABLES: readonly Table[] = [...Object.values(DATASETS), rejects, duplicates, songFeatures];

export const MODEL_TABLES: readonly Table[] = STUDY_TABLES;

/** Every table that a query can name. */
export const TABLES: readonly Table[] = [...SOURCE_TABLES, runsTable, ...MODEL_TABLES];

/** Where a run writes a folder of its own. Document frequencies are per range, so they are no table to query. */
export const RUN_FOLDERS = [...SOURCE_TABLES, documentFrequencies, OWN_TABLES];

/** Where a model writes a folder of its own. */
export const MODEL_FOLDERS = [...MODEL_TABLES, MODEL_FILES];

/** Where the results of the analyses are kept, in the models zone. */
export const SUMMARIES = "summary/";

/** The prefixes under which the lake keeps something for good in a zone. */
export function keptFolders(zone: string): string[] {
  const folders = [...TABLES, ...RUN_FOLDERS, ...MODEL_FOLDERS].filter((folder) => folder.zone === zone);
  const others: Record<string, string[]> = { cleaned: [JOBS, MANIFEST.key], trusted: [SAVED], models: [POINTERS.key] };
  return [...new Set(folders.map(({ name }) => `${name}/`)), ...(others[zone] ?? [])];
}

/** Athena's rule for a name that needs no quotes. */
const TABLE_NAME = /^[a-z][a-z0-9_]{0,62}$/;
/** Kept free for Songlake's own. */
const RESERVED_NAMES = [documentFrequencies.name];

/** The tables that a source of this kind, or of this own table, has rows in. */
export function tablesOf({ kind, table }: { kind: Kind | null; table?: string }): string[] {
  const derived = kind === "songs" ? [songFeatures, documentFrequencies] : [];
  return [table ?? kind ?? [], ...[rejects, duplicates, ...derived].map(({ name }) => name)].flat();
}

/** Every table that these sources can have parts in. */
export function storedTables(sources: readonly PublishedSource[]): Table[] {
  return [...SOURCE_TABLES, documentFrequencies, ...ownTablesOf(sources)];
}

export function checkOwnTableName(name: string): void {
  if (!TABLE_NAME.test(name)) {
    throw new UsageError(
      `--table ${JSON.stringify(name)}: a name has up to 63 lower-case letters, digits and underscores, and starts with a letter.`,
    );
  }
  if (TABLES.some((table) => table.name === name) || RESERVED_NAMES.includes(name)) {
    throw new UsageError(
      `--table ${name}: that is the name of one of Songlake's tables. Choose another, such as my_${name}.`,
    );
  }
}
