import type { Typing } from "../../datasets/own-table.ts";
import { songFeatures } from "../../datasets/song-features.ts";
import { DamageError } from "../../errors.ts";
import { OWN_TABLES, type PublishedSource } from "../../lake/manifest.ts";
import type { Buckets } from "../../lake/objects.ts";
import { type PartsSummary, partSizes, summariseParts } from "../../lake/parts.ts";
import { tableFolder } from "../../lake/table.ts";
import type { RunRecord } from "../jobs/job.ts";
import type { Load } from "../jobs/loads.ts";
import type { PlannedFile } from "../plan/step.ts";
import { planKey, readScratch, typingKey } from "../scratch.ts";
import { storedTables, tablesOf } from "../tables.ts";

/** A finished run as the manifest is to record it. Its parts must hold the rows that it counted. */
export async function describeSource(
  buckets: Buckets,
  { upload, startedAt }: Load,
  run: RunRecord,
): Promise<PublishedSource> {
  const { plan, fingerprint } = await readScratch<PlannedFile>(buckets, planKey(run.id));
  const source: PublishedSource = {
    name: run.source,
    uploadKey: upload.key,
    uploadVersion: upload.version,
    uploadedAt: startedAt,
    run: run.id,
    kind: plan.kind,
    table: plan.table ? (await readScratch<Typing>(buckets, typingKey(run.id))).schema : undefined,
    tables: tablesOf(plan),
    fingerprint,
    // A job that an earlier release planned may have had some of its ranges cleaned by it too.
    rules: plan.rules,
    rows: run.rows,
    columns: run.columns,
    nulled: run.nulled,
    warnings: run.warnings,
  };
  const tables = storedTables([source]).filter(({ name }) => source.tables.includes(name));
  const listings = await Promise.all(tables.map((table) => buckets[table.zone].sizes(tableFolder(table, run.id))));
  source.parts = Object.fromEntries(tables.map(({ name }, at) => [name, partSizes(listings[at])]));
  const rowParts = listings[tables.findIndex(({ name }) => name === (plan.kind ?? plan.table))];
  const summary = await summariseParts(buckets.cleaned, [...rowParts.keys()]);
  const features = source.parts[songFeatures.name];
  if (
    "unreadable" in summary ||
    summary.rows !== run.rows.kept ||
    (features && features.filter(Boolean).length < run.ranges)
  ) {
    throw new DamageError("A part that the run had written is missing or cut. Run the file again.");
  }
  const cleaned = run.rows.kept + run.rows.duplicates;
  const extra = Object.entries(run.extraKeys ?? {}).map(([key, rows]) => [`extra.${key}`, shareOf(rows, cleaned)]);
  return { ...source, filled: { ...sharesOf(summary), ...Object.fromEntries(extra) } };
}

/** For a source that has none recorded. Nothing, where its parts cannot be read. */
export async function filledShares({ cleaned }: Buckets, source: PublishedSource): Promise<Record<string, number>> {
  const summary = await summariseParts(cleaned, await cleaned.list(tableFolder(rowsTable(source), source.run)));
  return "unreadable" in summary ? {} : sharesOf(summary);
}

function rowsTable({ kind }: PublishedSource): { name: string } {
  return kind ? { name: kind } : OWN_TABLES;
}

function sharesOf({ filled, rows }: PartsSummary): Record<string, number> {
  return Object.fromEntries(
    [...filled].flatMap(([column, count]) => (count > 0 ? [[column, shareOf(count, rows)]] : [])),
  );
}

/** Short in the manifest, and never zero for a column that has a value. */
function shareOf(rows: number, of: number): number {
  return Number((rows / of).toPrecision(2));
}
