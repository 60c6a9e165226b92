import { bytesOf } from "../bytes.ts";
import { contentKey, digest } from "../lake/manifest.ts";
import { pointAtModel, pointAtOwnModel } from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import type { Table } from "../lake/table.ts";
import type { Columns, Row } from "../parquet/columns.ts";
import { writeSmallTable } from "../parquet/small-table.ts";
import { recordHistory } from "./history.ts";
import { studyOfModel } from "./index.ts";
import { type FitRecord, ModelWriter, openModel, pointerTo, type SliceRecord, type StoredCard } from "./model-store.ts";
import type { Pass } from "./pass.ts";
import { confusion, confusionRows, metricRows, modelMetrics } from "./result-tables.ts";
import { dataOf, isPlanned, KEYS_FILE, type PlannedSlice, rowsOf } from "./slices.ts";
import type { ModelCard, StudyOutcome } from "./study.ts";

/** A model that is fitted and not yet current. It is plain data, so that other machines can go over its slices. */
export interface Draft {
  card: ModelCard;
  fit: FitRecord;
  fingerprint: string;
  /** Whether `train` asked for it, and not a change of the lake. */
  isAsked: boolean;
  /** Why it was refitted, or was not. */
  reason?: string;
  /** Absent where no pass runs. */
  slices?: (SliceRecord | PlannedSlice)[];
}

/** Loads a draft's model once, and returns what applies it to the planned slice of a number. */
export async function openPass(
  buckets: Buckets,
  { card, fit }: Pick<Draft, "card" | "fit">,
): Promise<(slice: PlannedSlice, number: number) => Promise<SliceRecord>> {
  const pass = await passOf(card);
  const apply = await pass.open(openModel(buckets, { ...card, files: fit.files }));
  return async (slice, number) => {
    const output = new ModelWriter(buckets, `${card.version}.${number}`);
    const data = dataOf(buckets, slice);
    if (pass.keysOf) await output.put(KEYS_FILE, bytesOf(await pass.keysOf(data)));
    const summary = await apply({ data, copies: Uint32Array.from(slice.copies) }, output);
    return {
      folder: output.folder,
      sources: slice.sources.map((source) => ({ source: source.name, content: contentKey(source) })),
      firstRow: slice.window?.firstRow ?? 0,
      rows: rowsOf(slice),
      copies: digest(slice.copies),
      summary,
      files: output.files,
      parts: output.parts,
    };
  };
}

/** Goes over a draft's planned slices in this thread, and makes it the current model. */
export async function completeHere(buckets: Buckets, draft: Draft): Promise<StudyOutcome> {
  let apply: Awaited<ReturnType<typeof openPass>> | undefined;
  const slices: SliceRecord[] = [];
  for (const [number, slice] of draft.slices?.entries() ?? []) {
    if (isPlanned(slice)) {
      apply ??= await openPass(buckets, draft);
      slices.push(await apply(slice, number));
    } else slices.push(slice);
  }
  return publishModel(buckets, draft, draft.slices && slices);
}

/** Gathers the slices, writes the card and makes the model current. */
export async function publishModel(
  buckets: Buckets,
  draft: Omit<Draft, "slices">,
  slices: SliceRecord[] | undefined,
): Promise<StudyOutcome> {
  const { fit, fingerprint } = draft;
  const { study, version, definition } = draft.card;
  const output = new ModelWriter(buckets, version, fit);
  const card: StoredCard = { ...draft.card, files: fit.files, fit, slices };
  const pass = slices && (await passOf(card));
  if (pass?.gather) {
    const model = openModel(buckets, card);
    const { facts, ...gathered } = await pass.gather(model, model.slices, output);
    Object.assign(card, gathered, facts && { facts: { ...card.facts, ...facts } });
  }
  await addRows(output, modelMetrics, metricRows(card));
  await addRows(output, confusion, confusionRows(card));
  await output.putCard(card);
  const pointer = pointerTo(version, output.parts, slices, fingerprint);
  if (definition) await pointAtOwnModel(buckets, study, pointer, { definition, isNew: draft.isAsked });
  else await pointAtModel(buckets, study, pointer);
  if (card.models.length > 0) await recordHistory(buckets, study);
  return {
    status: "trained",
    version,
    fitted: fit.version === version,
    ...(draft.reason && { note: draft.reason }),
    ...(card.warnings && { reason: card.warnings.join(" ") }),
  };
}

async function passOf(card: ModelCard): Promise<Pass> {
  const { pass } = await studyOfModel(card);
  if (!pass) throw new Error(`The study ${card.study} has no pass over the lake's rows.`);
  return pass;
}

async function addRows<C extends Columns>(output: ModelWriter, table: Table<C>, rows: Row<C>[]): Promise<void> {
  if (rows.length > 0) await output.addPart(table, await writeSmallTable(table.columns, rows));
}
