import { InputError } from "../errors.ts";
import { sharedFailure } from "../pipeline/jobs/runs.ts";
import { submitTraining } from "../pipeline/jobs/submit.ts";
import { loadStudy } from "../studies/index.ts";
import { storedModel } from "../studies/model-store.ts";
import { parseSettings } from "../studies/settings.ts";
import { check, checkOptions, objectOf, SETTING, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { TrainingError } from "./errors.ts";
import { followOwn } from "./follow.ts";
import type { TrainedModel, TrainOptions } from "./types.ts";

export async function train(call: Call, name: string, options: TrainOptions): Promise<TrainedModel> {
  check("The study", name, TEXT);
  checkOptions(options, { set: objectOf(SETTING) });
  const { lake } = call;
  const settings = Object.fromEntries(Object.entries(options.set ?? {}).map(([key, value]) => [key, String(value)]));
  parseSettings(await loadStudy(name), { ...(await lake.settings()).studySettings[name], ...settings });
  call.signal.throwIfAborted();
  const [job] = await followOwn(call, [await submitTraining(lake, { studies: [name], settings })]);
  const failure = sharedFailure(job);
  if (failure) throw new TrainingError(failure);
  const { version, reason } = job.studies[name];
  if (!version) throw new InputError(`${name} cannot be trained: ${reason}`);
  const { details: _forTheReport, ...model } = (await storedModel(lake.buckets, version)).card;
  for (const warning of model.warnings ?? []) call.warn(`${name}: ${warning}`);
  return model;
}
