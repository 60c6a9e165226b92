import type { DuckDBConnection } from "@duckdb/node-api";
import { InputError, messageOf } from "../../errors.ts";
import type { ColumnType } from "../../parquet/columns.ts";
import { wordsOf } from "../snapshot.ts";
import type { Table } from "../table.ts";
import { sqlPaths } from "./duckdb-paths.ts";
import type { SavedFiles } from "./saved-files.ts";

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

const LISTS_TABLES = /^\s*show\s+(all\s+)?(tables|views)\b|^\s*(show|describe)\s*$|information_schema|duckdb_/i;
const MISSING_TABLE = /Table with name "?(\w+)"? does not exist/;

interface Sources {
  tables: readonly Table[];
  pathsOf(table: Table): Promise<string[]>;
  saved: SavedFiles;
  translate(sql: string): Promise<string>;
}

/** The lake's tables and the user's saved ones, as temporary views of one connection. */
export class Relations {
  /** Those that are made, or being made. */
  private readonly defined = new Set<string>();
  /** A word that only looks like a view's name must not fail a query, so a view's error waits until it is missed. */
  private readonly failures = new Map<string, string>();

  constructor(
    private readonly connection: DuckDBConnection,
    private readonly sources: Sources,
  ) {}

  /** A view costs a read of every file's footer, so only those that the statement may need are made. */
  async defineFor(sql: string): Promise<void> {
    const { tables, saved } = this.sources;
    const kept = await saved.list();
    const words = wordsOf(sql);
    const wanted = (name: string): boolean => (words.has(name) || LISTS_TABLES.test(sql)) && !this.defined.has(name);
    for (const table of tables.filter(({ name }) => wanted(name))) {
      await this.define(table.name, queryOf(table, await this.sources.pathsOf(table)));
    }
    for (const [name, type] of kept) {
      if (!wanted(name)) continue;
      this.defined.add(name);
      try {
        const query =
          type === "table" ? rowsOf([saved.pathOfTable(name)]) : await this.expand(await saved.readView(name));
        await this.define(name, query);
      } catch (cause) {
        this.defined.delete(name);
        this.failures.set(name, `The saved ${type} ${name} cannot be read: ${this.explain(cause)}`);
      }
    }
  }

  /** Makes a view that is not saved yet, which fails if its query is wrong or leads back to it. */
  async tryView(name: string, query: string): Promise<void> {
    this.defined.add(name);
    this.failures.set(name, `The view ${name} would read itself.`);
    await this.define(name, await this.expand(query));
  }

  /** After a saved table or view has changed, so that the next statement reads it anew. */
  async forgetSaved(): Promise<void> {
    for (const name of this.defined) {
      if (this.sources.tables.some((table) => table.name === name)) continue;
      await this.connection.run(`drop view if exists temp."${name}"`);
      this.defined.delete(name);
    }
    this.failures.clear();
  }

  /** A query in DuckDB's dialect, with all that it reads in place. */
  async expand(sql: string): Promise<string> {
    await this.defineFor(sql);
    return this.sources.translate(sql);
  }

  explain(cause: unknown): string {
    const message = messageOf(cause);
    const name = MISSING_TABLE.exec(message)?.[1].toLowerCase();
    if (!name || cause instanceof InputError) return message;
    const names = this.sources.tables.map((table) => table.name).join(", ");
    return this.failures.get(name) ?? `Table with name ${name} does not exist. Songlake's tables are ${names}.`;
  }

  private async define(name: string, query: string): Promise<void> {
    this.defined.add(name);
    await this.connection.run(`create temp view "${name}" as ${query}`);
  }
}

/** The empty first half gives the columns their order and types, and nulls where older files lack one. */
function queryOf(table: Table, paths: string[]): string {
  const columns = Object.entries(table.columns).map(([name, { type }]) => `null::${SQL_TYPES[type]} as "${name}"`);
  const empty = `select ${columns.join(", ")} where false`;
  return paths.length > 0 ? `${empty} union all by name ${rowsOf(paths)}` : empty;
}

function rowsOf(paths: string[]): string {
  return `select * from read_parquet([${sqlPaths(paths).join(", ")}], union_by_name = true, hive_partitioning = false)`;
}
