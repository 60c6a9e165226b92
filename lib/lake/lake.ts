import type { Landing } from "./landing.ts";
import type { RowCounts } from "./manifest.ts";
import type { Buckets } from "./objects.ts";
import type { Table } from "./table.ts";

/** Everything that a step or a command can reach. `aws/` and `local/` implement it. */
export interface Lake {
  readonly landing: Landing;
  readonly buckets: Buckets;
  readonly catalog: Catalog;
  readonly sql: QueryEngine;
  readonly executions: Executions;
  /** For a lake that tells other pipelines of its runs. They may hear of one more than once. */
  announce?(event: "Source published" | "Run finished", runs: readonly AnnouncedRun[]): Promise<void>;
  /** A folder's can change while it is open. */
  settings(): Promise<LakeSettings>;
}

/** As much of a run as its metrics need. Its event carries all of it. */
export interface AnnouncedRun {
  status: string;
  rows: RowCounts;
  seconds: Record<string, number>;
}

/** What the owner of a lake chooses. */
export interface UserSettings {
  /** The studies to train after an upload that names none. Default: all. */
  studies?: string[];
  /** Settings per study, spelled as for `--set`. */
  studySettings: Record<string, Record<string, string>>;
  /** Whether a run fails where a quality check would warn, unless the run says otherwise. */
  strict: boolean;
  /** How long a replaced version stays, for a rollback. */
  keepDays: number;
}

export interface LakeSettings extends UserSettings {
  /** How long data that nothing points at stays, for the queries that are still reading it. */
  graceSeconds: number;
  /** The most rows in a slice of a study's pass, if not the default. */
  sliceRows?: number;
  /** For a stack, the revision of the rules that its functions have. */
  deployedRules?: number;
}

export const MOST_KEEP_DAYS = 36_500;

export const DEFAULT_SETTINGS: UserSettings = { studySettings: {}, strict: false, keepDays: 7 };

export interface Partition {
  /** ASCII, and constant for a source or a study. */
  key: string;
  /** The prefix in the table's zone, ending in "/". */
  folder: string;
}

/** What tells the SQL engine where a table's rows are. It follows the lake's pointers. */
export interface Catalog {
  /** Makes these the table's partitions, and no others. A built-in table that has been dropped is put back. */
  setPartitions(table: Table, partitions: Partition[]): Promise<void>;
  /** Whether the engine gains from packs. Athena opens many files side by side, and reads only what Glue names. */
  readonly takesPacks?: boolean;
  /** Puts a built-in table back if it is missing. For a catalog that can lose one. */
  restore?(table: Table): Promise<void>;
  /** For a catalog that has to be told of the user's own tables. */
  readonly ownTables?: {
    /** Makes these the own tables, and no others. */
    set(tables: readonly Table[]): Promise<void>;
    /** Whether a table or view that Songlake did not make has this name. */
    isTaken(name: string): Promise<boolean>;
  };
}

/**
 * A cell as `--json` prints it, alike on both engines: integers are numbers up to 2^53 and strings above, dates are
 * `YYYY-MM-DD`, and binary values are hexadecimal.
 */
export type Cell = string | number | boolean | null | Cell[] | { [field: string]: Cell };

export interface QueryResult {
  columns: string[];
  /** As the engine names them. */
  types: string[];
  /** Read to the end, or break out: either frees the query. */
  pages: AsyncIterable<Cell[][]>;
}

export interface QueryOptions {
  /** Allows one statement that only reads. On a laptop it can open no file outside the lake's three zones. */
  confined?: boolean;
  /** To read in place of their folders. Only for a statement that needs no column which they leave out. */
  packs?: readonly Pack[];
}

/** The rows of many small sources in one Parquet file of the models zone, so that an analysis need not open them all. */
export interface Pack {
  key: string;
  /** The partitions that it holds, all of one table. */
  folders: string[];
}

export interface QueryEngine {
  /**
   * Runs statements in Athena's dialect, and gives the result of the last. A mistake in them is an `InputError`. The
   * signal stops the engine's work.
   */
  query(sql: string, signal?: AbortSignal, options?: QueryOptions): Promise<QueryResult>;
  /** The SQL, followed by that of the saved views which it may read. For an engine that has them at hand. */
  withViews?(sql: string): Promise<string>;
}

export async function queryRecords(
  engine: QueryEngine,
  sql: string,
  options?: QueryOptions,
): Promise<Record<string, Cell>[]> {
  const { columns, pages } = await engine.query(sql, undefined, options);
  const records: Record<string, Cell>[] = [];
  for await (const page of pages) {
    for (const row of page) records.push(Object.fromEntries(columns.map((name, index) => [name, row[index]])));
  }
  return records;
}

/** The state machine's input. */
export interface ExecutionInput {
  job: string;
}

export type ExecutionStatus = { state: "running" } | { state: "succeeded" } | { state: "failed"; cause: string };

export interface Executions {
  /** Starts the state machine. A name that was used before starts nothing. */
  start(name: string, input: ExecutionInput): Promise<void>;
  /** Undefined for a name that was never started. A stopped, timed-out or killed execution has failed. */
  status(name: string): Promise<ExecutionStatus | undefined>;
}
