import type { Table } from "../lake/table.ts";
import { type Analysis, sqlText } from "./analysis.ts";

/** They have no `source`, but the analyses only look things up in them for rows that have one. */
const LOOK_UPS = ["topics", "work_keys"];

/** The tables of the analysis that are made from all sources together. With any, it cannot be limited to some. */
export function pooledTables(analysis: Analysis, tables: readonly Table[]): string[] {
  const hasSource = (name: string): boolean => tables.some((table) => table.name === name && "source" in table.columns);
  return analysis.tables.filter((name) => !hasSource(name) && !LOOK_UPS.includes(name));
}

/** The analysis as it would be in a lake of only these sources. It must have no `pooledTables`. */
export function limitedTo(analysis: Analysis, sources: readonly string[]): Analysis {
  const limited = analysis.tables.filter((name) => !LOOK_UPS.includes(name));
  const reference = new RegExp(`\\b(FROM|JOIN) (${limited.join("|")})\\b(?: AS (\\w+))?`, "g");
  const condition = `source IN (${sources.map(sqlText).join(", ")})`;
  const sql = analysis.sql
    .replace(/--.*/g, "")
    .replace(
      reference,
      (_, word, name, alias) => `${word} (SELECT * FROM ${name} WHERE ${condition}) AS ${alias ?? name}`,
    );
  return { ...analysis, sql };
}
