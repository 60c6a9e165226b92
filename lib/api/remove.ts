import { readModelPointers } from "../lake/model-pointers.ts";
import { sharedFailure } from "../pipeline/jobs/runs.ts";
import { submitTraining } from "../pipeline/jobs/submit.ts";
import { removeSource } from "../pipeline/remove.ts";
import { STUDY_NAMES } from "../studies/index.ts";
import { check, checkOptions, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { TrainingError } from "./errors.ts";
import { followOwn } from "./follow.ts";
import type { CallOptions, Removal } from "./types.ts";

export async function remove(call: Call, name: string, options: CallOptions): Promise<Removal> {
  check("The source", name, TEXT);
  checkOptions(options, {});
  call.signal.throwIfAborted();
  const { source, rows } = await removeSource(call.lake, name);
  call.emit({ type: "removed", source, rows });
  // The models, the kept analyses and the report still speak of its rows.
  const { current } = await readModelPointers(call.lake.buckets);
  const studies = STUDY_NAMES.filter((study) => study in current);
  const [job] = await followOwn(call, [await submitTraining(call.lake, { studies })]);
  const failure = sharedFailure(job);
  if (failure)
    throw new TrainingError(
      `${source} is removed, but the models or the report were not brought up to date.\n${failure}`,
    );
  return { source, rows };
}
