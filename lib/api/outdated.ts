import { duplicates } from "../datasets/rejects.ts";
import { columnsAddedSince } from "../datasets/revision.ts";
import { listed } from "../figures.ts";
import { readManifest } from "../lake/manifest.ts";
import { wordsOf } from "../lake/snapshot.ts";
import type { Call } from "./calls.ts";

/** Warns if the statement names a column or a table that is empty for a source which earlier rules loaded. */
export async function warnOfEmptyColumns({ lake, lakeFlag, warn }: Call, sql: string): Promise<void> {
  const words = wordsOf(sql);
  const names = new Set<string>();
  const sources: string[] = [];
  for (const { name, kind, tables, rows, rules = 0 } of (await readManifest(lake.buckets)).sources) {
    const empty = kind && words.has(kind) ? columnsAddedSince(rules, kind).filter((column) => words.has(column)) : [];
    if (words.has(duplicates.name) && rows.duplicates > 0 && !tables.includes(duplicates.name))
      empty.push(duplicates.name);
    for (const column of empty) names.add(column);
    if (empty.length > 0) sources.push(name);
  }
  if (sources.length === 0) return;
  warn(
    `${listed(sources)}: loaded before Songlake had ${listed([...names])}, which ${names.size > 1 ? "are" : "is"} empty there. ` +
      `To fill ${names.size > 1 ? "them" : "it"}: songlake rebuild${lakeFlag}`,
  );
}
