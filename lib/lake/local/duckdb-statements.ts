import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import { type DuckDBConnection, DuckDBTypeId } from "@duckdb/node-api";
import { InputError } from "../../errors.ts";
import type { QueryResult } from "../lake.ts";
import { targetsOf } from "../statements/refusals.ts";
import {
  applySaving,
  type Create,
  type Drop,
  destinationsOf,
  type Statement,
  savingOf,
} from "../statements/statements.ts";
import { quoteName, quoteText } from "../statements/tokens.ts";
import type { Relations } from "./duckdb-relations.ts";
import type { SavedFiles } from "./saved-files.ts";

/** Statements that give no rows and write no file. */
const LEAVES_NOTHING =
  /^(?:create|drop|alter|insert|update|delete|merge|truncate|comment|set|reset|use|prepare|attach|detach|import|begin|start|commit|rollback) /;
const TEMPORARY = /^create (?:or replace )?temp(?:orary)? /;

/** Refuses, before any of them runs, statements that would seem to work and leave nothing, or write into the lake. */
export function checkStatements(statements: Statement[], lakeFolders: string[]): void {
  const attaches = statements.some(({ outline }) => outline.startsWith("attach "));
  const temporary = statements.filter(({ outline }) => TEMPORARY.test(outline)).flatMap(targetsOf);
  for (const statement of statements) {
    const { outline } = statement;
    for (const path of destinationsOf(statement)) {
      if (lakeFolders.some((folder) => (realPath(path) + sep).startsWith(realPath(folder) + sep))) {
        throw new InputError(`Refused: ${path} lies among Songlake's own tables. Write to a file outside the lake.`);
      }
    }
    // What goes into a database file that the same SQL attaches does last.
    if (savingOf(statement) || (attaches && / \. /.test(outline))) continue;
    const changed = targetsOf(statement).find((name) => !temporary.includes(name));
    if (changed) {
      throw new InputError(
        `On a laptop a table is saved whole, and this statement would not last. Write: CREATE OR REPLACE TABLE ${changed} AS SELECT ...`,
      );
    }
    if (statement === statements.at(-1) && !attaches && LEAVES_NOTHING.test(outline)) {
      throw new InputError(
        "What this statement does would end with the query. Only CREATE VIEW ... AS and CREATE TABLE ... AS last.\n" +
          "To use it in one query, write that query after it and a semicolon.",
      );
    }
  }
}

/** Through links, as far as the path exists. */
function realPath(path: string): string {
  const absolute = resolve(path.replace(/^file:\/\//, "").replace(/^~(?=\/)/, homedir()));
  return existsSync(absolute) ? realpathSync.native(absolute) : join(realPath(dirname(absolute)), basename(absolute));
}

export function save(
  saving: Create | Drop,
  present: Create["type"] | undefined,
  { connection, relations, saved }: { connection: DuckDBConnection; relations: Relations; saved: SavedFiles },
): Promise<QueryResult> {
  return applySaving(saving, present, async () => {
    const { type, name } = saving;
    await relations.forgetSaved();
    if (saving.verb === "drop") await saved.delete(type, name);
    else if (type === "view") {
      await relations.tryView(name, queryOf(saving));
      await saved.writeView(name, queryOf(saving));
    } else {
      const query = await storable(connection, await relations.expand(queryOf(saving)));
      await saved.writeTable(name, (path) => connection.run(`COPY (${query}) TO ${quoteText(path)} (FORMAT parquet)`));
    }
    await relations.forgetSaved();
  });
}

function queryOf({ query, columns, hasRows }: Create): string {
  if (columns.length === 0 && hasRows) return query;
  const names = columns.length > 0 ? ` (${columns.map(quoteName).join(", ")})` : "";
  return `SELECT * FROM (${query}) AS saved${names}${hasRows ? "" : " LIMIT 0"}`;
}

/** A sum of integers has 128 bits here, which Parquet would keep as a double. On Athena it is a bigint. */
async function storable(connection: DuckDBConnection, query: string): Promise<string> {
  const prepared = await connection.prepare(`SELECT * FROM (${query})`);
  const columns = Array.from({ length: prepared.columnCount }, (_, at) => {
    const name = quoteName(prepared.columnName(at));
    return prepared.columnTypeId(at) === DuckDBTypeId.HUGEINT ? `CAST(${name} AS BIGINT) AS ${name}` : name;
  });
  prepared.destroySync();
  return `SELECT ${columns.join(", ")} FROM (${query})`;
}
