import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { type DuckDBConnection, DuckDBInstance, type DuckDBResult } from "@duckdb/node-api";
import { DamageError, InputError, messageOf } from "../../errors.ts";
import type { Cell, Pack, QueryEngine, QueryOptions, QueryResult } from "../lake.ts";
import type { Zone } from "../objects.ts";
import { ownTablesOf } from "../own-tables.ts";
import { filesOf, partitionsOf, type Snapshot, SnapshotCache } from "../snapshot.ts";
import { requireReadOnly } from "../statements/refusals.ts";
import { type Statement, savingOf, statementsOf } from "../statements/statements.ts";
import { quoteText } from "../statements/tokens.ts";
import type { Table } from "../table.ts";
import { explainDialect, toDuckDb } from "./dialect/index.ts";
import { cellOf } from "./duckdb-cells.ts";
import { Relations } from "./duckdb-relations.ts";
import { checkStatements, save } from "./duckdb-statements.ts";
import type { FolderStore } from "./folder-store.ts";
import { SavedFiles } from "./saved-files.ts";

const ATTEMPTS = 5;
const CONFINED_MEMORY = "2GB";
const INTERRUPT_EVERY_MS = 20;

/** The pointers moved while a table's files were listed, so some may be missing from the list. */
class MovedError extends Error {}

/** SQL on a laptop: views over the Parquet files that the pointers name when the query starts. */
export class DuckDbEngine implements QueryEngine {
  /** By whether they are confined. */
  private readonly instances = new Map<boolean, Promise<DuckDBInstance>>();
  private readonly saved: SavedFiles;
  private readonly snapshots: SnapshotCache;

  constructor(
    private readonly buckets: Record<Zone, FolderStore>,
    private readonly tables: readonly Table[],
    private readonly threads: number,
  ) {
    this.saved = new SavedFiles(buckets.trusted);
    this.snapshots = new SnapshotCache(buckets);
  }

  async query(sql: string, signal?: AbortSignal, { confined = false, packs }: QueryOptions = {}): Promise<QueryResult> {
    if (confined) requireReadOnly(sql);
    const statements = statementsOf(sql);
    const zones = Object.values(this.buckets).map((store) => store.pathOf(""));
    checkStatements(statements, [...zones, join(zones[0], "..", "landing")]);
    const creating = this.instances.get(confined) ?? this.createInstance(confined ? zones : undefined);
    this.instances.set(confined, creating);
    const instance = await creating;
    // A run that publishes meanwhile may delete the files of the snapshot. The query then starts again on the new one.
    for (let attempt = 1; ; attempt++) {
      const { snapshot, state } = await this.snapshots.read();
      const hasMoved = async (): Promise<boolean> => (await this.snapshots.read()).state !== state;
      const connection = await instance.connect();
      const relations = this.relationsOf(connection, snapshot, hasMoved, packs);
      try {
        return await interruptible(connection, signal, () => this.runAll(statements, connection, relations, signal));
      } catch (cause) {
        connection.closeSync();
        signal?.throwIfAborted();
        if (cause instanceof MovedError || (attempt < ATTEMPTS && (await hasMoved()))) continue;
        if (cause instanceof DamageError) throw cause;
        throw new InputError(explainDialect(relations.explain(cause), sql), { cause });
      }
    }
  }

  /** The result is that of the last statement. Those that save something leave the list, so that none is repeated. */
  private async runAll(
    statements: Statement[],
    connection: DuckDBConnection,
    relations: Relations,
    signal?: AbortSignal,
  ): Promise<QueryResult> {
    const { saved } = this;
    const attaches = statements.some(({ outline }) => outline.startsWith("attach "));
    for (let at = 0; ; ) {
      const isLast = at === statements.length - 1;
      const saving = savingOf(statements[at]);
      if (saving && !(attaches && saving.qualifiers.length > 0)) {
        const result = await save(saving, (await saved.list()).get(saving.name), { connection, relations, saved });
        if (isLast) {
          connection.closeSync();
          return result;
        }
        statements.splice(at, 1);
        continue;
      }
      const sql = await relations.expand(statements[at++].sql);
      if (isLast) {
        const result = await connection.stream(sql);
        const types = result.columnTypes().map(String);
        return { columns: result.columnNames(), types, pages: pagesOf(result, connection, signal) };
      }
      await connection.run(sql);
    }
  }

  private relationsOf(
    connection: DuckDBConnection,
    snapshot: Snapshot,
    hasMoved: () => Promise<boolean>,
    packs: readonly Pack[] = [],
  ): Relations {
    return new Relations(connection, {
      tables: [...this.tables, ...ownTablesOf(snapshot.manifest.sources)],
      saved: this.saved,
      translate: (sql) => toDuckDb(connection, sql),
      pathsOf: async (table) => {
        const folders = new Set(partitionsOf(snapshot, table).map(({ folder }) => folder));
        const current = packs.filter((pack) => pack.folders.every((folder) => folders.has(folder)));
        const keys = await filesOf(this.buckets, snapshot, table, new Set(current.flatMap((pack) => pack.folders)));
        if (await hasMoved()) throw new MovedError();
        const { models, [table.zone]: zone } = this.buckets;
        return [...current.map(({ key }) => models.pathOf(key)), ...keys.map((key) => zone.pathOf(key))];
      },
    });
  }

  /** Frees the engine's threads and memory. */
  async close(): Promise<void> {
    for (const instance of this.instances.values()) (await instance).closeSync();
  }

  /** With `folders`, it opens no file outside them, has a bound on its memory, and lets no query change that. */
  private async createInstance(folders?: string[]): Promise<DuckDBInstance> {
    const instance = await DuckDBInstance.create(":memory:", {
      threads: String(this.threads),
      autoinstall_known_extensions: "false",
      integer_division: "true",
      temp_directory: join(tmpdir(), `songlake-duckdb-${randomUUID()}`),
    });
    const connection = await instance.connect();
    // The analyses run side by side over the same files, whose footers would otherwise cost more than their columns.
    await connection.run("SET GLOBAL parquet_metadata_cache = true");
    await connection.run("SET GLOBAL TimeZone = 'UTC'");
    if (folders) {
      const allowed = folders.map((folder) => quoteText(join(folder, sep)));
      await connection.run(`SET allowed_directories = [${allowed}]; SET enable_external_access = false;
        SET memory_limit = '${CONFINED_MEMORY}'; SET lock_configuration = true`);
    }
    connection.closeSync();
    return instance;
  }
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
    throw new InputError(explainDialect(messageOf(cause), ""), { cause });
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
