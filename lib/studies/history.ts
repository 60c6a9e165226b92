import { readModelPointers, updateModelPointers } from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import { readCard, studyOf } from "./model-store.ts";
import { historyRows, modelHistory } from "./result-tables.ts";

const FOLDER = `${modelHistory.name}/`;
const EXTENSION = ".parquet";

/** Gives `model_history` the figures of each of a study's stored fits that it lacks, which an earlier release's are. */
export async function recordHistory(buckets: Buckets, study: string): Promise<void> {
  const { current, earlier, history = {} } = await readModelPointers(buckets);
  for (const model of [current[study], ...earlier.filter((model) => model.study === study)]) {
    if (model && !(model.version in history)) await writePart(buckets, model.version);
  }
}

export async function deleteHistory(buckets: Buckets, study: string): Promise<void> {
  const versions = [...(await storedSizes(buckets)).keys()].filter((version) => studyOf(version) === study);
  for (const version of versions) await deletePart(buckets, version);
}

/** The versions whose part is missing or cut. */
export async function damagedHistory(buckets: Buckets, history: Record<string, number> = {}): Promise<string[]> {
  const sizes = await storedSizes(buckets);
  return Object.keys(history).filter((version) => sizes.get(version) !== history[version]);
}

/** Writes damaged parts again from their models' cards. Returns the versions that are lost, since those are gone too. */
export async function mendHistory(buckets: Buckets): Promise<string[]> {
  const lost: string[] = [];
  for (const version of await damagedHistory(buckets, (await readModelPointers(buckets)).history)) {
    if (await writePart(buckets, version)) continue;
    await deletePart(buckets, version);
    lost.push(version);
  }
  return lost;
}

/** Says whether there were figures to write. */
async function writePart(buckets: Buckets, version: string): Promise<boolean> {
  const card = await readCard(buckets, version);
  const rows = card && !card.fittedAs ? historyRows(card) : [];
  if (rows.length === 0) return false;
  const { writeSmallTable } = await import("../parquet/small-table.ts");
  const part = await writeSmallTable(modelHistory.columns, rows);
  await buckets.models.put(keyOf(version), part);
  await updateModelPointers(buckets, (pointers) => ({
    ...pointers,
    history: { ...pointers.history, [version]: part.length },
  }));
  return true;
}

async function deletePart(buckets: Buckets, version: string): Promise<void> {
  await updateModelPointers(buckets, (pointers) => {
    delete pointers.history?.[version];
    return pointers;
  });
  await buckets.models.delete(keyOf(version));
}

async function storedSizes({ models }: Buckets): Promise<Map<string, number>> {
  const sizes = await models.sizes(FOLDER);
  return new Map([...sizes].map(([key, size]) => [key.slice(FOLDER.length, -EXTENSION.length), size]));
}

function keyOf(version: string): string {
  return FOLDER + version + EXTENSION;
}
