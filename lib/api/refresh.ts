import { sharedFailure } from "../pipeline/jobs/runs.ts";
import { submitTraining } from "../pipeline/jobs/submit.ts";
import { studyNames } from "../studies/index.ts";
import type { Call } from "./calls.ts";
import { TrainingError } from "./errors.ts";
import { followOwn } from "./follow.ts";

/** Brings these studies, the analyses and the report up to date. `done` is what stands even if that fails. */
export async function refresh(call: Call, names: readonly string[], done: string): Promise<void> {
  const studies = (await studyNames(call.lake.buckets)).filter((study) => names.includes(study));
  const [job] = await followOwn(call, [await submitTraining(call.lake, { studies })]);
  const failure = sharedFailure(job);
  if (failure)
    throw new TrainingError(`${done}, but the models or the report were not brought up to date.\n${failure}`);
}
