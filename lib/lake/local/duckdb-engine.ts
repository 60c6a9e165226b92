import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type DuckDBConnection, DuckDBInstance, type DuckDBResult } from "@duckdb/node-api";
import { InputError, messageOf } from "../../errors.ts";
import type { ColumnType } from "../../parquet/columns.ts";
import type { Cell, QueryEngine, QueryResult } from "../lake.ts";
import { digest } from "../manifest.ts";
import type { Zone } from "../objects.ts";
import { ownTablesOf } from "../own-tables.ts";
import { filesOf, readSnapshot, tablesNamedIn, wordsOf } from "../snapshot.ts";
import type { Table } from "../table.ts";
import { ATHENA_MACROS } from "./athena-macros.ts";
import { cellOf } from "./duckdb-cells.ts";
import { sqlPaths } from "./duckdb-paths.ts";
import type { FolderStore } from "./folder-store.ts";

const SQL_TYPES: Record<ColumnType, string> = {
  string: "varchar",
  text: "varchar",
  binary: "blob",
  boolean: "boolean",
  int: "integer",
  bigint: "bigint",
  double: "double",
  date: "date",
  timestamp: "timestamp",
  "string[]": "varchar[]",
  "float[]": "float[]",
  map: "map(varchar, varchar)",
};

const ATTEMPTS = 5;
const INTERRUPT_EVERY_MS = 20;
const LISTS_TABLES = /^\s*(show|describe)\b|information_schema|duckdb_/i;

/** SQL on a laptop: views over the Parquet files that the pointers name when the query starts. */
export class DuckDbEngine implements QueryEngine {
  private instance?: Promise<DuckDBInstance>;

  constructor(
    private readonly buckets: Record<Zone, FolderStore>,
    private readonly tables: readonly Table[],
    private readonly threads: number,
  ) {}

  async query(sql: string, signal?: AbortSignal): Promise<QueryResult> {
    this.instance ??= this.createInstance();
    const instance = await this.instance;
    // A run that publishes meanwhile may delete the files of the snapshot. The query then starts again on the new one.
    for (let attempt = 1; ; attempt++) {
      const snapshot = await readSnapshot(this.buckets);
      const hasMoved = async (): Promise<boolean> => digest(await readSnapshot(this.buckets)) !== digest(snapshot);
      const views = await Promise.all(
        this.tablesIn(sql, [...this.tables, ...ownTablesOf(snapshot.manifest.sources)]).map(async (table) => {
          const files = await filesOf(this.buckets, snapshot, table);
          return viewOf(
            table,
            files.map((key) => this.buckets[table.zone].pathOf(key)),
          );
        }),
      );
      if (await hasMoved()) continue;
      const connection = await instance.connect();
      try {
        for (const view of views) await connection.run(view);
        const result = await interruptible(connection, signal, () => connection.stream(sql));
        return {
          columns: result.columnNames(),
          types: result.columnTypes().map(String),
          pages: pagesOf(result, connection, signal),
        };
      } catch (cause) {
        connection.closeSync();
        signal?.throwIfAborted();
        if (attempt === ATTEMPTS || !(await hasMoved())) throw new InputError(messageOf(cause), { cause });
      }
    }
  }

  /** Frees the engine's threads and memory. */
  async close(): Promise<void> {
    (await this.instance)?.closeSync();
  }

  /** A view costs a read of every file's footer, so only those that the query may need are made. */
  private tablesIn(sql: string, tables: readonly Table[]): readonly Table[] {
    const named = tablesNamedIn(sql, tables);
    return named.length === 0 && (wordsOf(sql).has("from") || LISTS_TABLES.test(sql)) ? tables : named;
  }

  private async createInstance(): Promise<DuckDBInstance> {
    const instance = await DuckDBInstance.create(":memory:", {
      threads: String(this.threads),
      autoinstall_known_extensions: "false",
      integer_division: "true",
      temp_directory: join(tmpdir(), `songlake-duckdb-${randomUUID()}`),
    });
    const connection = await instance.connect();
    // The analyses run side by side over the same files, whose footers would otherwise cost more than their columns.
    await connection.run("SET GLOBAL parquet_metadata_cache = true");
    await connection.run(ATHENA_MACROS);
    connection.closeSync();
    return instance;
  }
}

/** The empty first half gives the columns their order and types, and nulls where older files lack one. */
function viewOf(table: Table, paths: string[]): string {
  const columns = Object.entries(table.columns).map(([name, { type }]) => `null::${SQL_TYPES[type]} as "${name}"`);
  const empty = `select ${columns.join(", ")} where false`;
  const files = sqlPaths(paths);
  const rows = `select * from read_parquet([${files.join(", ")}], union_by_name = true, hive_partitioning = false)`;
  return `create temp view "${table.name}" as ${files.length > 0 ? `${empty} union all by name ${rows}` : empty}`;
}

async function* pagesOf(
  result: DuckDBResult,
  connection: DuckDBConnection,
  signal?: AbortSignal,
): AsyncGenerator<Cell[][]> {
  try {
    const types = result.columnTypes();
    const chunks = result[Symbol.asyncIterator]();
    for (;;) {
      const { done, value: chunk } = await interruptible(connection, signal, () => chunks.next());
      if (done) return;
      yield chunk.getRows().map((row) => row.map((value, at) => cellOf(value, types[at])));
    }
  } catch (cause) {
    signal?.throwIfAborted();
    throw new InputError(messageOf(cause), { cause });
  } finally {
    connection.closeSync();
  }
}

/** DuckDB forgets an interrupt that comes before it has begun the statement, so the interrupt is repeated. */
async function interruptible<T>(
  connection: DuckDBConnection,
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  let timer: NodeJS.Timeout | undefined;
  const interrupt = (): void => {
    timer = setInterval(() => connection.interrupt(), INTERRUPT_EVERY_MS);
  };
  signal?.addEventListener("abort", interrupt);
  try {
    const result = await work();
    // An interrupted result must not pass for one that has ended.
    signal?.throwIfAborted();
    return result;
  } finally {
    signal?.removeEventListener("abort", interrupt);
    clearInterval(timer);
  }
}
