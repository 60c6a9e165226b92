import validate from "asl-validator";
import { describe, expect, it } from "vitest";
import { pauseAfter } from "../../lib/pipeline/claim-training/step.ts";
import { LAMBDA_TASKS, MAX_RANGES, MAX_SHARDS, MAX_UPLOAD_BYTES, TIMEOUTS } from "../../lib/pipeline/resources.ts";
import { defineStateMachine, type State, taskStates } from "../../stepfunctions/definition.ts";
import type { Retrier } from "../../stepfunctions/retries.ts";
import { testLake } from "../support/lake.ts";

const definition = defineStateMachine({
  partition: "aws",
  functionArn: (task) => `arn:aws:lambda:us-east-1:123456789012:function:${task}`,
  trainingTask: { Cluster: "cluster", TaskDefinition: "task", LaunchType: "FARGATE" },
  concurrency: 8,
});

const retriersOf = (state: State) => state.Retry as Retrier[];

/** Entered, scheduled, started, succeeded and exited, and all but the first and last again for each retry. */
function mostEvents(state: State): number {
  if (state.ItemProcessor) {
    const items = MAX_SHARDS[String(state.ItemsPath).replace("$.shards.", "")] ?? MAX_RANGES;
    return 4 + items * Object.values(state.ItemProcessor.States).reduce((sum, inner) => sum + mostEvents(inner), 2);
  }
  if (state.Type !== "Task") return 2;
  const perAttempt = state.Resource?.endsWith(".sync") ? 4 : 3;
  return 2 + perAttempt * (1 + retriersOf(state).reduce((sum, retrier) => sum + retrier.MaxAttempts, 0));
}

describe("the state machine", () => {
  it("is valid", () => {
    const { isValid, errorsText } = validate(definition as never, { checkArn: true, checkPaths: true });
    expect(isValid, errorsText()).toBe(true);
  });

  it("uses every Lambda task once", () => {
    const functions = taskStates(definition).flatMap(([, state]) => state.Resource?.split(":function:")[1] ?? []);
    expect(functions.sort()).toEqual(Object.keys(LAMBDA_TASKS).sort());
  });

  it("fails only with error names of its own, since those that begin with States. are reserved", () => {
    const failures = Object.values(definition.States).filter(({ Type }) => Type === "Fail");
    expect(new Set(failures.map((state) => state.Error))).toEqual(
      new Set(["Songlake.RunFailed", "Songlake.TrainingFailed"]),
    );
  });

  it("retries throttling with backoff and jitter, and bad data not at all", () => {
    for (const [, state] of taskStates(definition).filter(([name]) => name !== "Train")) {
      const firstFor = (error: string) =>
        retriersOf(state).find(({ ErrorEquals }) => ErrorEquals.includes(error) || ErrorEquals.includes("States.ALL"));
      expect(firstFor("InputError")?.MaxAttempts).toBe(0);
      for (const error of ["Lambda.TooManyRequestsException", "Sandbox.Timedout"]) {
        expect(firstFor(error)?.JitterStrategy).toBe("FULL");
        expect(firstFor(error)?.BackoffRate).toBeGreaterThan(1);
        expect(firstFor(error)?.MaxAttempts).toBeGreaterThanOrEqual(3);
      }
    }
  });

  it("stays within 25,000 history events with the most ranges, every retry used and the longest wait", () => {
    let polls = 0;
    for (let waited = 0; waited < TIMEOUTS.execution; waited += pauseAfter(waited)) polls++;
    const sum = (states: State[]) => states.reduce((events, state) => events + mostEvents(state), 0);
    const poll = sum(["Claim training", "Whose turn?", "Wait for others"].map((name) => definition.States[name]));
    expect(2 + sum(Object.values(definition.States)) + polls * poll).toBeLessThan(25_000);
  });

  it("never has more ranges than that, and their payloads stay far below 256 KiB", async () => {
    const sizes: number[] = [];
    const { run } = testLake({
      intercept: (invoke) => async (task, event) => {
        const result = await invoke(task, event);
        sizes.push(JSON.stringify([event, result]).length);
        return result;
      },
    });
    const rows = Array.from({ length: 2 * MAX_RANGES }, (_, row) => `Band ${row},Peru\n`);
    const { ranges, rows: counts } = await run(`${"long ".repeat(200)}.csv`, `name,country\n${rows.join("")}`, {
      rangeBytes: 1,
    });
    expect(counts.kept).toBe(rows.length);
    expect(ranges).toBeGreaterThan(MAX_RANGES * 0.9);
    expect(ranges).toBeLessThanOrEqual(MAX_RANGES);
    expect(Math.max(...sizes)).toBeLessThan(32 * 1024);
  });

  it("takes files of 100 GB", () => {
    expect(MAX_UPLOAD_BYTES).toBeGreaterThanOrEqual(100 * 1024 ** 3);
  });
});
