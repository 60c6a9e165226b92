import { messageOf } from "../errors.ts";
import type { Lake, LakeSettings } from "../lake/lake.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { digest, type PublishedSource } from "../lake/manifest.ts";
import { createModelPointers, pointAtModel, readModelPointers } from "../lake/model-pointers.ts";
import type { Table } from "../lake/table.ts";
import type { Columns, Row } from "../parquet/columns.ts";
import { writeSmallTable } from "../parquet/small-table.ts";
import { loadStudy } from "./index.ts";
import { currentModel, ModelWriter, modelDamage } from "./model-store.ts";
import { confusion, confusionRows, metricRows, modelMetrics } from "./result-tables.ts";
import { parseSettings } from "./settings.ts";
import { type ModelCard, NotEnoughData, type StoredModel, type Study, type StudyOutcome } from "./study.ts";

type TrainingLake = Pick<Lake, "buckets" | "settings">;

/** Brings one study up to date or, given `overrides`, trains it afresh with them. It reports a failure, not throws it. */
export async function trainStudy(
  lake: TrainingLake,
  data: LakeData,
  name: string,
  overrides?: Record<string, string>,
): Promise<StudyOutcome> {
  try {
    return await trainIfDue(lake, data, await loadStudy(name), overrides);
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
  if (lacking.length > 0) throw new NotEnoughData(`the lake has no ${lacking.join(" and no ")}`);
  const lakeSettings = await lake.settings();
  const fingerprint = modelFingerprint(study, lakeSettings, data.sources);
  const standing = (await readModelPointers(lake.buckets)).current[study.name];
  const isUsable = !overrides && standing !== undefined && !(await modelDamage(lake.buckets, standing));
  if (isUsable && standing.fingerprint === fingerprint) return { status: "unchanged", version: standing.version };

  const given = { ...lakeSettings.studySettings[study.name], ...overrides };
  const settings = parseSettings(study, given) as Record<string, unknown>;
  const previous = isUsable ? await comparableModel(lake, study, settings) : undefined;
  await createModelPointers(lake.buckets);
  const output = new ModelWriter(lake.buckets, study.name);
  const result = await study.train({ data, output, previous }, settings);
  const card: ModelCard = {
    study: study.name,
    version: output.version,
    revision: study.revision,
    trainedAt: new Date().toISOString(),
    settings,
    inputs: inputsOf(study, data.sources).map(({ name, run, rows }) => ({ source: name, run, rows: rows.kept })),
    ...result,
  };
  await addRows(output, modelMetrics, metricRows(card));
  await addRows(output, confusion, confusionRows(card));
  await output.putCard(card);
  const { version, tables, parts } = output;
  await pointAtModel(lake.buckets, study.name, { version, tables, parts, fingerprint });
  return { status: "trained", version };
}

/** What a model that is up to date has. Overrides are left out, so that one trained with them stands until its inputs change. */
export function modelFingerprint(study: Study, settings: LakeSettings, sources: readonly PublishedSource[]): string {
  const contents = inputsOf(study, sources).map(({ name, fingerprint, rules }) => [
    name,
    fingerprint,
    ...(rules ? [rules] : []),
  ]);
  return digest(study.revision, Object.entries(settings.studySettings[study.name] ?? {}).sort(), contents);
}

function inputsOf(study: Study, sources: readonly PublishedSource[]): PublishedSource[] {
  return sources.filter(({ kind }) => kind && study.inputs.includes(kind));
}

async function comparableModel(lake: TrainingLake, study: Study, settings: unknown): Promise<StoredModel | undefined> {
  const model = await currentModel(lake.buckets, study.name);
  return model?.card.revision === study.revision && digest(model.card.settings) === digest(settings)
    ? model
    : undefined;
}

async function addRows<C extends Columns>(output: ModelWriter, table: Table<C>, rows: Row<C>[]): Promise<void> {
  if (rows.length > 0) await output.addPart(table, await writeSmallTable(table.columns, rows));
}
