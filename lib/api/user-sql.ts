import type { QueryResult } from "../lake/lake.ts";
import { readManifest } from "../lake/manifest.ts";
import { ownTablesOf } from "../lake/own-tables.ts";
import { refuseChanges } from "../lake/statements/refusals.ts";
import { statementsOf } from "../lake/statements/statements.ts";
import { TABLES } from "../pipeline/tables.ts";
import type { Call } from "./calls.ts";

/** Runs SQL that a user wrote. If any of its statements would change a table that Songlake fills, none is run. */
export async function runUserSql({ lake, lakeFlag }: Call, sql: string): Promise<QueryResult> {
  const tables = [...TABLES, ...ownTablesOf((await readManifest(lake.buckets)).sources)];
  const instead = (name: string): string | undefined =>
    tables.some((table) => table.name === name)
      ? `To keep a changed copy: CREATE TABLE my_${name} AS SELECT ...\nTo take a file's rows out: songlake remove SOURCE${lakeFlag}`
      : undefined;
  for (const statement of statementsOf(sql)) refuseChanges(statement, instead);
  return lake.sql.query(sql);
}
