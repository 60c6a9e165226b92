import type { FileColumn, Kind, RowCounts } from "../../lake/manifest.ts";
import type { StudyOutcome } from "../../studies/study.ts";
import type { Job, RunRecord } from "./job.ts";

/** A run as users and their scripts see it. */
export interface Run {
  id: string;
  source: string;
  kind: Kind | null;
  table?: string;
  status: "running" | "succeeded" | "unchanged" | "failed";
  rows: RowCounts;
  columns: FileColumn[];
  published: boolean;
  studies: Record<string, StudyOutcome["status"]>;
  ranges: number;
  seconds: Record<string, number>;
  error?: string;
  startedAt: string;
  replaced: number;
  reasons: Record<string, number>;
  nulled: Record<string, number>;
  warnings: string[];
  /** Why a study was skipped, failed, refitted or not refitted, and what its new model warns of. */
  studyNotes: Record<string, string>;
  /** The studies whose model was fitted anew. */
  refitted: string[];
}

export function runsOf(job: Job): Run[] {
  const order = job.fitting?.studies ?? [];
  const outcomes = Object.entries(job.studies).sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
  return job.runs.map((run) => {
    const error = run.error ?? (job.state === "failed" ? sharedFailure(job) : undefined);
    const studies = run.outcome === "refused" ? [] : outcomes;
    return {
      id: run.id,
      source: run.source,
      kind: run.kind,
      ...(run.table && { table: run.table }),
      status: error ? "failed" : statusOf(job, run),
      rows: run.rows,
      columns: run.columns ?? [],
      published: run.outcome === "published" || run.outcome === "unchanged",
      studies: Object.fromEntries(studies.map(([name, { status }]) => [name, status])),
      ranges: run.ranges,
      seconds: Object.fromEntries(Object.entries(job.seconds).map(([stage, time]) => [stage, Number(time.toFixed(3))])),
      ...(error && { error }),
      startedAt: new Date(job.startedAt).toISOString(),
      replaced: run.replaced,
      reasons: run.reasons,
      nulled: run.nulled,
      warnings: run.warnings,
      studyNotes: Object.fromEntries(
        studies
          .map(([name, { note, reason }]) => [name, [note, reason].filter(Boolean).join(". ")])
          .filter(([, notes]) => notes),
      ),
      refitted: studies.flatMap(([name, { fitted }]) => (fitted ? name : [])),
    };
  });
}

/** What went wrong for the job as a whole, rather than with one of its files. */
export function sharedFailure(job: Job): string | undefined {
  const failed = Object.entries(job.studies).filter(([, { status }]) => status === "failed");
  return (
    job.error ?? (failed.map(([name, { reason }]) => `Training ${name} failed: ${reason}`).join("\n") || undefined)
  );
}

function statusOf(job: Job, run: RunRecord): Run["status"] {
  if (job.state === "running") return "running";
  return run.outcome === "unchanged" ? "unchanged" : "succeeded";
}
