import { setTimeout as sleep } from "node:timers/promises";
import { ThrottledError, TransientError } from "./errors.ts";

const LONGEST_WAIT_MINUTES = 10;
const MINUTE_MS = 60_000;
const JITTER = 0.25;

export interface RetryPolicy {
  /** How many failures in a row end the matter. */
  attempts: number;
  backoffMs: number;
  /** Told of every wait, in a sentence. */
  notify(message: string): void;
  signal?: AbortSignal;
}

export async function withRetries<T>(policy: RetryPolicy, attempt: () => Promise<T>): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      await backOff(policy, error, failures);
    }
  }
}

/** Waits until another attempt is due after this many failures in a row, or throws if there is to be none. */
export async function backOff(policy: RetryPolicy, error: unknown, failures: number): Promise<void> {
  policy.signal?.throwIfAborted();
  if (!(error instanceof TransientError)) throw error;
  const minutes = error.retryAfterMs / MINUTE_MS;
  if (minutes > LONGEST_WAIT_MINUTES) {
    throw new ThrottledError(`${error.message} and asks for a pause of ${Math.ceil(minutes)} minutes`);
  }
  if (failures >= policy.attempts) {
    error.message += ` (tried ${failures} times)`;
    throw error;
  }
  const waitMs = Math.max(error.retryAfterMs, policy.backoffMs * 2 ** (failures - 1) * (1 + JITTER * Math.random()));
  policy.notify(`${error.message}; trying again in ${(waitMs / 1000).toFixed(1)} s.`);
  await sleep(waitMs, undefined, { signal: policy.signal });
}
