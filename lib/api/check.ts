import { checkLake } from "../pipeline/check.ts";
import { checkOptions } from "./arguments.ts";
import type { Call } from "./calls.ts";
import type { CallOptions, Problem } from "./types.ts";

export async function check(call: Call, options: CallOptions): Promise<{ problems: Problem[] }> {
  checkOptions(options, {});
  const { problems, notes } = await checkLake(call.lake);
  call.signal.throwIfAborted();
  for (const note of notes) call.warn(note);
  return { problems };
}
