import { type LambdaTask, TIMEOUTS, type Timeouts } from "../lib/pipeline/resources.ts";
import { LAMBDA_RETRIES, type Retrier, TRAINING_RETRIES } from "./retries.ts";

export interface Resources {
  partition: string;
  functionArn(task: LambdaTask): string;
  /** The parameters of `ecs:runTask`, but for its overrides. */
  trainingTask: Record<string, unknown>;
  trainingRetries?: Retrier[];
  /** How many ranges are worked on at once: at most 40. */
  concurrency: number;
  timeouts?: Timeouts;
}

export type State = { Type: string; Resource?: string; ItemProcessor?: Definition; [field: string]: unknown };

export interface Definition {
  StartAt: string;
  States: Record<string, State>;
  [field: string]: unknown;
}

export const TRAINING_CONTAINER = "train";

/** The environment variable that tells the training task its job. */
export const JOB_VARIABLE = "SONGLAKE_JOB";

/** In place of the task's own error: a Fail state may not raise a name that begins with "States.". */
const TRAINING_FAILED = "Songlake.TrainingFailed";

/**
 * The one definition, deployed to Step Functions and interpreted on a laptop. It keeps to JSONPath and the inline Map,
 * which both run alike. States pass only ids. A failure is recorded from the execution's status, which also covers
 * time-outs and stops. Only those of training are caught, and raised again once the report shows the rows that were published.
 */
export function defineStateMachine(resources: Resources): Definition {
  const { timeouts = TIMEOUTS } = resources;
  const invoke = (task: LambdaTask): State => ({
    Type: "Task",
    Resource: resources.functionArn(task),
    TimeoutSeconds: timeouts.lambda,
    Retry: LAMBDA_RETRIES,
  });
  const step = (task: LambdaTask, resultPath: string | null, next: string): State => ({
    ...invoke(task),
    Parameters: { "job.$": "$.job" },
    ResultPath: resultPath,
    Next: next,
  });
  const each = (itemsPath: string, states: Record<string, State>, next: string): State => ({
    Type: "Map",
    ItemsPath: itemsPath,
    MaxConcurrency: resources.concurrency,
    ItemProcessor: { ProcessorConfig: { Mode: "INLINE" }, StartAt: Object.keys(states)[0], States: states },
    ResultPath: null,
    Next: next,
  });
  const eachRange = (name: string, task: LambdaTask, next: string): State =>
    each("$.ranges", { [name]: { ...invoke(task), End: true } }, next);
  const afterFailure = (next: string): object[] => [
    { ErrorEquals: ["States.ALL"], ResultPath: "$.trainingFailure", Next: next },
  ];

  return {
    Comment: "Songlake: from an upload to tables, models and a report.",
    TimeoutSeconds: timeouts.execution,
    StartAt: "Unpack",
    States: {
      Unpack: step("unpack", null, "Plan ranges"),
      "Plan ranges": step("plan", "$.ranges", "Clean"),
      Clean: eachRange("Clean a range", "clean", "Drop duplicates"),
      "Drop duplicates": step("deduplicate", "$.ranges", "Extract features"),
      "Extract features": eachRange("Extract from a range", "extract", "Publish"),
      Publish: step("publish", null, "Claim training"),
      "Claim training": step("claim-training", "$.claim", "Whose turn?"),
      "Whose turn?": {
        Type: "Choice",
        Choices: [
          { Variable: "$.claim.next", StringEquals: "wait", Next: "Wait for others" },
          { Variable: "$.claim.next", StringEquals: "finish", Next: "Finish" },
          { Variable: "$.claim.train", BooleanEquals: true, Next: "Train" },
        ],
        Default: "Summarise",
      },
      "Wait for others": { Type: "Wait", SecondsPath: "$.claim.seconds", Next: "Claim training" },
      Train: {
        Type: "Task",
        Resource: `arn:${resources.partition}:states:::ecs:runTask.sync`,
        Parameters: {
          ...resources.trainingTask,
          Overrides: {
            ContainerOverrides: [
              { Name: TRAINING_CONTAINER, Environment: [{ Name: JOB_VARIABLE, "Value.$": "$.job" }] },
            ],
          },
        },
        TimeoutSeconds: timeouts.training,
        Retry: resources.trainingRetries ?? TRAINING_RETRIES,
        Catch: afterFailure("Share out slices"),
        ResultPath: null,
        Next: "Share out slices",
      },
      "Share out slices": { ...step("share", "$.shards", "Apply"), Catch: afterFailure("Summarise") },
      Apply: each(
        "$.shards.apply",
        {
          "Apply to a shard": {
            ...invoke("apply"),
            // Gather fails the studies whose slices are missing, and the others go on.
            Catch: [{ ErrorEquals: ["States.ALL"], ResultPath: null, Next: "Leave the shard" }],
            End: true,
          },
          "Leave the shard": { Type: "Succeed" },
        },
        "Gather",
      ),
      Gather: {
        ...each("$.shards.gather", { "Gather a shard": { ...invoke("gather"), End: true } }, "Summarise"),
        Catch: afterFailure("Summarise"),
      },
      Summarise: step("summarise", null, "Report"),
      Report: step("report", null, "Did training fail?"),
      "Did training fail?": {
        Type: "Choice",
        Choices: [
          // The laptop's interpreter never matches `IsPresent: false`.
          { Not: { Variable: "$.trainingFailure", IsPresent: true }, Next: "Finish" },
          // A time-out has no cause to pass on.
          { Variable: "$.trainingFailure.Error", StringEquals: "States.Timeout", Next: "Training timed out" },
        ],
        Default: "Training failed",
      },
      "Training timed out": { Type: "Fail", Error: TRAINING_FAILED, Cause: "The training task timed out." },
      "Training failed": { Type: "Fail", Error: TRAINING_FAILED, CausePath: "$.trainingFailure.Cause" },
      Finish: step("finish", "$.outcome", "Did all go well?"),
      "Did all go well?": {
        Type: "Choice",
        Choices: [{ Variable: "$.outcome.failed", BooleanEquals: true, Next: "Failed" }],
        Default: "Done",
      },
      Failed: { Type: "Fail", Error: "Songlake.RunFailed", CausePath: "$.outcome.cause" },
      Done: { Type: "Succeed" },
    },
  };
}

/** Every Task state with its name, those inside a Map too. */
export function taskStates({ States }: Definition): [name: string, state: State][] {
  return Object.entries(States).flatMap(([name, state]): [string, State][] => {
    if (state.ItemProcessor) return taskStates(state.ItemProcessor);
    return state.Type === "Task" ? [[name, state]] : [];
  });
}
