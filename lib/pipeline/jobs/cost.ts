import { LAMBDA_TASKS, TRAINING_TASK } from "../resources.ts";
import type { Job, Stage } from "./job.ts";
import { sumUsage, type Usage } from "./usage.ts";

/** In dollars, for us-east-1 and arm64, without the free tier. */
export const PRICES = {
  lambdaGbSecond: 0.0000133334,
  lambdaRequest: 0.2e-6,
  stateTransition: 0.025e-3,
  s3Write: 0.005e-3,
  s3Read: 0.0004e-3,
  s3GbMonth: 0.023,
  athenaTb: 5,
  fargateVcpuHour: 0.03238,
  fargateGbHour: 0.00356,
  alarmMonth: 0.1,
};

/** How a laptop's measurements are carried over to AWS. None of these was measured there. */
const ASSUMPTIONS = {
  coreSlowdown: 2,
  s3BytesPerSecond: 75e6,
  s3RequestSeconds: 0.03,
  fargateStartSeconds: 60,
  athenaSeconds: 20,
  athenaBytesPerRow: 10,
};

const ATHENA_LEAST_BYTES = 10e6;
const FARGATE_LEAST_SECONDS = 60;
/** The Choice, Map and end states of one execution. */
const OTHER_TRANSITIONS = 8;
export const MAP_STAGES: Stage[] = ["clean", "extract", "apply", "gather"];

export interface Workload {
  usage: Job["usage"];
  rows: number;
  /** Times measured on AWS already include its cores and its network. */
  measuredOn: "laptop" | "aws";
}

export interface CloudEstimate {
  minutes: number;
  dollars: number;
  dollarsByService: Record<"lambda" | "stepFunctions" | "s3" | "athena" | "fargate", number>;
}

/** What a job takes and costs on AWS, estimated from the usage that it recorded. */
export function estimateInCloud(workload: Workload, concurrency: number): CloudEstimate {
  let seconds = 0;
  let lambda = 0;
  let fargate = 0;
  for (const [stage, usage] of Object.entries(workload.usage) as [Stage, Usage][]) {
    const busy = workload.measuredOn === "aws" ? usage.seconds : secondsInCloud(stage, usage);
    if (stage === "train") {
      const hourly =
        TRAINING_TASK.vCpus * PRICES.fargateVcpuHour + (TRAINING_TASK.memoryMb / 1024) * PRICES.fargateGbHour;
      seconds += ASSUMPTIONS.fargateStartSeconds + busy;
      fargate += (Math.max(FARGATE_LEAST_SECONDS, ASSUMPTIONS.fargateStartSeconds + busy) / 3600) * hourly;
    } else {
      const gigabytes = LAMBDA_TASKS[stage === "wait" ? "claim-training" : stage] / 1024;
      const waves = MAP_STAGES.includes(stage) ? Math.ceil(usage.tasks / concurrency) : usage.tasks;
      seconds += (waves * busy) / usage.tasks;
      lambda += busy * gigabytes * PRICES.lambdaGbSecond + usage.tasks * PRICES.lambdaRequest;
    }
  }
  const total = sumUsage(Object.values(workload.usage));
  const bytesPerQuery = Math.max(ATHENA_LEAST_BYTES, workload.rows * ASSUMPTIONS.athenaBytesPerRow);
  const dollarsByService = {
    lambda,
    stepFunctions: (total.tasks + OTHER_TRANSITIONS) * PRICES.stateTransition,
    s3: total.writes * PRICES.s3Write + total.reads * PRICES.s3Read,
    athena: ((total.queries * bytesPerQuery) / 1e12) * PRICES.athenaTb,
    fargate,
  };
  const dollars = Object.values(dollarsByService).reduce((sum, part) => sum + part);
  return { minutes: seconds / 60, dollars, dollarsByService };
}

/** What tasks that a laptop ran would take on AWS, in all. */
export function secondsInCloud(stage: Stage, usage: Usage): number {
  const { seconds, bytesRead, bytesWritten, reads, writes, waits, queries } = usage;
  const network =
    (bytesRead + bytesWritten) / ASSUMPTIONS.s3BytesPerSecond +
    (waits || reads + writes) * ASSUMPTIONS.s3RequestSeconds;
  // The training task has a thread for each vCPU, and they wait side by side.
  const threads = stage === "train" ? TRAINING_TASK.vCpus : 1;
  return seconds * ASSUMPTIONS.coreSlowdown + network / threads + (queries > 0 ? ASSUMPTIONS.athenaSeconds : 0);
}
