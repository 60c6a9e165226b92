import { UsageError } from "../errors.ts";
import { ANALYSES } from "../sql/index.ts";
import { checkOptions, isRecord, mismatch } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { warnOfEmptyColumns, warnOfStaleLinks } from "./outdated.ts";
import { recordMaker } from "./records.ts";
import type { CallOptions, Query, QueryPages } from "./types.ts";
import { runUserSql } from "./user-sql.ts";

export async function query<Shape>(call: Call, given: Query, options: CallOptions): Promise<Shape[]> {
  const { columns, pages } = await queryPages(call, given, options);
  const toRecord = recordMaker<Shape>(columns);
  const records: Shape[] = [];
  for await (const page of pages) {
    call.signal.throwIfAborted();
    for (const cells of page) records.push(toRecord(cells));
  }
  return records;
}

export async function queryPages(call: Call, given: Query, options: CallOptions): Promise<QueryPages> {
  checkOptions(options, {});
  const sql = statementOf(given);
  // The named analyses allow for such sources.
  if (sql === given) await warnOfEmptyColumns(call, sql);
  await warnOfStaleLinks(call, sql);
  const { columns, pages } = await runUserSql(call, sql);
  return { columns, pages };
}

export function analyses(): { name: string; description: string }[] {
  return ANALYSES.map(({ name, description }) => ({ name, description }));
}

function statementOf(given: unknown): string {
  if (typeof given === "string") {
    if (given.trim() === "") throw new UsageError("The SQL is empty.");
    return given;
  }
  const name = isRecord(given) ? given.name : undefined;
  if (typeof name !== "string") throw mismatch("The query", given, 'SQL, or an analysis as in { name: "top-artists" }');
  const analysis = ANALYSES.find((candidate) => candidate.name === name);
  if (analysis) return analysis.sql;
  const words = name.toLowerCase().match(/[a-z]+/g) ?? [];
  const near = ANALYSES.filter((candidate) => words.length > 0 && words.every((word) => candidate.name.includes(word)));
  const hint = near.length > 0 ? ` Did you mean ${near.map((candidate) => candidate.name).join(" or ")}?` : "";
  throw new UsageError(`There is no analysis named "${name}".${hint}\nList them with: songlake query --list`);
}
