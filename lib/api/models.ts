import { InputError, UsageError } from "../errors.ts";
import {
  definitionOf,
  type ModelPointer,
  readModelPointers,
  switchModel,
  updateModelPointers,
} from "../lake/model-pointers.ts";
import { syncCatalog } from "../lake/snapshot.ts";
import { MODEL_TABLES } from "../pipeline/tables.ts";
import { deleteHistory } from "../studies/history.ts";
import { findStudy, studyNames } from "../studies/index.ts";
import { modelDamage, readCard, storedModel } from "../studies/model-store.ts";
import type { ModelCard } from "../studies/study.ts";
import { quoted } from "../text/shorten.ts";
import { BOOLEAN, check, checkOptions, NAME } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { refresh } from "./refresh.ts";
import type { ModelList, ModelsOptions, ModelVersion } from "./types.ts";

/** Without a name, each study's current model. With one, that study's versions, after any change that was asked for. */
export async function models(call: Call, name: string | undefined, options: ModelsOptions): Promise<ModelList> {
  checkOptions(options, { use: NAME, remove: BOOLEAN });
  const { use, remove = false } = options;
  const { buckets } = call.lake;
  if (use !== undefined && remove) throw new UsageError("Give --use or --remove, not both.");
  if (name === undefined) {
    if (use !== undefined || remove) throw new UsageError("--use and --remove go with a model's name.");
    const [{ current, own = {} }, names] = await Promise.all([readModelPointers(buckets), studyNames(buckets)]);
    for (const study of Object.keys(own).filter((study) => !current[study])) {
      call.warn(`${study} is defined, and has no model now. To see why: songlake train ${study}${call.lakeFlag}`);
    }
    const versions = names.flatMap((study) => current[study]?.version ?? []);
    return {
      models: await Promise.all(
        versions.map(async (version) => versionOf((await storedModel(buckets, version)).card, true)),
      ),
    };
  }
  check("The model's name", name, NAME);
  await findStudy(buckets, name);
  if (use !== undefined) await makeCurrent(call, name, use);
  if (remove) await removeOwn(call, name);
  const cards = await Promise.all((await versionsOf(call, name)).map(({ version }) => readCard(buckets, version)));
  const { current } = await readModelPointers(buckets);
  return {
    models: cards
      .flatMap((card) => (card ? versionOf(card, card.version === current[name]?.version) : []))
      .sort((a, b) => b.trainedAt.localeCompare(a.trainedAt)),
  };
}

function versionOf(card: ModelCard, current: boolean): ModelVersion {
  const { study, version, trainedAt, fittedAs, definition, settings, inputs, rows, warnings } = card;
  const selected = card.models.find((model) => model.selected);
  const { settings: _, rows: __, ...defined } = definition ?? {};
  return {
    study,
    version,
    current,
    trainedAt,
    ...(fittedAs && { fittedAs }),
    ...defined,
    settings,
    inputs,
    rows,
    model: selected?.name ?? null,
    metrics: selected?.metrics ?? {},
    ...(selected?.headline && { headline: selected.headline }),
    ...(warnings && { warnings }),
  };
}

/** One that learnt from a removed source is only waiting to be deleted. */
async function versionsOf({ lake }: Call, study: string): Promise<{ version: string; pointer?: ModelPointer }[]> {
  const { current, earlier } = await readModelPointers(lake.buckets);
  const standing = current[study] ? [{ version: current[study].version, pointer: current[study] }] : [];
  return [...standing, ...earlier.filter((model) => model.study === study && !model.isRemoved)];
}

async function makeCurrent(call: Call, study: string, wanted: string): Promise<void> {
  const { buckets } = call.lake;
  const versions = await versionsOf(call, study);
  const found = versions.filter(({ version }) => version === wanted || version.endsWith(`-${wanted}`));
  if (found.length !== 1) {
    const kept = versions.map(({ version }) => `\n  ${version}`).join("") || " none";
    throw new InputError(`${study} has no version ${quoted(wanted)}. It has:${kept}`);
  }
  const [{ version, pointer }] = found;
  if (!pointer)
    throw new InputError(`${version} was replaced by the first release, which kept too little to bring it back.`);
  const damage = await modelDamage(buckets, pointer);
  if (damage) throw new InputError(`${version} cannot be made current: ${damage}.`);
  const { definition } = (await storedModel(buckets, version)).card;
  await updateModelPointers(buckets, (pointers) => {
    if (pointers.current[study]?.version === version) return undefined;
    if (!pointers.earlier.some((model) => model.version === version))
      throw new InputError(`${version} has just been deleted.`);
    switchModel(pointers, study, pointer);
    return definition ? { ...pointers, own: { ...pointers.own, [study]: definition } } : pointers;
  });
  await syncCatalog(call.lake, MODEL_TABLES);
  await refresh(call, [], `${version} is current`);
}

async function removeOwn(call: Call, study: string): Promise<void> {
  const { buckets } = call.lake;
  await updateModelPointers(buckets, (pointers) => {
    if (!definitionOf(pointers, study)) {
      throw new UsageError(
        `${study} is built in, and cannot be removed. To stop training it, see: songlake settings --help`,
      );
    }
    switchModel(pointers, study, undefined);
    for (const model of pointers.earlier) if (model.study === study) model.isRemoved = true;
    delete pointers.own?.[study];
    return pointers;
  });
  await syncCatalog(call.lake, MODEL_TABLES);
  await deleteHistory(buckets, study);
  await refresh(call, [], `${study} is removed`);
}
