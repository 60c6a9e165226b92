import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { temporaryFolder } from "../support/folders.ts";

const connection = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();

/** Gives a function that runs SQL in DuckDB, with `$file` for these bytes. */
export function inDuckDb(parquet: Uint8Array) {
  const file = join(temporaryFolder(), "table.parquet");
  writeFileSync(file, parquet);
  return async (sql: string, values: Record<string, string | bigint> = {}) =>
    (await connection.runAndReadAll(sql, { file, ...values })).getRowObjectsJS();
}
