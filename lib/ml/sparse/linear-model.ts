import { meanOf } from "../dense/table.ts";

/** The cells of one row that are not zero. A column may appear twice: its values then add up. */
export interface SparseRow {
  readonly columns: Uint32Array;
  readonly values: Float32Array;
}

export interface SparseMatrix {
  readonly width: number;
  readonly rows: readonly SparseRow[];
}

/** Sets rows side by side. Each takes up `width` columns. */
export function joinRows(parts: readonly { row: SparseRow; width: number }[]): SparseRow {
  const length = parts.reduce((sum, { row }) => sum + row.columns.length, 0);
  const columns = new Uint32Array(length);
  const values = new Float32Array(length);
  let cell = 0;
  let firstColumn = 0;
  for (const { row, width } of parts) {
    for (let index = 0; index < row.columns.length; index++, cell++) {
      columns[cell] = firstColumn + row.columns[index];
      values[cell] = row.values[index];
    }
    firstColumn += width;
  }
  return { columns, values };
}

/** A score per class, or one for a quantity, that is a weighted sum of a row's values. */
export interface LinearModel {
  /** `weights[column * classes + label]`. */
  readonly weights: Float32Array;
  /** One per class. */
  readonly intercepts: Float32Array;
}

export function scoresOf({ weights, intercepts }: LinearModel, { columns, values }: SparseRow): Float64Array {
  const classes = intercepts.length;
  const scores = new Float64Array(classes);
  for (let label = 0; label < classes; label++) {
    let sum = intercepts[label];
    for (let index = 0; index < columns.length; index++)
      sum += values[index] * weights[columns[index] * classes + label];
    scores[label] = sum;
  }
  return scores;
}

/** Turns scores into probabilities, in place. */
export function softmax<Scores extends Float32Array | Float64Array>(scores: Scores): Scores {
  let highest = Number.NEGATIVE_INFINITY;
  for (let label = 0; label < scores.length; label++) highest = Math.max(highest, scores[label]);
  let sum = 0;
  for (let label = 0; label < scores.length; label++) {
    scores[label] = Math.exp(scores[label] - highest);
    sum += scores[label];
  }
  for (let label = 0; label < scores.length; label++) scores[label] /= sum;
  return scores;
}

/** How much more a column speaks for one class than for the others, on average. For a quantity, its plain weight. */
export function relativeWeight({ weights, intercepts }: LinearModel, column: number, label: number): number {
  const classes = intercepts.length;
  let sum = 0;
  for (let other = 0; other < classes; other++) sum += weights[column * classes + other];
  const own = weights[column * classes + label];
  return classes === 1 ? own : own - (sum - own) / (classes - 1);
}

/**
 * The scores of a model that knows no feature: the mean of a quantity, or the logarithm of each class's share, smoothed
 * so that a class without rows has one too.
 */
export function priorScores(targets: ArrayLike<number>, outputs: number): Float32Array {
  if (outputs === 1) return Float32Array.of(meanOf(targets));
  const counts = new Float32Array(outputs).fill(1);
  for (let row = 0; row < targets.length; row++) counts[targets[row]]++;
  return counts.map((count) => Math.log(count / (targets.length + outputs)));
}

/** The one model whose scores are the weighted sum of those of several, which have the same columns. */
export function weightedSum(models: readonly LinearModel[], factors: readonly number[]): LinearModel {
  const sum = (key: keyof LinearModel): Float32Array => {
    const total = new Float32Array(models[0][key].length);
    models.forEach(({ [key]: values }, member) => {
      for (let index = 0; index < total.length; index++) total[index] += factors[member] * values[index];
    });
    return total;
  };
  return { weights: sum("weights"), intercepts: sum("intercepts") };
}
