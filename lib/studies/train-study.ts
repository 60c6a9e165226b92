import { messageOf } from "../errors.ts";
import type { Lake, LakeSettings } from "../lake/lake.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { contentOf, digest, type PublishedSource } from "../lake/manifest.ts";
import {
  createModelPointers,
  type ModelPointer,
  pointAtModel,
  pointAtOwnModel,
  readModelPointers,
} from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import type { Table } from "../lake/table.ts";
import type { Columns, Row } from "../parquet/columns.ts";
import { writeSmallTable } from "../parquet/small-table.ts";
import { findStudy, studyOfModel } from "./index.ts";
import { ModelWriter, modelDamage, readCard, storedModel } from "./model-store.ts";
import { confusion, confusionRows, metricRows, modelMetrics } from "./result-tables.ts";
import { parseSettings } from "./settings.ts";
import {
  type ModelCard,
  NotEnoughData,
  type StoredModel,
  type Study,
  type StudyOutcome,
  type TrainingRequest,
} from "./study.ts";

type TrainingLake = Pick<Lake, "buckets" | "settings" | "sql" | "catalog">;

/** Brings one study up to date or, given `settings`, trains it afresh with them. It reports a failure, not throws it. */
export async function trainStudy(
  lake: TrainingLake,
  data: LakeData,
  name: string,
  { settings: overrides, definition }: Omit<TrainingRequest, "studies"> = {},
): Promise<StudyOutcome> {
  try {
    const study = await (definition ? studyOfModel({ study: name, definition }) : findStudy(lake.buckets, name));
    return await trainIfDue(lake, data, study, overrides);
  } catch (error) {
    if (!(error instanceof NotEnoughData)) return { status: "failed", reason: messageOf(error) };
    // The rows that its model was trained on are gone, and the model must not go on naming them.
    if (!overrides) await pointAtModel(lake.buckets, name, undefined);
    return { status: "skipped", reason: error.message };
  }
}

async function trainIfDue(
  lake: TrainingLake,
  data: LakeData,
  study: Study,
  overrides: Record<string, string> | undefined,
): Promise<StudyOutcome> {
  const lacking = study.inputs.filter((kind) => !data.sources.some((source) => source.kind === kind));
  if (lacking.length > (study.anyInput ? study.inputs.length - 1 : 0))
    throw new NotEnoughData(`the lake has no ${lacking.join(" and no ")}`);
  const lakeSettings = await lake.settings();
  const fingerprint = modelFingerprint(study, lakeSettings, data.sources);
  const standing = await newestWholeModel(lake.buckets, study.name);
  if (!overrides && standing?.isCurrent && standing.fingerprint === fingerprint) {
    return { status: "unchanged", version: standing.version };
  }

  const given = { ...(study.definition?.settings ?? lakeSettings.studySettings[study.name]), ...overrides };
  const settings = parseSettings(study, given) as Record<string, unknown>;
  const current = standing && (await storedModel(lake.buckets, standing.version));
  const previous = !overrides && standing?.isCurrent && isComparable(current, study, settings) ? current : undefined;
  await createModelPointers(lake.buckets);
  const output = new ModelWriter(lake.buckets, study.name);
  const result = await study.train({ data, output, lake, previous, current }, settings);
  const card: ModelCard = {
    study: study.name,
    version: output.version,
    revision: study.revision,
    trainedAt: new Date().toISOString(),
    settings,
    inputs: inputsOf(study, data.sources).map(({ name, run, rows }) => ({ source: name, run, rows: rows.kept })),
    ...(study.definition && { definition: study.definition }),
    ...result,
  };
  await addRows(output, modelMetrics, metricRows(card));
  await addRows(output, confusion, confusionRows(card));
  await output.putCard(card);
  const { version, tables, parts } = output;
  const pointer = { version, tables, parts, fingerprint };
  const { definition } = study;
  if (definition) await pointAtOwnModel(lake.buckets, study.name, pointer, { definition, isNew: Boolean(overrides) });
  else await pointAtModel(lake.buckets, study.name, pointer);
  return { status: "trained", version, ...(card.warnings && { reason: card.warnings.join(" ") }) };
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

function isComparable(model: StoredModel | undefined, study: Study, settings: unknown): boolean {
  return model?.card.revision === study.revision && digest(model.card.settings) === digest(settings);
}

async function addRows<C extends Columns>(output: ModelWriter, table: Table<C>, rows: Row<C>[]): Promise<void> {
  if (rows.length > 0) await output.addPart(table, await writeSmallTable(table.columns, rows));
}
