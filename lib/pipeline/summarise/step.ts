import pLimit from "p-limit";
import { DamageError, messageOf } from "../../errors.ts";
import { readDisposable, writeDocument } from "../../lake/documents.ts";
import { type Lake, type Pack, type Partition, queryRecords } from "../../lake/lake.ts";
import { digest, type PublishedSource } from "../../lake/manifest.ts";
import { partitionsOf, readSnapshot, type Snapshot, SnapshotCache, syncCatalog } from "../../lake/snapshot.ts";
import type { Table } from "../../lake/table.ts";
import type { Analysis, AnalysisResult } from "../../sql/analysis.ts";
import { ANALYSES } from "../../sql/index.ts";
import { limitedTo, pooledTables } from "../../sql/limit.ts";
import { requireWhole } from "../guard.ts";
import { runStage } from "../jobs/stages.ts";
import { SUMMARIES, TABLES } from "../tables.ts";
import { jobTask } from "../task.ts";

/** An account may be limited to 20 active Athena queries, and its users have queries of their own. */
const QUERIES_AT_ONCE = 8;

type SummaryLake = Pick<Lake, "buckets" | "catalog" | "sql">;

/** The result of one analysis, as it is kept in the models zone. */
export interface Summary extends AnalysisResult {
  /** Of the SQL and the partitions that it read. */
  fingerprint: string;
}

/** An analysis whose tables all have rows, with the result that is kept for them, if any. */
interface Due {
  analysis: Analysis;
  fingerprint: string;
  kept?: Summary;
}

export const task = jobTask(summariseStep);

async function summariseStep(lake: Lake, id: string): Promise<void> {
  await runStage(lake, id, "summarise", async (_job, lake) => {
    await summarise(lake, TABLES);
    return undefined;
  });
}

/** Brings the kept result of every analysis up to date, and returns the names of those that had to run. */
export async function summarise(lake: SummaryLake, tables: readonly Table[]): Promise<string[]> {
  const snapshot = await readSnapshot(lake.buckets);
  const due = await findDue(lake, tables, snapshot);
  const stale = due.filter(({ kept }) => !kept);
  // The result over a table that is now empty would keep the titles and names of a removed source.
  const keys = new Set(due.map(({ analysis }) => keyOf(analysis)));
  for (const key of await lake.buckets.models.list(SUMMARIES))
    if (!keys.has(key)) await lake.buckets.models.delete(key);
  // Another job may have moved a pointer but not yet the catalog, and its old rows must not be kept as the new ones.
  const read = tables.filter(({ name }) => stale.some(({ analysis }) => analysis.tables.includes(name)));
  await syncCatalog(lake, read);
  await requireWhole(lake.buckets, snapshot, read);
  const ofSources = tables.filter(({ partitionedBy }) => partitionedBy === "source");
  const packs = lake.catalog.takesPacks
    ? await (await import("../../lake/packs.ts")).updatePacks(lake.buckets, snapshot.manifest.sources, ofSources)
    : [];
  const snapshots = new SnapshotCache(lake.buckets);
  async function refresh(due: Due): Promise<void> {
    const summary = await run(lake, due, packs);
    const undisturbed = fingerprintOf(due.analysis, tables, (await snapshots.read()).snapshot) === due.fingerprint;
    if (undisturbed) await writeDocument(lake.buckets.models, keyOf(due.analysis), summary);
  }
  // Every query gets to finish, so that a retry has only the failed ones to run.
  const limit = pLimit(QUERIES_AT_ONCE);
  const outcomes = await Promise.allSettled(stale.map((due) => limit(refresh, due)));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  return stale.map(({ analysis }) => analysis.name);
}

/** The result of every analysis whose tables have rows. It runs those that are not kept, and writes nothing. */
export async function readSummaries(
  lake: SummaryLake,
  tables: readonly Table[],
  snapshot: Snapshot,
): Promise<Summary[]> {
  return pLimit(QUERIES_AT_ONCE).map(await findDue(lake, tables, snapshot), (due) => due.kept ?? run(lake, due));
}

/** The results as they would be in a lake of only these sources, of the analyses that can be limited. None is kept. */
export async function limitedSummaries(
  lake: SummaryLake,
  tables: readonly Table[],
  snapshot: Snapshot,
  sources: PublishedSource[],
): Promise<Summary[]> {
  const limited = { ...snapshot, manifest: { ...snapshot.manifest, sources } };
  const names = sources.map(({ name }) => name);
  const due = ANALYSES.flatMap((analysis): Due[] => {
    const fingerprint = pooledTables(analysis, tables).length === 0 && fingerprintOf(analysis, tables, limited);
    return fingerprint ? [{ analysis: limitedTo(analysis, names), fingerprint }] : [];
  });
  return pLimit(QUERIES_AT_ONCE).map(due, (each) => run(lake, each));
}

/** The same as `readSummaries` without a query: undefined unless every result is kept. */
export async function keptSummaries(
  lake: Pick<Lake, "buckets">,
  tables: readonly Table[],
  snapshot: Snapshot,
): Promise<Summary[] | undefined> {
  const kept = (await findDue(lake, tables, snapshot)).map((due) => due.kept);
  return kept.every((summary) => summary !== undefined) ? kept : undefined;
}

async function findDue(lake: Pick<Lake, "buckets">, tables: readonly Table[], snapshot: Snapshot): Promise<Due[]> {
  const found = ANALYSES.map(async (analysis): Promise<Due[]> => {
    const fingerprint = fingerprintOf(analysis, tables, snapshot);
    if (!fingerprint) return [];
    const kept = await readDisposable<Summary>(lake.buckets.models, keyOf(analysis));
    return [{ analysis, fingerprint, kept: kept?.fingerprint === fingerprint ? kept : undefined }];
  });
  return (await Promise.all(found)).flat();
}

/** Undefined while the analysis lacks the rows that it needs. */
function fingerprintOf(analysis: Analysis, tables: readonly Table[], snapshot: Snapshot): string | undefined {
  const partitions = (name: string): Partition[] => {
    const table = tables.find((candidate) => candidate.name === name);
    return table ? partitionsOf(snapshot, table) : [];
  };
  const hasRows = (name: string): boolean => partitions(name).length > 0;
  const applies = analysis.applies?.(hasRows) ?? analysis.tables.every(hasRows);
  return applies ? digest(analysis.sql, (analysis.refreshedBy ?? analysis.tables).map(partitions)) : undefined;
}

async function run(lake: SummaryLake, { analysis, fingerprint }: Due, packs?: Pack[]): Promise<Summary> {
  try {
    return { analysis: analysis.name, fingerprint, rows: await queryRecords(lake.sql, analysis.sql, { packs }) };
  } catch (cause) {
    if (cause instanceof DamageError) throw cause;
    // The SQL is Songlake's own, so the engine is at fault and not the user: this error is worth a retry.
    throw new Error(`The analysis ${analysis.name} failed: ${messageOf(cause)}`, { cause });
  }
}

function keyOf(analysis: Analysis): string {
  return `${SUMMARIES}${analysis.name}.json`;
}
