import type { Buckets } from "../../lake/objects.ts";
import { defineTable } from "../../lake/table.ts";
import { column } from "../../parquet/columns.ts";
import type { Job } from "./job.ts";
import { runsOf } from "./runs.ts";

export const runsTable = defineTable({
  name: "runs",
  zone: "cleaned",
  description: "Every run that has ended.",
  partitionedBy: "nothing",
  columns: {
    run_id: column("string", "The id that `songlake runs` shows."),
    source: column("string", "The name of the upload."),
    kind: column(
      "string",
      "songs, charts, tracks, artists or plays; null for an own table, or if the file was not understood.",
    ),
    status: column("string", "succeeded, unchanged or failed."),
    published: column("boolean", "Whether its rows reached the tables."),
    started_at: column("string", "When it started, in ISO 8601 and UTC."),
    seconds: column("double", "How long it took."),
    rows_read: column("bigint", "The sum of the next three."),
    rows_kept: column("bigint", "Rows in the table of its kind."),
    rows_duplicate: column("bigint", "Rows dropped as copies of earlier ones."),
    rows_rejected: column("bigint", "Rows in rejects."),
    error: column("string", "Why it failed."),
  },
});

export function runsKey(job: string): string {
  return `${runsTable.name}/${job}.parquet`;
}

export async function recordRuns(buckets: Buckets, job: Job): Promise<void> {
  if (job.runs.length === 0) return;
  const { writeSmallTable } = await import("../../parquet/small-table.ts");
  const rows = runsOf(job).map((run) => ({
    run_id: run.id,
    source: run.source,
    kind: run.kind,
    status: run.status,
    published: run.published,
    started_at: run.startedAt,
    seconds: Math.round(1000 * Object.values(run.seconds).reduce((sum, seconds) => sum + seconds, 0)) / 1000,
    rows_read: BigInt(run.rows.read),
    rows_kept: BigInt(run.rows.kept),
    rows_duplicate: BigInt(run.rows.duplicates),
    rows_rejected: BigInt(run.rows.rejected),
    error: run.error ?? null,
  }));
  await buckets[runsTable.zone].put(runsKey(job.id), await writeSmallTable(runsTable.columns, rows));
}
