import { type CloudEstimate, estimateInCloud } from "../../pipeline/jobs/cost.ts";
import { type Job, STAGES } from "../../pipeline/jobs/job.ts";
import { observeJobs } from "../../pipeline/jobs/observe.ts";
import { type Run, runsOf } from "../../pipeline/jobs/runs.ts";
import { DEFAULT_CONCURRENCY } from "../../pipeline/resources.ts";
import { alignColumns } from "../columns.ts";
import { byteSize, count } from "../figures.ts";
import { jobOf } from "../find-job.ts";
import type { Session } from "../session.ts";
import { rowLines, studyLines } from "../show-runs.ts";
import { print, printJson } from "../terminal.ts";

export async function runs(session: Session, id: string | undefined): Promise<void> {
  if (id === undefined) return listRuns(session, (await observeJobs(session.lake)).flatMap(runsOf));
  const job = await jobOf(session, id);
  const shown = runsOf(job).filter((run) => !id.includes("-") || run.id === id);
  const rows = job.runs.reduce((sum, run) => sum + run.rows.kept, 0);
  const estimate = estimateInCloud(
    { usage: job.usage, rows, measuredOn: session.folder ? "laptop" : "aws" },
    DEFAULT_CONCURRENCY,
  );
  if (session.json) printJson({ runs: shown.map((run) => ({ ...run, usage: job.usage, estimate })) });
  else print([...shown.map(describeRun), usageTable(job), describeEstimate(estimate)].join("\n\n"));
}

function listRuns(session: Session, all: Run[]): void {
  if (session.json) printJson({ runs: all });
  else if (all.length === 0) print("No runs yet.");
  else
    print(
      alignColumns(
        ["id", "started (UTC)", "status", "kind", "read", "kept", "duplicates", "rejected", "source"],
        all.map(listed),
      ),
    );
}

function listed({ id, startedAt, status, kind, rows, source }: Run): string[] {
  const counts = [rows.read, rows.kept, rows.duplicates, rows.rejected].map(count);
  return [id, startedAt.slice(0, 19).replace("T", " "), status, kind ?? "", ...counts, source];
}

function describeRun(run: Run): string {
  const heading = `Run ${run.id}, started ${run.startedAt}: ${run.status}, ${run.published ? "published" : "not published"}`;
  return [heading, ...rowLines(run), ...run.warnings, ...studyLines(run), ...(run.error ? [run.error] : [])].join("\n");
}

function usageTable({ seconds, usage }: Job): string {
  const rows = STAGES.flatMap((stage) => {
    const used = usage[stage];
    if (!used) return [];
    const times = [seconds[stage] ?? 0, used.seconds].map((time) => time.toFixed(2));
    return [
      [
        stage,
        count(used.tasks),
        ...times,
        count(used.reads + used.writes),
        byteSize(used.bytesRead),
        byteSize(used.bytesWritten),
      ],
    ];
  });
  return alignColumns(["stage", "tasks", "seconds", "task seconds", "requests", "read", "written"], rows);
}

function describeEstimate({ minutes, dollars, dollarsByService }: CloudEstimate): string {
  const parts = Object.entries(dollarsByService).map(([service, part]) => `${service} $${part.toFixed(4)}`);
  return (
    `Estimate for AWS, at a concurrency of ${DEFAULT_CONCURRENCY}: ${minutes.toFixed(1)} minutes and $${dollars.toFixed(4)}\n` +
    `(${parts.join(", ")})`
  );
}
