import { messageOf } from "../errors.ts";
import type { Lake, LakeSettings } from "../lake/lake.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { contentOf, digest, type PublishedSource } from "../lake/manifest.ts";
import {
  createModelPointers,
  extendModel,
  type ModelPointer,
  pointAtModel,
  readModelPointers,
} from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import { findStudy, studyOfModel } from "./index.ts";
import {
  type FitRecord,
  ModelWriter,
  modelDamage,
  newVersion,
  openModel,
  readCard,
  readSliceFile,
  type SliceRecord,
} from "./model-store.ts";
import type { Draft } from "./new-model.ts";
import { fitSourceOf, judgeFit, type Verdict } from "./refit.ts";
import { RESULT_TABLES } from "./result-tables.ts";
import { parseSettings } from "./settings.ts";
import { KEYS_FILE, planSlices } from "./slices.ts";
import {
  type ModelCard,
  NotEnoughData,
  type Study,
  type StudyOutcome,
  type StudyResult,
  type TrainingRequest,
} from "./study.ts";

type TrainingLake = Pick<Lake, "buckets" | "settings" | "sql" | "catalog">;
type Request = Omit<TrainingRequest, "studies">;

/**
 * Brings one study up to date or, given `settings`, trains it afresh with them. A new model goes to `complete`. It
 * reports a failure, not throws it.
 */
export async function trainStudy<Completed>(
  lake: TrainingLake,
  data: LakeData,
  name: string,
  request: Request,
  complete: (draft: Draft) => Promise<Completed>,
): Promise<StudyOutcome | Completed> {
  try {
    const { definition } = request;
    const study = await (definition ? studyOfModel({ study: name, definition }) : findStudy(lake.buckets, name));
    const drafted = await draftIfDue(lake, data, study, request);
    return "card" in drafted ? await complete(drafted) : drafted;
  } catch (error) {
    if (!(error instanceof NotEnoughData)) return { status: "failed", reason: messageOf(error) };
    // The rows that its model was trained on are gone, and the model must not go on naming them.
    if (!request.settings) await pointAtModel(lake.buckets, name, undefined);
    return { status: "skipped", reason: error.message };
  }
}

async function draftIfDue(
  lake: TrainingLake,
  data: LakeData,
  study: Study,
  { settings: overrides, apply }: Request,
): Promise<Draft | StudyOutcome> {
  const { buckets } = lake;
  const lacking = study.inputs.filter((kind) => !data.sources.some((source) => source.kind === kind));
  if (lacking.length > (study.anyInput ? study.inputs.length - 1 : 0))
    throw new NotEnoughData(`the lake has no ${lacking.join(" and no ")}`);
  const lakeSettings = await lake.settings();
  const fingerprint = modelFingerprint(study, lakeSettings, data.sources);
  const standing = await newestWholeModel(buckets, study.name);
  const pass = !study.pass?.onRequest || apply || standing?.slices ? study.pass : undefined;
  const mayStand = !overrides && standing?.isCurrent;
  const isUpToDate = mayStand && standing.fingerprint === fingerprint;
  if (isUpToDate && (!pass?.onRequest || standing.slices)) return { status: "unchanged", version: standing.version };

  const before = standing && (await readCard(buckets, standing.version));
  const given = { ...(study.definition?.settings ?? lakeSettings.studySettings[study.name]), ...overrides };
  const settings = parseSettings(study, given) as Record<string, unknown>;
  const inputs = inputsOf(study, data.sources);
  const earlierFit = before && standing && (before.fit ?? (isUpToDate ? releasedFit(before, standing) : undefined));
  let verdict: Verdict = { refits: !isUpToDate };
  if (!isUpToDate && mayStand && earlierFit && isComparable(before, study, settings)) {
    verdict = judgeFit(earlierFit, inputs, study.refit?.(settings, data));
  }
  const kept = !verdict.refits && before && earlierFit ? { card: before, fit: earlierFit } : undefined;
  if (kept && standing && !pass) {
    await extendModel(buckets, study.name, { ...standing, fingerprint });
    return { status: "unchanged", version: standing.version, fitted: false, note: verdict.reason };
  }

  await createModelPointers(buckets);
  const output = new ModelWriter(buckets, newVersion(study.name));
  let result: StudyResult;
  let fit: FitRecord;
  if (kept) {
    await output.copy(kept.card.version, kept.fit);
    [result, fit] = [kept.fit.result ?? resultOf(kept.card), kept.fit];
  } else {
    result = await study.train({ data, output, lake, current: before && openModel(buckets, before) }, settings);
    fit = {
      version: output.folder,
      rows: result.rows,
      sources: inputs.map(fitSourceOf),
      files: output.files,
      parts: output.parts,
      ...(study.pass?.gather && { result }),
    };
  }
  const card: ModelCard = {
    study: study.name,
    version: output.folder,
    revision: study.revision,
    trainedAt: new Date().toISOString(),
    ...(kept && { fittedAs: fit.version }),
    settings: kept?.card.settings ?? settings,
    inputs: inputs.map(({ name, run, rows }) => ({ source: name, run, rows: rows.kept })),
    ...(study.definition && { definition: study.definition }),
    ...result,
  };
  const earlier = {
    slices: kept?.card.slices ?? [],
    keysOf: (slice: SliceRecord) => readSliceFile(buckets, slice, KEYS_FILE),
  };
  const slices = pass && (await planSlices(pass, data, earlier, lakeSettings.sliceRows));
  return { card, fit, fingerprint, isAsked: Boolean(overrides), reason: verdict.reason, slices };
}

/** The fit of a model that a release stored. Its sources are unknown, so the next change refits it. */
function releasedFit(
  card: ModelCard & { files?: Record<string, number> },
  { parts = {} }: ModelPointer,
): FitRecord | undefined {
  const own = Object.entries(parts).filter(([table]) => !RESULT_TABLES.some(({ name }) => name === table));
  return (
    card.files && { version: card.version, rows: 0, sources: [], files: card.files, parts: Object.fromEntries(own) }
  );
}

function resultOf({ rows, models, facts, warnings, details }: StudyResult): StudyResult {
  return { rows, models, facts, warnings, details };
}

/** The fingerprint that a stored model has if it is up to date, by its own revision: a newer method does not make it stale. */
export async function expectedFingerprint(
  buckets: Buckets,
  { study, version }: { study: string; version: string },
  settings: LakeSettings,
  sources: readonly PublishedSource[],
): Promise<string> {
  const revision = (await readCard(buckets, version))?.revision ?? 0;
  return modelFingerprint({ ...(await findStudy(buckets, study)), revision }, settings, sources);
}

/** What a model that is up to date has. Overrides are left out, so that one trained with them stands until its inputs change. */
function modelFingerprint(study: Study, settings: LakeSettings, sources: readonly PublishedSource[]): string {
  const contents = inputsOf(study, sources).map(contentOf);
  if (study.definition) return digest(study.revision, study.definition, contents);
  return digest(study.revision, Object.entries(settings.studySettings[study.name] ?? {}).sort(), contents);
}

function inputsOf(study: Study, sources: readonly PublishedSource[]): PublishedSource[] {
  return sources.filter(({ kind, table }) =>
    kind ? study.inputs.includes(kind) : table && study.ownTables?.includes(table.name),
  );
}

/** The study's current model or, if that is damaged or gone, the last one before it that is not. */
async function newestWholeModel(
  buckets: Buckets,
  study: string,
): Promise<(ModelPointer & { isCurrent: boolean }) | undefined> {
  const { current, earlier } = await readModelPointers(buckets);
  for (const pointer of [current[study], ...earlier.map((model) => model.study === study && model.pointer)]) {
    if (pointer && !(await modelDamage(buckets, pointer))) return { ...pointer, isCurrent: pointer === current[study] };
  }
  return undefined;
}

function isComparable(card: ModelCard, study: Study, settings: unknown): boolean {
  const made = digest(card.revision, card.settings, card.definition);
  return made === digest(study.revision, settings, study.definition);
}
