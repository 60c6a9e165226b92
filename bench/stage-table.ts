import { MAP_STAGES } from "../lib/pipeline/jobs/cost.ts";
import { STAGES } from "../lib/pipeline/jobs/job.ts";
import type { JobResult } from "./bench.ts";
import { count, seconds, size, table } from "./markdown.ts";
import type { Measured } from "./measure.ts";

type Job = Measured<JobResult>;

/** A column for each run, and a row for each stage. */
export function stageTable(
  title: string,
  jobs: [label: string, job: Job][],
  moreRows: Record<string, (job: Job, column: number) => string> = {},
): string {
  const row = (label: string, cell: (job: Job, column: number) => string): string[] => [
    label,
    ...jobs.map(([, job], column) => cell(job, column)),
  ];
  const stageRows = STAGES.map((stage) =>
    row(`${stage}${MAP_STAGES.includes(stage) ? " (Map)" : ""}`, (job) => seconds(job.output.run.seconds[stage] ?? 0)),
  );
  const stages = table(
    [title, ...jobs.map(([label]) => label)],
    [
      row("Rows", (job) => count(job.output.run.rows.kept)),
      row("Start, and landing the file", (job) => seconds(job.seconds - secondsInStages(job))),
      ...stageRows,
      row("Whole run", (job) => seconds(job.seconds)),
      row("CPU time", (job) => seconds(job.cpuSeconds)),
      row("Peak memory", (job) => size(job.peakBytes)),
      ...Object.entries(moreRows).map(([label, cell]) => row(label, cell)),
    ],
  );
  const outcomes = jobs.map(([label, job]) => `${label}: ${studiesOf(job)}.`);
  return `${stages}\n\n${outcomes.join(" ")}`;
}

function secondsInStages({ output }: Job): number {
  return STAGES.reduce((sum, stage) => sum + (output.run.seconds[stage] ?? 0), 0);
}

/** As "trained `genre`, `topics`; skipped `longevity`". */
function studiesOf({ output }: Job): string {
  const byStatus = new Map<string, string[]>();
  for (const [study, status] of Object.entries(output.run.studies))
    byStatus.set(status, [...(byStatus.get(status) ?? []), `\`${study}\``]);
  return [...byStatus].map(([status, studies]) => `${status} ${studies.join(", ")}`).join("; ");
}
