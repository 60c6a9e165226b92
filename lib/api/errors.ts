import type { Run } from "./types.ts";

export { ConnectionError, InputError, UsageError } from "../errors.ts";

/** A run failed, or an input was not landed after others had been. In that case `cause` says why. */
export class RunError extends Error {
  override readonly name = "RunError";

  constructor(
    message: string,
    /** Every run of the call, those that succeeded too. */
    readonly runs: Run[],
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** The job of `train`, `remove` or `rollback` failed. The previous models stay current. */
export class TrainingError extends Error {
  override readonly name = "TrainingError";
}

/** The call's signal was aborted. `cause` is the signal's reason. */
export class AbortError extends Error {
  override readonly name = "AbortError";
}
