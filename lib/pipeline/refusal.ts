import { InputError } from "../errors.ts";
import { NAME_LENGTH, shorten } from "../text/shorten.ts";

/** Puts the source's name before a complaint about its data. The layers below do not know it. */
export function blame(source: string, error: unknown): unknown {
  return error instanceof InputError
    ? new InputError(`${shorten(source, NAME_LENGTH)}: ${error.message}`, { cause: error })
    : error;
}

export async function blaming<T>(source: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw blame(source, error);
  }
}

/** Bad data refuses one file and lets the others of an archive go on. Any other error is for the state machine to retry. */
export async function orRefusal<T>(work: () => Promise<T>): Promise<T | { error: string }> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
}
