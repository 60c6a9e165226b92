import pLimit from "p-limit";
import { writeDocument } from "../../lake/documents.ts";
import type { Kind } from "../../lake/manifest.ts";
import { type Buckets, openRequired } from "../../lake/objects.ts";
import { summariseParts } from "../../lake/parts.ts";
import { findJob, type Job, jobKey, listJobIds, newJob, newRun, type RunRecord } from "./job.ts";
import { recordRuns, runsKey, runsTable } from "./runs-table.ts";

/* A job that has ended is stored twice, as its record and as its part of the table `runs`. Each mends the other. */

const READS_AT_ONCE = 16;

/** The jobs whose record is damaged, or is gone although the table has their runs. */
export async function lostRecords(buckets: Buckets, whole: readonly Pick<Job, "id">[]): Promise<string[]> {
  const ids = new Set([...(await listJobIds(buckets)), ...(await jobsInTable(buckets)).keys()]);
  for (const { id } of whole) ids.delete(id);
  // A job may have begun since the others were read.
  const lost = await pLimit(READS_AT_ONCE).map([...ids], async (id) => ((await findJob(buckets, id)) ? [] : [id]));
  return lost.flat();
}

/** The ended jobs whose part of the table is missing or empty or, if the check is `thorough`, unreadable. */
export async function jobsMissingFromTable(buckets: Buckets, thorough: boolean): Promise<Job[]> {
  const ids = await listJobIds(buckets);
  const sizes = await jobsInTable(buckets);
  const missing = await pLimit(READS_AT_ONCE).map(ids, async (id) => {
    if (sizes.get(id) && (!thorough || (await isReadable(buckets, id)))) return [];
    const job = await findJob(buckets, id);
    return job && job.runs.length > 0 && (job.state !== "running" || sizes.has(id)) ? [job] : [];
  });
  return missing.flat();
}

export async function mendRunsTable(buckets: Buckets, thorough: boolean): Promise<void> {
  for (const job of await jobsMissingFromTable(buckets, thorough)) await recordRuns(buckets, job);
}

/** Writes a lost record again with what the table knows of it, which is less. Where that is lost too, the job is forgotten. */
export async function mendRecord(buckets: Buckets, id: string): Promise<void> {
  if (!(await isReadable(buckets, id))) {
    await Promise.all([buckets.cleaned.delete(jobKey(id)), buckets.cleaned.delete(runsKey(id))]);
    return;
  }
  const job: Job = { ...newJob({ id }), state: "succeeded", stage: "finish" };
  const { readBatches } = await import("../../parquet/reader.ts");
  const { columns } = runsTable;
  const file = await openRequired(buckets.cleaned, runsKey(id));
  for await (const rows of readBatches(file, columns, Object.keys(columns) as (keyof typeof columns)[])) {
    for (const [at, status] of rows.status.entries()) {
      const counts = [rows.rows_read, rows.rows_kept, rows.rows_duplicate, rows.rows_rejected];
      const [read, kept, duplicates, rejected] = counts.map((column) => Number(column[at]));
      job.runs.push({
        ...newRun(`${rows.run_id[at]}`, `${rows.source[at]}`),
        kind: rows.kind[at] as Kind | null,
        outcome: outcomeOf(status, rows.published[at]),
        error: rows.error[at] ?? undefined,
        rows: { read, kept, duplicates, rejected },
        warnings: ["Its record was lost, and made again from the table runs, which has no details."],
      });
      job.startedAt = Date.parse(`${rows.started_at[at]}`);
      job.seconds = { finish: rows.seconds[at] ?? 0 };
      if (status === "failed") job.state = "failed";
    }
  }
  await writeDocument(buckets.cleaned, jobKey(id), job);
}

function outcomeOf(status: string | null, published: boolean | null): RunRecord["outcome"] {
  if (published) return status === "unchanged" ? "unchanged" : "published";
  return status === "failed" ? "refused" : "superseded";
}

async function isReadable(buckets: Buckets, id: string): Promise<boolean> {
  return !("unreadable" in (await summariseParts(buckets.cleaned, [runsKey(id)])));
}

/** With the size of each one's part. */
async function jobsInTable(buckets: Buckets): Promise<Map<string, number>> {
  const sizes = [...(await buckets.cleaned.sizes(`${runsTable.name}/`))];
  return new Map(sizes.map(([key, size]) => [key.slice(runsTable.name.length + 1, -".parquet".length), size]));
}
