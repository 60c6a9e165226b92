import { MAX_COLUMNS } from "../../csv/dialect.ts";
import type { Layout } from "../../datasets/file-layout.ts";
import { columnKeys, snakeCase } from "../../datasets/header/keys.ts";
import { inferTyping, type Typing } from "../../datasets/own-table.ts";
import { NOT_MUSIC } from "../../datasets/plays.ts";
import { counterWarnings } from "../../datasets/row-identity.ts";
import { checkDropped, fileColumns } from "../../datasets/unstored.ts";
import { plural } from "../../figures.ts";
import { createDocument } from "../../lake/documents.ts";
import type { Lake } from "../../lake/lake.ts";
import { type FileColumn, MOST_EXTRA_KEYS, readManifest } from "../../lake/manifest.ts";
import type { Buckets } from "../../lake/objects.ts";
import { ownColumnsOf } from "../../lake/own-tables.ts";
import type { CleanedRange, CleanResult } from "../clean/step.ts";
import type { RunRecord } from "../jobs/job.ts";
import { pendingRanges } from "../jobs/job.ts";
import { readReceipts } from "../jobs/receipts.ts";
import { enterStage, runStage } from "../jobs/stages.ts";
import { sumUsage, type Usage } from "../jobs/usage.ts";
import type { PlannedFile } from "../plan/step.ts";
import { blaming, orRefusal } from "../refusal.ts";
import { planKey, readScratch, typingKey } from "../scratch.ts";
import { jobTask, type RangeRequest } from "../task.ts";
import { dropDuplicates } from "./duplicates.ts";

const MOST_WARNINGS = 20;

export const task = jobTask(deduplicateStep);

/** Adds up what the ranges found, refuses a file that is mostly rejects, and finds the duplicates. */
async function deduplicateStep(lake: Lake, id: string): Promise<RangeRequest[]> {
  const counted = await runStage(lake, id, "deduplicate", async (job, { buckets }) => {
    const usages: Usage[] = [];
    const runs: RunRecord[] = [];
    for (const run of job.runs) {
      if (job.loaded || run.outcome !== "pending") runs.push(run);
      else {
        const receipts = await readReceipts<CleanResult>(buckets, "clean", run);
        usages.push(...receipts.map(({ usage }) => usage));
        runs.push(
          await countRows(
            buckets,
            run,
            receipts.map(({ result }) => result),
            runs,
          ),
        );
      }
    }
    return (current) => {
      current.runs = runs;
      if (usages.length > 0) current.usage.clean = sumUsage(usages);
      enterStage(current, "extract");
    };
  });
  return pendingRanges(counted);
}

async function countRows(
  buckets: Buckets,
  planned: RunRecord,
  results: CleanResult[],
  earlier: RunRecord[],
): Promise<RunRecord> {
  const refusal = results.find((result) => "error" in result);
  if (refusal) return { ...planned, outcome: "refused", ...refusal };
  const ranges = results as CleanedRange[];
  const { layout } = (await readScratch<PlannedFile>(buckets, planKey(planned.id))).plan;
  const columns = await orRefusal(() => blaming(planned.source, async () => allColumns(layout, ranges)));
  if ("error" in columns) return { ...planned, outcome: "refused", ...columns };
  const counted = withCounts({ ...planned, columns }, ranges);
  const typed = planned.table ? await orRefusal(() => typeColumns(buckets, counted, layout, ranges, earlier)) : counted;
  if ("error" in typed) return { ...counted, outcome: "refused", ...typed };
  const run = { ...counted, ...typed };
  const { read, rejected } = run.rows;
  // A history may be mostly of podcasts, and be none the worse.
  const notMusic = run.reasons[NOT_MUSIC] ?? 0;
  if (2 * (rejected - notMusic) > read - notMusic) return { ...run, outcome: "refused", error: mostlyRejected(run) };
  const duplicates = await orRefusal(() => dropDuplicates(buckets, { run: run.id, ranges: run.ranges }));
  if (typeof duplicates !== "number")
    return { ...run, outcome: "refused", error: `${run.source}: ${duplicates.error}` };
  const warnings = [...run.warnings, ...(run.table && duplicates > 0 ? counterWarnings(layout) : [])];
  return { ...run, warnings, rows: { read, kept: read - rejected - duplicates, duplicates, rejected } };
}

/** Only now are the names known that come late in a file whose records name their own fields. */
function allColumns(layout: Layout, ranges: CleanedRange[]): FileColumn[] {
  const late = [...new Set(ranges.flatMap(({ lateNames = [] }) => lateNames))].slice(0, MAX_COLUMNS);
  checkDropped([...layout.header, ...late], layout.drop);
  return fileColumns(layout, late);
}

/**
 * Settles the types of an own table's columns, and leaves them for Extract. The archive's `earlier` members have a say,
 * and the version that the file replaces has none.
 */
async function typeColumns(
  buckets: Buckets,
  run: RunRecord,
  layout: Layout,
  ranges: CleanedRange[],
  earlier: RunRecord[],
): Promise<Pick<RunRecord, "columns" | "warnings">> {
  const { table: name = "" } = run;
  const members = earlier.filter(({ outcome }) => outcome === "pending");
  const replaced = new Set([run, ...members].map(({ source }) => source));
  const others = [
    ...(await readManifest(buckets)).sources.filter((source) => !replaced.has(source.name)),
    ...(await Promise.all(
      members.map(async ({ id }) => ({ table: (await readScratch<Typing>(buckets, typingKey(id))).schema })),
    )),
  ];
  const evidence = ranges.map(({ types = [] }) => types);
  const fresh = await blaming(run.source, async () =>
    inferTyping(layout, evidence, { name, columns: ownColumnsOf(others, name) }),
  );
  // A retry keeps the types, since the ranges that it has finished were written in them.
  const typing = await createDocument(buckets.cleaned, typingKey(run.id), fresh.typing);
  const nameOf = new Map(typing.keys.map((key, at) => [key, typing.schema.columns[at].name]));
  const keys = columnKeys(layout.header);
  return {
    columns: run.columns?.map(({ name, as }, at) => ({
      name,
      as: as && (nameOf.get(keys[at] ?? snakeCase(name)) ?? null),
    })),
    warnings: [...new Set([...run.warnings, ...fresh.warnings])],
  };
}

function withCounts(run: RunRecord, ranges: CleanedRange[]): RunRecord {
  const read = ranges.reduce((sum, range) => sum + range.read, 0);
  const rejected = ranges.reduce((sum, range) => sum + range.rejected, 0);
  const joined = ranges.reduce((sum, range) => sum + (range.joined ?? 0), 0);
  const joining = `${plural(joined, "row")} held lines or sections of lyrics and were joined, so the counts are of songs. If each row is a whole song, add --row-per song.`;
  const warnings = [...run.warnings, ...(joined > 0 ? [joining] : []), ...ranges.flatMap((range) => range.warnings)];
  return {
    ...run,
    rows: { read, kept: read - rejected, duplicates: 0, rejected },
    reasons: addUp(ranges.map((range) => range.reasons)),
    nulled: addUp(ranges.map((range) => range.nulled)),
    extraKeys: Object.fromEntries(
      Object.entries(addUp(ranges.map((range) => range.extraKeys ?? {}))).slice(0, MOST_EXTRA_KEYS),
    ),
    warnings: [...new Set(warnings)].slice(0, MOST_WARNINGS),
  };
}

/** Largest first. */
function addUp(tallies: Record<string, number>[]): Record<string, number> {
  const sums = new Map<string, number>();
  for (const [name, count] of tallies.flatMap(Object.entries)) sums.set(name, (sums.get(name) ?? 0) + count);
  return Object.fromEntries([...sums].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1)));
}

function mostlyRejected({ source, rows, reasons }: RunRecord): string {
  const causes = Object.entries(reasons).map(([reason, count]) => `${reason}: ${count}`);
  return (
    `${source}: ${rows.rejected} of ${rows.read} rows would be rejected (${causes.join(", ")}), so nothing was published.\n` +
    "Check its quoting and its header, or name the right columns with --map."
  );
}
