import type { LakeData } from "../../lake/lake-data.ts";
import { linkedGroups } from "../../ml/evaluation/groups.ts";
import { allRows, type Examples, type Needs, type Rows, rowsWhere } from "../../ml/learner.ts";
import { uniformHash } from "../../ml/random.ts";
import type { DerivedKind, EvaluationSettings, LabelledRows, Measure, RowKind } from "./description.ts";

/** A fifth of these measures accuracy to within about half a point. */
const MOST_SAMPLE_ROWS = 125_000;
/** Each held-out row keeps a probability per class. */
const MOST_PROBABILITIES = 2_500_000;
const FEWEST_GROUPS = 100;

/** Reads what the learners need of the selected rows. Where one of them streams, only a sample can be held out. */
export async function readExamples(
  data: LakeData,
  from: RowKind | DerivedKind,
  selected: LabelledRows,
  needs: Needs,
  { seed, split }: Pick<EvaluationSettings, "seed" | "split">,
): Promise<Examples> {
  const { positions, targets, labels, fallbacks = {} } = selected;
  const stored = "measure" in from ? from : undefined;
  const outputs = labels?.length ?? 1;
  const groups = stored
    ? await readGroups(data, stored, positions, split)
    : (selected.groups ?? allRows(positions.length));
  const limit = needs.stream ? Math.min(MOST_SAMPLE_ROWS, MOST_PROBABILITIES / outputs) : positions.length;
  const sample = sampleGroups(groups, limit, (group) => uniformHash(seed, positions[group]));

  const columns = new Map(selected.columns);
  const names = needs.columns?.filter((name) => !columns.has(name)) ?? [];
  const values = stored ? await readMeasures(data, positions, names.map(stored.measure), Float32Array) : [];
  for (const [index, column] of values.entries()) columns.set(names[index], column);
  for (const [name, fallback] of Object.entries(fallbacks)) {
    columns.get(name)?.forEach((value, row, column) => {
      if (Number.isNaN(value)) column[row] = fallback[row];
    });
  }
  const features = { column: lookUp(columns), text: lookUp(await stored?.readTexts?.(data, positions, needs, sample)) };
  return { features, targets, outputs, groups, sample };
}

export async function readGroups(
  data: LakeData,
  { keys }: RowKind,
  positions: Rows,
  split: EvaluationSettings["split"],
): Promise<Uint32Array> {
  const linking = split === "random" ? [keys.copies] : [keys.apart, keys.copies];
  return linkedGroups(await readMeasures(data, positions, linking, Float64Array));
}

/** A column for each measure, in one pass over each table. */
export async function readMeasures<Column extends Float32Array | Float64Array>(
  data: LakeData,
  rows: Rows,
  measures: readonly Measure[],
  Column: new (length: number) => Column,
): Promise<Column[]> {
  const filling = measures.map((measure) => ({ ...measure, values: new Column(rows.length) }));
  for (const table of new Set(measures.map(({ table }) => table))) {
    const own = filling.filter((measure) => measure.table === table);
    await data.scan({ table, columns: [...new Set(own.flatMap(({ columns }) => columns))], rows }, (record, row) => {
      for (const { values, of } of own) values[row] = of(record);
    });
  }
  return filling.map(({ values }) => values);
}

/** All the rows or, of more than `limit`, about that many in whole groups. `draw` gives a group a number below 1. */
export function sampleGroups(groups: Uint32Array, limit: number, draw: (group: number) => number): Rows {
  const rows = allRows(groups.length);
  if (rows.length <= limit) return rows;
  const sizes = new Uint32Array(groups.length);
  for (const group of groups) sizes[group]++;
  // Covers can chain thousands of artists into one group, which would be the whole sample.
  const eligible = rowsWhere(rows, (row) => sizes[groups[row]] <= limit / FEWEST_GROUPS);
  return eligible.length < limit / 2 ? rows : rowsWhere(eligible, (row) => draw(groups[row]) < limit / eligible.length);
}

function lookUp<Value>(values: ReadonlyMap<string, Value> | undefined): (name: string) => Value {
  return (name) => {
    const value = values?.get(name);
    if (!value) throw new TypeError(`No feature named "${name}" was read.`);
    return value;
  };
}
