import { DATASETS } from "../datasets/index.ts";
import { duplicates, rejects } from "../datasets/rejects.ts";
import { songFeatures } from "../datasets/song-features.ts";
import type { Kind } from "../lake/manifest.ts";
import type { Table } from "../lake/table.ts";
import { STUDY_TABLES } from "../studies/index.ts";
import { MODEL_FILES } from "../studies/model-store.ts";
import { documentFrequencies } from "./extract/document-frequencies.ts";
import { runsTable } from "./jobs/runs-table.ts";

export const SOURCE_TABLES: readonly Table[] = [...Object.values(DATASETS), rejects, duplicates, songFeatures];

export const MODEL_TABLES: readonly Table[] = STUDY_TABLES;

/** Every table that a query can name. */
export const TABLES: readonly Table[] = [...SOURCE_TABLES, runsTable, ...MODEL_TABLES];

/** Where a run writes a folder of its own. Document frequencies are per range, so they are no table to query. */
export const RUN_FOLDERS = [...SOURCE_TABLES, documentFrequencies];

/** Where a model writes a folder of its own. */
export const MODEL_FOLDERS = [...MODEL_TABLES, MODEL_FILES];

export function tablesOfKind(kind: Kind): string[] {
  const derived = kind === "songs" ? [songFeatures, documentFrequencies] : [];
  return [DATASETS[kind], rejects, duplicates, ...derived].map(({ name }) => name);
}
