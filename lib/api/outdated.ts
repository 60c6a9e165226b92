import { duplicates } from "../datasets/rejects.ts";
import { columnsAddedSince } from "../datasets/revision.ts";
import { listed } from "../figures.ts";
import { readManifest } from "../lake/manifest.ts";
import { readSnapshot, tablesNamedIn, wordsOf } from "../lake/snapshot.ts";
import { readCard } from "../studies/model-store.ts";
import { areLinksStale } from "../studies/works/freshness.ts";
import { WORKS_TABLES } from "../studies/works/tables.ts";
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

/** Warns if the statement names a table of `works` that is older than the files, since a `song_id` may have moved. */
export async function warnOfStaleLinks({ lake, lakeFlag, warn }: Call, sql: string): Promise<void> {
  if (tablesNamedIn(sql, WORKS_TABLES).length === 0) return;
  const { manifest, models } = await readSnapshot(lake.buckets);
  const card = models.current.works && (await readCard(lake.buckets, models.current.works.version));
  if (!areLinksStale(card, manifest.sources)) return;
  warn(
    "Files have changed since the songs were linked, so songs may be missing, and a song_id may name another song. " +
      `To link them again: songlake train works${lakeFlag}`,
  );
}
