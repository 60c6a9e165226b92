import { readModelPointers } from "../lake/model-pointers.ts";
import { rollBackSource } from "../pipeline/rollback.ts";
import { check, checkOptions, NAME, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { refresh } from "./refresh.ts";
import type { Rollback, RollbackOptions } from "./types.ts";

export async function rollback(call: Call, name: string, options: RollbackOptions): Promise<Rollback> {
  check("The source", name, TEXT);
  checkOptions(options, { to: NAME });
  call.signal.throwIfAborted();
  const result = await rollBackSource(call.lake, name, options.to);
  call.emit({ type: "rolled-back", ...result });
  // A study may have lost its model to the version that has just been taken back.
  const { current, earlier } = await readModelPointers(call.lake.buckets);
  await refresh(
    call,
    [...Object.keys(current), ...earlier.map(({ study }) => study)],
    `${result.source} is rolled back`,
  );
  return result;
}
