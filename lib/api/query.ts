import { UsageError } from "../errors.ts";
import { listed } from "../figures.ts";
import { readManifest } from "../lake/manifest.ts";
import { roundingLiteral } from "../lake/statements/decimals.ts";
import { sourcesNamed } from "../pipeline/source-names.ts";
import { TABLES } from "../pipeline/tables.ts";
import type { Analysis } from "../sql/analysis.ts";
import { ANALYSES } from "../sql/index.ts";
import { limitedTo, pooledTables } from "../sql/limit.ts";
import { check, checkOptions, isRecord, mismatch, SOURCE_NAMES } from "./arguments.ts";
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
  const sql = await statementOf(call, given);
  // The named analyses allow for such sources.
  if (sql === given) await warnOfEmptyColumns(call, sql);
  if (sql === given) warnOfRounding(call, sql);
  await warnOfStaleLinks(call, sql);
  const { columns, pages } = await runUserSql(call, sql);
  return { columns, pages };
}

function warnOfRounding({ warn }: Call, sql: string): void {
  const literal = roundingLiteral(sql);
  if (!literal) return;
  warn(
    `Athena may read ${literal} as a decimal, and round a quotient or an average to its places. A laptop keeps every ` +
      `digit. For the same answer on both, write ${Number(literal)}e0.`,
  );
}

export function analyses(): { name: string; description: string }[] {
  return ANALYSES.map(({ name, description }) => ({ name, description }));
}

async function statementOf({ lake }: Call, given: unknown): Promise<string> {
  if (typeof given === "string") {
    if (given.trim() === "") throw new UsageError("The SQL is empty.");
    return given;
  }
  const { name, sources }: Record<string, unknown> = isRecord(given) ? given : {};
  if (typeof name !== "string") throw mismatch("The query", given, 'SQL, or an analysis as in { name: "top-artists" }');
  const analysis = analysisNamed(name);
  if (sources === undefined) return analysis.sql;
  check("sources", sources, SOURCE_NAMES);
  const pooled = pooledTables(analysis, TABLES);
  if (pooled.length > 0) {
    throw new UsageError(
      `${name} cannot be limited to some sources: it reads ${listed(pooled)}, made from all of them.`,
    );
  }
  const names = sourcesNamed(await readManifest(lake.buckets), sources as string[]).map((source) => source.name);
  return limitedTo(analysis, names).sql;
}

function analysisNamed(name: string): Analysis {
  const analysis = ANALYSES.find((candidate) => candidate.name === name);
  if (analysis) return analysis;
  const words = name.toLowerCase().match(/[a-z]+/g) ?? [];
  const near = ANALYSES.filter((candidate) => words.length > 0 && words.every((word) => candidate.name.includes(word)));
  const hint = near.length > 0 ? ` Did you mean ${near.map((candidate) => candidate.name).join(" or ")}?` : "";
  throw new UsageError(`There is no analysis named "${name}".${hint}\nList them with: songlake query --list`);
}
