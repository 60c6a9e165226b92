/** The data is at fault, so trying again cannot help. The state machine knows this error by its name. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** Something that the lake stored is missing or cut. The message says what, and how to mend it. */
export class DamageError extends InputError {}

/** The command line, a call's arguments or a setting is at fault: exit status 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** AWS cannot be reached as the user has set things up. The message is one sentence that says what to change. */
export class ConnectionError extends Error {
  override readonly name = "ConnectionError";
}

export function messageOf(error: unknown): string {
  if (hasCode(error, "ENOSPC", "EDQUOT")) return "The disk is full (no space left on device).";
  return error instanceof Error ? error.message : String(error);
}

/** True for a system error with one of these codes, such as `ENOENT`. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && "code" in error && codes.includes(String(error.code));
}
