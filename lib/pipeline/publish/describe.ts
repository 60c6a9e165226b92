import type { Typing } from "../../datasets/own-table.ts";
import { DamageError } from "../../errors.ts";
import type { Upload } from "../../lake/landing.ts";
import type { PublishedSource } from "../../lake/manifest.ts";
import type { Buckets } from "../../lake/objects.ts";
import { damagedSources, partSizes, summariseParts } from "../../lake/parts.ts";
import { tableFolder } from "../../lake/table.ts";
import type { Job, RunRecord } from "../jobs/job.ts";
import type { PlannedFile } from "../plan/step.ts";
import { planKey, readScratch, typingKey } from "../scratch.ts";
import { storedTables, tablesOf } from "../tables.ts";

/** A finished run as the manifest is to record it. Its parts must hold the rows that it counted. */
export async function describeSource(
  buckets: Buckets,
  job: Job,
  upload: Upload,
  run: RunRecord,
): Promise<PublishedSource> {
  const { plan, fingerprint } = await readScratch<PlannedFile>(buckets, planKey(run.id));
  const source: PublishedSource = {
    name: run.source,
    uploadKey: upload.key,
    uploadVersion: upload.version,
    uploadedAt: job.startedAt,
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
  for (const [, problem] of await damagedSources(buckets, [source], tables, true)) {
    throw new DamageError(`${problem}. Run the file again.`);
  }
  const cleaned = run.rows.kept + run.rows.duplicates;
  const extra = Object.entries(run.extraKeys ?? {}).map(([key, rows]) => [`extra.${key}`, shareOf(rows, cleaned)]);
  return { ...source, filled: { ...(await filledShares(buckets, source)), ...Object.fromEntries(extra) } };
}

/** From the counts of nulls in its parts' footers. Nothing, where they cannot be read. */
export async function filledShares(buckets: Buckets, source: PublishedSource): Promise<Record<string, number>> {
  const table = storedTables([source]).find(({ name }) => name === (source.kind ?? source.table?.name));
  if (!table) return {};
  const summary = await summariseParts(
    buckets[table.zone],
    await buckets[table.zone].list(tableFolder(table, source.run)),
  );
  if ("unreadable" in summary) return {};
  const filled = [...summary.filled].filter(([, rows]) => rows > 0);
  return Object.fromEntries(filled.map(([column, rows]) => [column, shareOf(rows, summary.rows)]));
}

/** Short in the manifest, and never zero for a column that has a value. */
function shareOf(rows: number, of: number): number {
  return Number((rows / of).toPrecision(2));
}
