import { readModelPointers } from "../lake/model-pointers.ts";
import { removeSource } from "../pipeline/remove.ts";
import { check, checkOptions, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { refresh } from "./refresh.ts";
import type { CallOptions, Removal } from "./types.ts";

export async function remove(call: Call, name: string, options: CallOptions): Promise<Removal> {
  check("The source", name, TEXT);
  checkOptions(options, {});
  call.signal.throwIfAborted();
  const { source, rows } = await removeSource(call.lake, name);
  call.emit({ type: "removed", source, rows });
  // The models, the kept analyses and the report still speak of its rows.
  const { current } = await readModelPointers(call.lake.buckets);
  await refresh(call, Object.keys(current), `${source} is removed`);
  return { source, rows };
}
