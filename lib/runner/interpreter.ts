import { StateMachine } from "aws-local-stepfunctions";
import { defineStateMachine, type State, taskStates } from "../../stepfunctions/definition.ts";
import { messageOf } from "../errors.ts";
import type { ExecutionInput, ExecutionStatus } from "../lake/lake.ts";
import type { TaskName } from "./handlers.ts";
import type { AbortableInvoke } from "./pool.ts";

export interface InterpreterOptions {
  invoke: AbortableInvoke;
  concurrency: number;
  /** Replaces the pauses of Wait states, which are sized for Step Functions' history limit. */
  waitMs: number;
  /** Replaces the pauses between retries. */
  retryMs?: number;
  /** Stops the execution, which then ends as soon as its tasks have. */
  signal?: AbortSignal;
}

type Json = Parameters<StateMachine["run"]>[0];
type RunTaskInput = { Overrides: { ContainerOverrides: [{ Environment: [{ Value: string }] }] } };

const FUNCTION_ARN = "arn:aws:lambda:local:000000000000:function:";
const PAYLOAD_LIMIT_BYTES = 256 * 1024;
/** A task's clock also runs while it waits for a free worker, and a laptop may sleep. */
const TEN_DAYS = 864_000;

// The interpreter needs this, and Node 20 lacks it.
(Promise as { withResolvers?: unknown }).withResolvers ??= () => {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
};

/** Runs the deployed definition to its end. */
export async function interpret(input: ExecutionInput, options: InterpreterOptions): Promise<ExecutionStatus> {
  const definition = defineStateMachine({
    partition: "aws",
    functionArn: (task) => FUNCTION_ARN + task,
    trainingTask: {},
    concurrency: options.concurrency,
    timeouts: { lambda: TEN_DAYS, training: TEN_DAYS, execution: TEN_DAYS },
  });
  const perTask = <T>(value: (state: State) => T): Record<string, T> =>
    Object.fromEntries(taskStates(definition).map(([name, state]) => [name, value(state)]));
  const waits = Object.keys(definition.States).filter((name) => definition.States[name].Type === "Wait");
  const { retryMs, signal } = options;
  const tasks: Promise<Json>[] = [];
  const start = (state: State, event: Json): Promise<Json> => {
    const task = runTask(state, event, options);
    tasks.push(task);
    return task;
  };
  const machine = new StateMachine(definition as never, { validationOptions: { noValidate: true } });
  const { result, abort } = machine.run(
    { ...input },
    {
      overrides: {
        taskResourceLocalHandlers: perTask((state) => (event: Json) => start(state, event)),
        waitTimeOverrides: Object.fromEntries(waits.map((name) => [name, options.waitMs])),
        retryIntervalOverrides: retryMs === undefined ? undefined : perTask(() => retryMs),
      },
    },
  );
  signal?.addEventListener("abort", abort);
  try {
    await result;
    // The listener holds the execution's whole history. After a failure it stays, for the tasks that a Map has left.
    signal?.removeEventListener("abort", abort);
    return { state: "succeeded" };
  } catch (error) {
    if (!signal?.aborted) return { state: "failed", cause: causeOf(error) };
    // The end of an execution frees its training lease, so none of its tasks may outlive it.
    await Promise.allSettled(tasks);
    return { state: "failed", cause: "The execution was stopped." };
  }
}

async function runTask({ Resource = "" }: State, event: Json, { invoke, signal }: InterpreterOptions): Promise<Json> {
  signal?.throwIfAborted();
  const result = Resource.startsWith(FUNCTION_ARN)
    ? await invoke(Resource.slice(FUNCTION_ARN.length) as TaskName, event, signal)
    : await invoke(
        "train",
        { job: (event as RunTaskInput).Overrides.ContainerOverrides[0].Environment[0].Value },
        signal,
      );
  // The interpreter ignores this limit, and Step Functions does not.
  const payload = JSON.stringify(result);
  if (Buffer.byteLength(payload) > PAYLOAD_LIMIT_BYTES) throw new Error(`${Resource} returned more than 256 KiB.`);
  return JSON.parse(payload);
}

/** The interpreter wraps an error once for the execution and once more for a Map. */
function causeOf(error: unknown): string {
  if (error instanceof Error && error.name === "ExecutionError") return causeOf(error.cause);
  return messageOf(error);
}
