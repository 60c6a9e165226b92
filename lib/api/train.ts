import { InputError, UsageError } from "../errors.ts";
import { readManifest } from "../lake/manifest.ts";
import { definitionOf, type OwnDefinition, readModelPointers } from "../lake/model-pointers.ts";
import { sharedFailure } from "../pipeline/jobs/runs.ts";
import { submitTraining } from "../pipeline/jobs/submit.ts";
import { checkOwnName, findStudy, studyOfModel } from "../studies/index.ts";
import { storedModel } from "../studies/model-store.ts";
import { tryCondition } from "../studies/own/condition.ts";
import { defineOwn } from "../studies/own/definition.ts";
import { parseSettings } from "../studies/settings.ts";
import type { StoredModel, TrainingRequest } from "../studies/study.ts";
import { check, checkOptions, listOf, NAME, objectOf, SETTING, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { TrainingError } from "./errors.ts";
import { followOwn } from "./follow.ts";
import type { TrainedModel, TrainOptions } from "./types.ts";

export async function train(call: Call, name: string, options: TrainOptions): Promise<TrainedModel> {
  check("The study", name, TEXT);
  checkOptions(options, { set: objectOf(SETTING), label: NAME, from: NAME, where: TEXT, features: listOf(NAME) });
  const { lake } = call;
  const settings = Object.fromEntries(Object.entries(options.set ?? {}).map(([key, value]) => [key, String(value)]));
  const definition = await definitionFor(call, name, options, settings);
  const study = await (definition ? studyOfModel({ study: name, definition }) : findStudy(lake.buckets, name));
  parseSettings(study, definition?.settings ?? { ...(await lake.settings()).studySettings[name], ...settings });
  if (definition) await tryCondition(lake.sql, definition);
  const { details: _forTheReport, ...model } = (await runTraining(call, name, { settings, definition })).card;
  for (const warning of model.warnings ?? []) call.warn(`${name}: ${warning}`);
  return model;
}

/** Runs a job for one study, and gives the model that is then current. */
export async function runTraining(
  call: Call,
  name: string,
  request: Omit<TrainingRequest, "studies">,
): Promise<StoredModel> {
  call.signal.throwIfAborted();
  const [job] = await followOwn(call, [await submitTraining(call.lake, { studies: [name], ...request })]);
  const failure = sharedFailure(job);
  if (failure) throw new TrainingError(failure);
  const { version, reason } = job.studies[name];
  if (!version) throw new InputError(`${name} cannot be trained: ${reason}`);
  return storedModel(call.lake.buckets, version);
}

/** With a label, a new one. Without, the one that the lake has under this name, with these settings over its own. */
async function definitionFor(
  { lake }: Call,
  name: string,
  { label, from, where, features }: TrainOptions,
  settings: Record<string, string>,
): Promise<OwnDefinition | undefined> {
  if (label !== undefined) {
    checkOwnName(name);
    const { sources } = await readManifest(lake.buckets);
    return { ...defineOwn({ label, from, where, features }, sources), settings };
  }
  if ((from ?? where ?? features) !== undefined)
    throw new UsageError("--from, --where and --features go with --label.");
  const standing = definitionOf(await readModelPointers(lake.buckets), name);
  return standing && { ...standing, settings: { ...standing.settings, ...settings } };
}
