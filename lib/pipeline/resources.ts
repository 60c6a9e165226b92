/** The state machine's Lambda tasks, each with its code in `NAME/step.ts`, and their default memory in MB. */
export const LAMBDA_TASKS = {
  unpack: 1769,
  plan: 1769,
  clean: 2048,
  deduplicate: 3008,
  extract: 2048,
  publish: 512,
  "claim-training": 512,
  share: 512,
  apply: 2048,
  gather: 3008,
  summarise: 512,
  report: 1024,
  finish: 512,
} as const;

export type LambdaTask = keyof typeof LAMBDA_TASKS;

/** The functions that an event invokes, rather than the state machine, each with its code in `lambdas/NAME.ts`. */
export const TRIGGERED = ["start", "record-failure", "sweep"] as const;
export type TriggeredName = (typeof TRIGGERED)[number];
/** The function that CloudFormation invokes, where the user brings buckets. */
export const ADOPT_BUCKETS = "adopt-buckets";
export type FunctionName = LambdaTask | TriggeredName | typeof ADOPT_BUCKETS | "api";

/** The default size of the Fargate task. */
export const TRAINING_TASK = { vCpus: 2, memoryMb: 8192 } as const;

export interface Timeouts {
  lambda: number;
  training: number;
  execution: number;
}

const HOUR = 3600;

/** The longest that Lambda lets a call run. */
export const LAMBDA_SECONDS = 900;

/** In seconds. A task gets a minute more than Lambda's own limit, so that Lambda reports the time-out. */
export const TIMEOUTS: Timeouts = { lambda: LAMBDA_SECONDS + 60, training: 4 * HOUR, execution: 12 * HOUR };

export const DEFAULT_RANGE_BYTES = 32 * 1024 * 1024;

/** As many as keep an execution's history within 25,000 events even if every task uses all its retries. */
export const MAX_RANGES = 270;

/** The most items of the Maps that follow Train, for the same reason. With more slices than shards, each takes several. */
export const MAX_SHARDS = { apply: 40, gather: 4 } as const;

/** At this size a range is about 400 MB, which a worker still holds with room to spare. */
export const MAX_UPLOAD_BYTES = 110e9;

/** Ranges worked on at once. It leaves two of a new account's ten Lambda slots for everything else. */
export const DEFAULT_CONCURRENCY = 8;
