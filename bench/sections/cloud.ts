import {
  type CloudEstimate,
  estimateInCloud,
  MAP_STAGES,
  PRICES,
  type Workload,
} from "../../lib/pipeline/jobs/cost.ts";
import type { Stage } from "../../lib/pipeline/jobs/job.ts";
import type { Usage } from "../../lib/pipeline/jobs/usage.ts";
import { MAX_RANGES } from "../../lib/pipeline/resources.ts";
import type { Bench, JobResult, Section } from "../bench.ts";
import { size, table } from "../markdown.ts";
import { largeRun } from "./growth.ts";

const GIGABYTES = [9, 90];
const CONCURRENCIES = [10, 40];
/** The other stages read a few small documents, or wait for Athena, whatever the size of the file. */
const GROWING_STAGES: Stage[] = [...MAP_STAGES, "plan", "deduplicate", "train"];
/** CloudWatch charges an alarm for each metric that it watches, and the stack's alarms watch four. */
const ALARM_METRICS = 4;

export const cloud: Section = {
  title: "Time and cost on AWS (an estimate)",
  async run(bench: Bench): Promise<string> {
    const megabytes = bench.megabytes(9000);
    const { output: job } = await largeRun(bench);
    const factorFor = (gigabytes: number): number => (1000 * gigabytes) / megabytes;
    const runs = GIGABYTES.flatMap((gigabytes) =>
      CONCURRENCIES.map((concurrency) => {
        const { minutes, dollars, dollarsByService } = estimateInCloud(scaled(job, factorFor(gigabytes)), concurrency);
        const { lambda, stepFunctions, s3, athena, fargate } = dollarsByService;
        const costs = [dollars, lambda, stepFunctions, s3, athena, fargate].map((cost) => `$${cost.toFixed(3)}`);
        return [`${gigabytes} GB`, `${concurrency}`, minutes.toFixed(1), ...costs];
      }),
    );
    const atRest = [0, ...GIGABYTES].map((gigabytes) => {
      const stored = job.storedBytes * factorFor(gigabytes);
      const dollars = (stored / 2 ** 30) * PRICES.s3GbMonth + ALARM_METRICS * PRICES.alarmMonth;
      return [gigabytes === 0 ? "Nothing" : `${gigabytes} GB`, size(stored), `$${dollars.toFixed(2)}`];
    });
    return [
      `Estimated from the usage that the default run recorded on ${size(megabytes * 1e6)}. Nothing here was run on AWS.`,
      table(["Upload", "Concurrency", "Minutes", "Cost", "Lambda", "Step Functions", "S3", "Athena", "Fargate"], runs),
      table(["Uploaded", "Stored, with the upload", "A month at rest"], atRest),
    ].join("\n\n");
  },
};

export async function cloudEstimate(bench: Bench, gigabytes: number, concurrency: number): Promise<CloudEstimate> {
  const { output: job } = await largeRun(bench);
  return estimateInCloud(scaled(job, (1000 * gigabytes) / bench.megabytes(9000)), concurrency);
}

/** The usage of a file that is `factor` times as large. Past the limit on ranges, the ranges grow instead. */
function scaled({ usage, run }: JobResult, factor: number): Workload {
  const stages = (Object.entries(usage) as [Stage, Usage][]).map(([stage, used]) => {
    if (!GROWING_STAGES.includes(stage)) return [stage, used];
    const tasks = MAP_STAGES.includes(stage) ? Math.min(MAX_RANGES, Math.ceil(used.tasks * factor)) : used.tasks;
    const grown: Usage = {
      tasks,
      seconds: used.seconds * factor,
      reads: used.reads * factor,
      writes: (used.writes * tasks) / used.tasks,
      waits: (used.waits ?? 0) * factor,
      bytesRead: used.bytesRead * factor,
      bytesWritten: used.bytesWritten * factor,
      queries: used.queries,
    };
    return [stage, grown];
  });
  return { usage: Object.fromEntries(stages), rows: run.rows.kept * factor, measuredOn: "laptop" };
}
