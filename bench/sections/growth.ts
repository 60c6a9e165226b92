import { STAGES } from "../../lib/pipeline/jobs/job.ts";
import { type Bench, type JobResult, MAIN_JOB, type Section } from "../bench.ts";
import { count, seconds, size, table } from "../markdown.ts";
import type { Measured } from "../measure.ts";

const MAP_STAGES = ["clean", "extract"];

export const growth: Section = {
  title: "Growth with the size of the file",
  async run(bench: Bench): Promise<string> {
    const jobs = new Map<number, Measured<JobResult>>();
    for (const megabytes of bench.options.megabytes ?? [100, 1000, 9000]) {
      jobs.set(megabytes, await bench.job(await bench.corpus(megabytes), MAIN_JOB));
    }
    return stageTable("Main job", jobs);
  },
};

export const allStudies: Section = {
  title: "The whole corpus with all studies",
  async run(bench: Bench): Promise<string> {
    const megabytes = bench.megabytes(9000);
    const job = await bench.job(await bench.corpus(megabytes), []);
    const studies = Object.entries(job.output.run.studies).map(([study, outcome]) => `\`${study}\` ${outcome}`);
    return `${stageTable("All studies", new Map([[megabytes, job]]))}\n\nStudies: ${studies.join(", ")}.`;
  },
};

function secondsInStages({ output }: Measured<JobResult>): number {
  return STAGES.reduce((sum, stage) => sum + (output.run.seconds[stage] ?? 0), 0);
}

/** A column for each size of corpus, in megabytes. */
function stageTable(title: string, jobs: Map<number, Measured<JobResult>>): string {
  const row = (label: string, cell: (job: Measured<JobResult>, megabytes: number) => string): string[] => [
    label,
    ...[...jobs].map(([megabytes, job]) => cell(job, megabytes)),
  ];
  const stageRows = STAGES.map((stage) =>
    row(`${stage} (${MAP_STAGES.includes(stage) ? "Map" : "serial"})`, (job) =>
      seconds(job.output.run.seconds[stage] ?? 0),
    ),
  );
  return table(
    row(title, (_, megabytes) => size(megabytes * 1e6)),
    [
      row("Rows", (job) => count(job.output.run.rows.kept)),
      row("Ranges", (job) => count(job.output.run.ranges)),
      row("Start, and landing the file", (job) => seconds(job.seconds - secondsInStages(job))),
      ...stageRows,
      row("Whole run", (job) => seconds(job.seconds)),
      row("Whole run, per GB", (job, megabytes) => seconds((1000 * job.seconds) / megabytes)),
      row("Peak memory", (job) => size(job.peakBytes)),
    ],
  );
}
