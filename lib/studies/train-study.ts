import { messageOf } from "../errors.ts";
import type { Lake } from "../lake/lake.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { digest } from "../lake/manifest.ts";
import { pointAtModel, readModelPointers } from "../lake/model-pointers.ts";
import type { Table } from "../lake/table.ts";
import type { Columns, Row } from "../parquet/columns.ts";
import { writeSmallTable } from "../parquet/small-table.ts";
import { loadStudy } from "./index.ts";
import { currentModel, ModelWriter } from "./model-store.ts";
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
  if (lacking.length > (study.anyInput ? study.inputs.length - 1 : 0))
    throw new NotEnoughData(`the lake has no ${lacking.join(" and no ")}`);
  const inputs = data.sources.filter(({ kind }) => kind && study.inputs.includes(kind));
  const lakeSettings = lake.settings.studySettings[study.name] ?? {};
  // Overrides are left out, so that a model trained with them stands until its inputs change.
  const contents = inputs.map((source) => [source.name, source.fingerprint]);
  const fingerprint = digest(study.revision, Object.entries(lakeSettings).sort(), contents);
  const standing = (await readModelPointers(lake.buckets)).current[study.name];
  if (!overrides && standing?.fingerprint === fingerprint) return { status: "unchanged", version: standing.version };

  const settings = parseSettings(study, { ...lakeSettings, ...overrides }) as Record<string, unknown>;
  const current = await currentModel(lake.buckets, study.name);
  const previous = !overrides && isComparable(current, study, settings) ? current : undefined;
  const output = new ModelWriter(lake.buckets, study.name);
  const result = await study.train({ data, output, previous, current }, settings);
  const card: ModelCard = {
    study: study.name,
    version: output.version,
    revision: study.revision,
    trainedAt: new Date().toISOString(),
    settings,
    inputs: inputs.map(({ name, run, rows }) => ({ source: name, run, rows: rows.kept })),
    ...result,
  };
  await addRows(output, modelMetrics, metricRows(card));
  await addRows(output, confusion, confusionRows(card));
  await output.putCard(card);
  await pointAtModel(lake.buckets, study.name, { version: output.version, tables: output.tables, fingerprint });
  return { status: "trained", version: output.version, ...(card.warnings && { reason: card.warnings.join(" ") }) };
}

function isComparable(model: StoredModel | undefined, study: Study, settings: unknown): boolean {
  return model?.card.revision === study.revision && digest(model.card.settings) === digest(settings);
}

async function addRows<C extends Columns>(output: ModelWriter, table: Table<C>, rows: Row<C>[]): Promise<void> {
  if (rows.length > 0) await output.addPart(table, await writeSmallTable(table.columns, rows));
}
