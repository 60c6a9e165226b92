import { DEFAULT_SETTINGS, type Executions, type Lake } from "../lake.ts";
import { readManifest } from "../manifest.ts";
import type { Table } from "../table.ts";
import type { DuckDbEngine } from "./duckdb-engine.ts";
import { FolderLanding } from "./folder-landing.ts";
import { FolderStore } from "./folder-store.ts";
import { SavedFiles } from "./saved-files.ts";

export interface FolderLakeOptions {
  /** An absolute path. Nothing is created in it until something is written. */
  folder: string;
  /** For DuckDB. */
  threads: number;
  executions: Executions;
  tables(): Promise<readonly Table[]>;
}

export interface FolderLake extends Lake {
  /** Frees the SQL engine, if a query has started it. */
  close(): Promise<void>;
}

export function folderLake({ folder, threads, executions, tables }: FolderLakeOptions): FolderLake {
  const buckets = {
    cleaned: new FolderStore(folder, "cleaned"),
    trusted: new FolderStore(folder, "trusted"),
    models: new FolderStore(folder, "models"),
  };
  const saved = new SavedFiles(buckets.trusted);
  let engine: Promise<DuckDbEngine> | undefined;
  const loadEngine = async (): Promise<DuckDbEngine> => {
    const { DuckDbEngine } = await import("./duckdb-engine.ts");
    return new DuckDbEngine(buckets, await tables(), threads);
  };
  return {
    landing: new FolderLanding(folder),
    buckets,
    // DuckDB reads the pointers themselves, so one rename switches every table and there is nothing to keep in step.
    catalog: {
      setPartitions: async () => {},
      takesPacks: true,
      ownTables: {
        set: async () => {},
        isTaken: async (name) => (await saved.list()).has(name),
      },
    },
    sql: {
      async query(sql, signal, options) {
        engine ??= loadEngine();
        return (await engine).query(sql, signal, options);
      },
      withViews: (sql) => saved.withViews(sql),
    },
    executions,
    settings: async () => ({ ...DEFAULT_SETTINGS, ...(await readManifest(buckets)).settings, graceSeconds: 0 }),
    close: async () => (await engine?.catch(() => undefined))?.close(),
  };
}
