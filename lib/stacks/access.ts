import { DATASETS } from "../datasets/index.ts";
import { duplicates, rejects } from "../datasets/rejects.ts";
import { songFeatures } from "../datasets/song-features.ts";
import { JOBS, MANIFEST, OWN_TABLES } from "../lake/manifest.ts";
import { MODEL_FILES, POINTERS } from "../lake/model-pointers.ts";
import type { Zone } from "../lake/objects.ts";
import { LEASE_KEY, LOADING } from "../pipeline/claim-training/lease.ts";
import { documentFrequencies } from "../pipeline/extract/tables.ts";
import { runsTable } from "../pipeline/jobs/runs-table.ts";
import type { FunctionName } from "../pipeline/resources.ts";
import { SCRATCH } from "../pipeline/scratch.ts";
import { MODEL_FOLDERS, RUN_FOLDERS, SUMMARIES, TABLES } from "../pipeline/tables.ts";

/** A key, or a prefix that ends in "/". */
export interface Place {
  zone: Zone;
  path: string;
}

export interface Access {
  read?: Place[];
  write?: Place[];
  delete?: Place[];
  landing?: ("read" | "list" | "write" | "delete")[];
  executions?: ("start" | "describe")[];
  /** To change the partitions of the catalog's tables, and to put back one that is missing. */
  catalog?: boolean;
  /** To list the catalog's tables, or also to make, change and delete the user's own. */
  ownTables?: "list" | "change";
  /** To query every table through Athena. */
  sql?: boolean;
  /** To put events on the default bus. */
  events?: boolean;
  /** To read the settings of the buckets. */
  bucketSettings?: boolean;
}

export function foldersOf(...tables: readonly { zone: Zone; name: string }[]): Place[] {
  return tables.map(({ zone, name }) => ({ zone, path: `${name}/` }));
}

const jobs: Place = { zone: "cleaned", path: JOBS };
const scratch: Place = { zone: "cleaned", path: SCRATCH };
const loading: Place = { zone: "cleaned", path: LOADING };
const manifest = [MANIFEST.key, MANIFEST.copyKey].map((path): Place => ({ zone: "cleaned", path }));
const modelPointers = [POINTERS.key, POINTERS.copyKey].map((path): Place => ({ zone: "models", path }));
const lease: Place = { zone: "models", path: LEASE_KEY };
const summaries: Place = { zone: "models", path: SUMMARIES };
const report: Place = { zone: "models", path: "report.html" };
const pointers = [...manifest, ...modelPointers];
const runs = foldersOf(runsTable);
const rows = foldersOf(...Object.values(DATASETS));
const parts = foldersOf(...RUN_FOLDERS);
const models = foldersOf(...MODEL_FOLDERS);

/** A sweep also ends the jobs of dead executions. */
const sweeping: Access = {
  read: [jobs, ...pointers, lease, ...foldersOf(MODEL_FILES)],
  write: [jobs, ...pointers, ...runs],
  delete: [scratch, ...foldersOf(...RUN_FOLDERS), ...models],
  landing: ["list", "delete"],
  executions: ["describe"],
  catalog: true,
  ownTables: "change",
  events: true,
};

/** What each function and the training task may touch. The emulation test checks every call that they make against it. */
export const ACCESS: Record<FunctionName | "train", Access> = {
  start: { read: [jobs], write: [jobs], landing: ["read"], executions: ["start"] },
  unpack: { read: [jobs, scratch, ...manifest], write: [jobs, scratch, loading], landing: ["read", "list"] },
  plan: {
    read: [jobs, scratch, ...pointers, ...parts],
    write: [jobs, scratch, ...manifest],
    landing: ["read", "list"],
    ownTables: "list",
  },
  clean: { read: [jobs, scratch], write: [scratch, ...rows, ...foldersOf(rejects)], landing: ["read"] },
  deduplicate: { read: [jobs, scratch, ...manifest], write: [jobs, scratch] },
  extract: {
    read: [jobs, scratch, ...rows],
    write: [scratch, ...rows, ...foldersOf(OWN_TABLES, duplicates, songFeatures, documentFrequencies)],
  },
  publish: {
    read: [jobs, scratch, ...pointers, ...parts],
    write: [jobs, ...manifest],
    delete: [scratch],
    landing: ["list"],
    catalog: true,
    ownTables: "change",
    events: true,
  },
  "claim-training": {
    read: [jobs, lease, ...modelPointers],
    write: [jobs, lease],
    delete: [loading],
    executions: ["describe"],
  },
  train: {
    read: [jobs, ...pointers, ...foldersOf(...TABLES, OWN_TABLES, documentFrequencies), ...models],
    write: [jobs, ...modelPointers, ...models],
    catalog: true,
    // For the condition of an own study.
    sql: true,
  },
  share: { read: [jobs], write: [jobs] },
  apply: { read: [jobs, ...parts, ...foldersOf(MODEL_FILES)], write: [jobs, ...models] },
  gather: {
    read: [jobs, ...pointers, ...foldersOf(MODEL_FILES)],
    write: [jobs, ...modelPointers, ...models],
    catalog: true,
  },
  summarise: {
    read: [jobs, ...pointers, summaries],
    write: [jobs, summaries],
    delete: [summaries],
    catalog: true,
    sql: true,
  },
  report: { read: [jobs, ...pointers, summaries, report, ...foldersOf(MODEL_FILES)], write: [jobs, report] },
  finish: { ...sweeping, write: [jobs, ...pointers, ...runs, lease] },
  "record-failure": {
    read: [jobs, ...pointers],
    write: [jobs, ...runs],
    executions: ["describe"],
    catalog: true,
    ownTables: "change",
    events: true,
  },
  sweep: sweeping,
  "adopt-buckets": { read: [jobs, ...pointers, ...parts], catalog: true, ownTables: "change", bucketSettings: true },
  api: { read: [jobs, ...pointers, ...parts, ...models], sql: true },
};

/** What `grantQuery` and `grantUpload` give. Before a query, the CLI checks the tables' files against the pointers. */
export const USER_ACCESS = {
  query: { read: [jobs, ...pointers, ...foldersOf(MODEL_FILES)], sql: true },
  upload: { landing: ["write"] },
} satisfies Record<string, Access>;
