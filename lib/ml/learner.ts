import type { Random } from "./random.ts";
import type { TermVector } from "./sparse/term-vector.ts";

/** Numbers of rows, in rising order. Splits and samples pass these around, and never copy the features. */
export type Rows = Uint32Array;

export type Parameters = Record<string, number | string>;

/** What is known of each row, by name. */
export interface Features {
  /** NaN is a missing value. */
  column(name: string): Float32Array;
  text(name: string): Text;
}

export interface Text {
  termsOf(row: number): TermVector;
}

/** What to learn from. Every array is indexed by row number. */
export interface Examples {
  readonly features: Features;
  /** A quantity, or the number of a class. */
  readonly targets: Float64Array;
  /** The length of a prediction: 1 for a quantity, and otherwise the number of classes. */
  readonly outputs: number;
  /** Rows of one group stay on one side of every split. */
  readonly groups: Uint32Array;
  /** The rows that may be held out. Their texts are always in memory. */
  readonly sample: Rows;
}

/** The features that must be read for a learner. */
export interface Needs {
  readonly columns?: readonly string[];
  /** Texts that it holds in memory. */
  readonly texts?: readonly string[];
  /** If it passes over a `TermCorpus`: the buckets in which it counts the terms. */
  readonly stream?: { buckets: number };
}

export interface Learner<Fitted extends Model = Model> {
  readonly needs: Needs;
  /** Learns from `rows` and from no others: that includes any scaling, binning or vocabulary. */
  fit(examples: Examples, rows: Rows, random: Random): Fitted | Promise<Fitted>;
}

/** Hashing forgets the words. This gives the hashes of a text again, each with its name; the first of equals counts. */
export type TermNames = (text: string) => Iterable<readonly [hash: number, name: string]>;

export interface Model {
  /** Plain data, so that it can be stored. */
  readonly fit: object;
  /** What the learner chose within its training rows. */
  readonly parameters?: Parameters;
  /** The probability of each class, or the quantity alone. */
  predict(features: Features, row: number): ArrayLike<number>;
  /** What `predictRows` gives, where many rows at once are quicker. */
  predictAll?(features: Features, rows: Rows): Float64Array;
  /** How far each feature moved the row's score for one output, against the others. */
  explain(features: Features, row: number, output: number, names: TermNames): Map<string, number>;
  /** The model of these rows, which include its own, where that is quicker than starting again. */
  refit?(rows: Rows): Promise<Model>;
}

export function joinNeeds(all: readonly Needs[]): Needs {
  return {
    columns: [...new Set(all.flatMap(({ columns = [] }) => columns))],
    texts: [...new Set(all.flatMap(({ texts = [] }) => texts))],
    stream: all.findLast(({ stream }) => stream)?.stream,
  };
}

/** Fits once to the same examples and the same array of rows, so that two candidates can have a model in common. */
export function fittedOnce<Fitted extends Model>({ needs, fit }: Learner<Fitted>): Learner<Fitted> {
  const models = new WeakMap<Rows, { examples: Examples; model: Fitted | Promise<Fitted> }>();
  return {
    needs,
    fit(examples, rows, random) {
      let known = models.get(rows);
      if (known?.examples !== examples) {
        known = { examples, model: fit(examples, rows, random) };
        models.set(rows, known);
      }
      return known.model;
    },
  };
}

export function allRows(count: number): Rows {
  const rows = new Uint32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** A typed array's own `filter` takes many times as long, which shows where there is a row for every song. */
export function rowsWhere(rows: Rows, keeps: (row: number, index: number) => boolean): Rows {
  const kept = new Uint32Array(rows.length);
  let count = 0;
  for (let index = 0; index < rows.length; index++) if (keeps(rows[index], index)) kept[count++] = rows[index];
  return kept.slice(0, count);
}

/** The values of some rows, in the order of `rows`. */
export function valuesAt(values: ArrayLike<number>, rows: Rows): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]];
  return picked;
}

export function columnAt(features: Features, name: string, rows: Rows): Float32Array {
  const [column, picked] = [features.column(name), new Float32Array(rows.length)];
  for (let index = 0; index < rows.length; index++) picked[index] = column[rows[index]];
  return picked;
}

/** Asked about rows in rising order, says of each whether it is one of `rows`. */
export function memberOf(rows: Rows): (row: number) => boolean {
  let next = 0;
  return (row) => {
    while (next < rows.length && rows[next] < row) next++;
    return next < rows.length && rows[next] === row;
  };
}

export function without(rows: Rows, removed: Rows): Rows {
  const isRemoved = memberOf(removed);
  return rowsWhere(rows, (row) => !isRemoved(row));
}

/** A row's outputs side by side, row after row. */
export function predictRows(model: Model, { features, outputs }: Examples, rows: Rows): Float64Array {
  if (model.predictAll) return model.predictAll(features, rows);
  const predicted = new Float64Array(rows.length * outputs);
  for (let index = 0; index < rows.length; index++) {
    const prediction = model.predict(features, rows[index]);
    for (let output = 0; output < outputs; output++) predicted[index * outputs + output] = prediction[output];
  }
  return predicted;
}
