import type { LakeData } from "../../lake/lake-data.ts";
import { contentKey } from "../../lake/manifest.ts";
import { likeliestClasses } from "../../ml/evaluation/metrics.ts";
import { allRows, type Model, memberOf, type Rows, rowsWhere } from "../../ml/learner.ts";
import { column, type Row, toBatch } from "../../parquet/columns.ts";
import { readBatches } from "../../parquet/reader.ts";
import { ParquetBuilder } from "../../parquet/writer.ts";
import type { ModelOutput, StoredModel } from "../study.ts";
import type { LabelledRows, RowKind } from "./description.ts";
import type { Evaluation, Problem } from "./evaluate.ts";
import { predictionOf } from "./predictor.ts";
import type { SavedTask } from "./saved.ts";

/** One task of a study. One that was skipped has no model. */
export interface TrainedTask {
  problem: Problem;
  saved: SavedTask;
  evaluation?: Evaluation;
  final?: Model;
}

const FILE = "held-out.parquet";
const COLUMNS = {
  content: column("string", "Stands for the row's source and what was in it."),
  byte_offset: column("bigint", "The row."),
  held_out: column("boolean", "Whether the next three come from models that had not seen it."),
  label: column("string", ""),
  probability: column("double", ""),
  value: column("double", ""),
  actual: column("string", "For a study whose classes are not in its rows."),
  cell_actual: column("string", "For a row in the confusion matrix of the first task with classes: its class,"),
  cell_predicted: column("string", "the class that it was taken for,"),
  cell_probability: column("double", "and how likely that seemed."),
};
const NAMES = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];

export type HeldOutRow = Row<typeof COLUMNS>;

/**
 * Keeps what was predicted for the rows that were tested on. Of several tasks, each must have tested on the row or not
 * learnt from it. `withActual` keeps the other rows too, for their classes.
 */
export async function saveHeldOut(
  { data, output }: { data: LakeData; output: ModelOutput },
  { keys }: RowKind,
  { positions, targets, labels }: LabelledRows,
  tasks: readonly TrainedTask[],
  withActual: boolean,
): Promise<void> {
  const places = tasks.map(
    ({ evaluation }) => new Map(Array.from(evaluation?.tested.rows ?? [], (row, at) => [row, at])),
  );
  const hasLearnt = tasks.map(({ problem, final }) => (final ? memberOf(problem.rows) : () => false));
  const heldOut = new Set(
    rowsWhere(
      allRows(positions.length),
      (row) => places.some((own) => own.has(row)) && places.every((own, task) => own.has(row) || !hasLearnt[task](row)),
    ),
  );
  const classes = tasks.findIndex((task) => task.saved.labels);
  const rows: Rows = rowsWhere(
    allRows(positions.length),
    (row) => withActual || heldOut.has(row) || places[classes]?.has(row),
  );
  const saved = tasks.map((task) => task.saved);
  const contents = new Map(data.sources.map((source) => [source.name, contentKey(source)]));
  const records: HeldOutRow[] = [];
  const scan = {
    table: keys.copies.table,
    columns: ["source", "byte_offset"],
    rows: rows.map((row) => positions[row]),
  };
  await data.scan(scan, ({ source, byte_offset }, index) => {
    const row = rows[index];
    const outputsOf = (
      { problem: { examples }, evaluation, final }: TrainedTask,
      task: number,
    ): ArrayLike<number> | undefined => {
      const at = places[task].get(row);
      if (at === undefined) return final?.predict(examples.features, row);
      return evaluation?.tested.predicted.subarray(at * examples.outputs, (at + 1) * examples.outputs);
    };
    const prediction = heldOut.has(row) ? predictionOf(saved, tasks.map(outputsOf)) : undefined;
    const label = prediction?.label ?? null;
    records.push({
      content: contents.get(source as string) ?? null,
      byte_offset: byte_offset as bigint,
      held_out: prediction !== undefined,
      label,
      probability: label === null ? null : (prediction?.probabilities[label] ?? null),
      value: prediction?.value ?? null,
      actual: withActual ? (labels?.[targets[row]] ?? null) : null,
      ...cellOf(tasks[classes], row, places[classes]?.has(row) ? outputsOf(tasks[classes], classes) : undefined),
    });
  });
  const builder = new ParquetBuilder(COLUMNS);
  if (records.length > 0) builder.append(toBatch(NAMES, records));
  await output.put(FILE, builder.finish());
}

function cellOf(
  task: TrainedTask | undefined,
  row: number,
  outputs: ArrayLike<number> | undefined,
): Pick<HeldOutRow, "cell_actual" | "cell_predicted" | "cell_probability"> {
  const labels = task?.saved.labels;
  if (!labels || !outputs) return { cell_actual: null, cell_predicted: null, cell_probability: null };
  const [predicted] = likeliestClasses(outputs, labels.length);
  const cell_actual = labels[task.problem.examples.targets[row]];
  return { cell_actual, cell_predicted: labels[predicted], cell_probability: outputs[predicted] };
}

/** By a source's content key and a byte offset. A model of an earlier release kept none. */
export async function loadHeldOut(model: StoredModel): Promise<Map<string, Map<bigint, HeldOutRow>>> {
  const sources = new Map<string, Map<bigint, HeldOutRow>>();
  if (!keepsHeldOut(model.card)) return sources;
  for await (const batch of readBatches(await model.open(FILE), COLUMNS, NAMES)) {
    for (const [at, content] of batch.content.entries()) {
      const rows = sources.get(content as string) ?? new Map<bigint, HeldOutRow>();
      sources.set(content as string, rows);
      rows.set(
        batch.byte_offset[at] as bigint,
        Object.fromEntries(NAMES.map((name) => [name, batch[name][at]])) as HeldOutRow,
      );
    }
  }
  return sources;
}

export function keepsHeldOut({ details }: Pick<StoredModel["card"], "details">): boolean {
  return details?.keepsHeldOut === true;
}
