import { readModelPointers } from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import { writeSmallTable } from "../parquet/small-table.ts";
import { readCard, studyOf } from "./model-store.ts";
import { historyRows, modelHistory } from "./result-tables.ts";

const FOLDER = `${modelHistory.name}/`;
const EXTENSION = ".parquet";

/** Gives `model_history` the figures of each of a study's stored fits that it lacks, which an earlier release's are. */
export async function recordHistory(buckets: Buckets, study: string): Promise<void> {
  const [{ current, earlier }, recorded] = await Promise.all([
    readModelPointers(buckets),
    recordedVersions(buckets, study),
  ]);
  const versions = [current[study], ...earlier.filter((model) => model.study === study)].flatMap(
    (model) => model?.version ?? [],
  );
  for (const version of versions.filter((own) => !recorded.includes(own))) {
    const card = await readCard(buckets, version);
    const rows = card && !card.fittedAs ? historyRows(card) : [];
    if (rows.length > 0) await buckets.models.put(keyOf(version), await writeSmallTable(modelHistory.columns, rows));
  }
}

export async function deleteHistory(buckets: Buckets, study: string): Promise<void> {
  for (const version of await recordedVersions(buckets, study)) await buckets.models.delete(keyOf(version));
}

async function recordedVersions(buckets: Buckets, study: string): Promise<string[]> {
  const keys = await buckets.models.list(FOLDER);
  return keys.map((key) => key.slice(FOLDER.length, -EXTENSION.length)).filter((version) => studyOf(version) === study);
}

function keyOf(version: string): string {
  return FOLDER + version + EXTENSION;
}
