import { DamageError, messageOf } from "../errors.ts";
import type { Lake, QueryOptions, QueryResult } from "../lake/lake.ts";
import { digest } from "../lake/manifest.ts";
import { POINTERS } from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import { ownTablesOf } from "../lake/own-tables.ts";
import { requireParts } from "../lake/parts.ts";
import { readSnapshot, type Snapshot, tablesNamedIn } from "../lake/snapshot.ts";
import type { Table } from "../lake/table.ts";
import { damagedHistory } from "../studies/history.ts";
import { damagedModel, modelTableDamage, readCard, refuseRemovedRows } from "../studies/model-store.ts";
import { modelHistory, RESULT_TABLES } from "../studies/result-tables.ts";
import { mendRunsTable } from "./jobs/history.ts";
import { listJobIds } from "./jobs/job.ts";
import { runsTable } from "./jobs/runs-table.ts";
import { TABLES } from "./tables.ts";

/** An engine reads whatever files it finds, so a query first makes sure that they are all there. */
export async function guardedQuery(
  { buckets, sql: engine }: Pick<Lake, "buckets" | "sql">,
  sql: string,
  signal?: AbortSignal,
  options?: QueryOptions,
): Promise<QueryResult> {
  const snapshot = await readSnapshot(buckets);
  const tables = tablesNamedIn((await engine.withViews?.(sql)) ?? sql, [
    ...TABLES,
    ...ownTablesOf(snapshot.manifest.sources),
  ]);
  if (snapshot.manifest.uploads.length === 0) await requireNewLake(buckets);
  await requireWhole(buckets, snapshot, tables);
  await requireNoRemovedRows(buckets, snapshot, tables);
  try {
    return await engine.query(sql, signal, options);
  } catch (error) {
    if (!/\.parquet\b/.test(messageOf(error)) || tables.length === 0) throw error;
    // A file of the right size may still be unreadable. The engine names the file, and this names its source.
    await requireWhole(buckets, snapshot, tables, true);
    if (!tables.includes(runsTable)) throw error;
    return engine.query(sql, signal, options);
  }
}

/** Throws unless these tables have all their parts. Those of `runs` are written again from the jobs' records. */
export async function requireWhole(
  buckets: Buckets,
  snapshot: Snapshot,
  tables: readonly Table[],
  thorough = false,
): Promise<void> {
  try {
    await requireParts(buckets, snapshot.manifest.sources, tables, thorough);
    for (const pointer of Object.values(snapshot.models.current)) {
      const problem = await modelTableDamage(buckets, pointer, tables, thorough);
      if (problem) throw damagedModel(pointer.version, problem);
    }
    const [version] = tables.includes(modelHistory) ? await damagedHistory(buckets, snapshot.models.history) : [];
    if (version)
      throw new DamageError(`${modelHistory.name} lacks the figures of ${version}. To mend it: songlake rebuild`);
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    // A job may have replaced the files and swept them away since.
    const later = await readSnapshot(buckets);
    if (digest(later) === digest(snapshot)) throw error;
    return requireWhole(buckets, later, tables, thorough);
  }
  if (tables.includes(runsTable)) await mendRunsTable(buckets, thorough);
}

/** A lake that has lost its whole cleaned zone looks new, but for the models' pointers, which only a job writes. */
async function requireNewLake(buckets: Buckets): Promise<void> {
  if (!(await buckets.models.open(POINTERS.key)) || (await listJobIds(buckets)).length > 0) return;
  throw new DamageError(
    "The lake has been used, and its cleaned zone is empty. To load its uploads again: songlake rebuild",
  );
}

async function requireNoRemovedRows(buckets: Buckets, snapshot: Snapshot, tables: readonly Table[]): Promise<void> {
  if (snapshot.manifest.removals.length === 0) return;
  const ofRows = tables.filter((table) => !RESULT_TABLES.some(({ name }) => name === table.name));
  for (const pointer of Object.values(snapshot.models.current)) {
    const card = ofRows.some(({ name }) => pointer.tables.includes(name)) && (await readCard(buckets, pointer.version));
    if (card) refuseRemovedRows(snapshot.manifest, card);
  }
}
