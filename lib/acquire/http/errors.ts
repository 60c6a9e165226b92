import { STATUS_CODES } from "node:http";

/*
 * These messages are shown to the user, so they hold nothing that a server wrote, which might echo a token, and of a
 * URL only the host.
 */

/** A fault that may pass, so that the request is worth repeating. */
export class TransientError extends Error {
  override readonly name: string = "TransientError";

  constructor(
    message: string,
    /** How long the server asked to be left alone. */
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** A fault that may pass, but only if the server is left alone: it answered 429, or named a time to come back. */
export class ThrottledError extends TransientError {
  override readonly name = "ThrottledError";
}

/** An answer that repeating the request would not change. */
export class StatusError extends Error {
  override readonly name = "StatusError";

  constructor(
    readonly host: string,
    readonly status: number,
  ) {
    super(describeStatus(host, status));
  }
}

/** The server wants proof that a person is asking. */
export class ChallengeError extends Error {
  override readonly name = "ChallengeError";

  constructor(host: string) {
    super(`${host} answered with a check for robots`);
  }
}

export function describeStatus(host: string, status: number): string {
  return `${host} answered ${status} ${STATUS_CODES[status] ?? ""}`.trim();
}

/** What a host answers for a route that it has retired. */
export const NOT_SERVED = [404, 405, 410];

export function hasStatus(error: unknown, ...statuses: number[]): error is StatusError {
  return error instanceof StatusError && statuses.includes(error.status);
}

const PASSING_FAULTS = new Map([
  ["ECONNREFUSED", "refused the connection"],
  ["ECONNRESET", "broke the connection"],
  ["ECONNABORTED", "broke the connection"],
  ["EPIPE", "broke the connection"],
  ["ERR_STREAM_PREMATURE_CLOSE", "broke the connection"],
  ["ETIMEDOUT", "did not answer"],
  ["ENOTFOUND", "could not be found"],
  ["EAI_AGAIN", "could not be found"],
  ["EHOSTUNREACH", "could not be reached"],
  ["ENETUNREACH", "could not be reached"],
  ["ENETDOWN", "could not be reached"],
  ["EADDRNOTAVAIL", "could not be reached"],
]);

/** Puts a socket's error into words. Any that is not known to pass, such as a bad certificate, is final. */
export function connectionError(host: string, error: unknown): Error {
  if (error instanceof TransientError) return error;
  const code = error instanceof Error && "code" in error ? String(error.code) : "no error code";
  const fault = PASSING_FAULTS.get(code);
  return fault ? new TransientError(`${host} ${fault}`) : new Error(`the connection to ${host} failed (${code})`);
}
