import type { JobUsage, Run, Stage } from "../../api/types.ts";
import { byteSize, count } from "../../figures.ts";
import { alignColumns } from "../formats/table.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { rowLines, studyLines } from "../show-runs.ts";
import { print, printJson } from "../terminal.ts";

export async function runs({ lake, json }: Session, id: string | undefined): Promise<void> {
  const result = await (id === undefined ? lake.runs({ onProgress }) : lake.runs(id));
  if (json) return printJson(result);
  if (id === undefined) return print(listOf(result.runs));
  const usage = await lake.usage(id);
  print([...result.runs.map(describeRun), usageTable(usage), describeEstimate(usage)].join("\n\n"));
}

function listOf(all: Run[]): string {
  if (all.length === 0) return "No runs yet.";
  const header = ["id", "started (UTC)", "status", "kind", "read", "kept", "duplicates", "rejected", "source"];
  return alignColumns(header, all.map(listed));
}

function listed({ id, startedAt, status, kind, table, rows, source }: Run): string[] {
  const counts = [rows.read, rows.kept, rows.duplicates, rows.rejected].map(count);
  return [id, startedAt.slice(0, 19).replace("T", " "), status, kind ?? table ?? "", ...counts, source];
}

function describeRun(run: Run): string {
  const heading = `Run ${run.id}, started ${run.startedAt}: ${run.status}, ${run.published ? "published" : "not published"}`;
  return [heading, ...rowLines(run), ...run.warnings, ...studyLines(run), ...(run.error ? [run.error] : [])].join("\n");
}

function usageTable({ seconds, usage }: JobUsage): string {
  const rows = Object.entries(usage).map(([stage, used]) => [
    stage,
    count(used.tasks),
    ...[seconds[stage as Stage] ?? 0, used.seconds].map((time) => time.toFixed(2)),
    count(used.reads + used.writes),
    byteSize(used.bytesRead),
    byteSize(used.bytesWritten),
  ]);
  return alignColumns(["stage", "tasks", "seconds", "task seconds", "requests", "read", "written"], rows);
}

function describeEstimate({ estimate: { minutes, dollars, dollarsByService }, concurrency }: JobUsage): string {
  const parts = Object.entries(dollarsByService).map(([service, part]) => `${service} $${part.toFixed(4)}`);
  return (
    `Estimate for AWS, at a concurrency of ${concurrency}: ${minutes.toFixed(1)} minutes and $${dollars.toFixed(4)}\n` +
    `(${parts.join(", ")})`
  );
}
