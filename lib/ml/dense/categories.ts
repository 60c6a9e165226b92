import { kFolds } from "../evaluation/splits.ts";
import { allRows, type Rows } from "../learner.ts";
import type { Random } from "../random.ts";
import { binOf } from "./bins.ts";
import { meanOf } from "./table.ts";

/** A target encoding: each category of a column stands for its mean target. Plain data, so that it can be stored. */
export interface CategoryMeans {
  /** In rising order. */
  readonly categories: Float32Array;
  readonly means: Float32Array;
}

/** Each category is taken to have this many further rows of the overall mean, so that a rare one says little. */
const SMOOTHING = 5;
const FOLDS = 5;

/**
 * The encoding for later rows, and the column to learn from. In that column a row has the mean of other groups' rows
 * alone: with its own target in it, a category of one row would give the answer away.
 */
export function encodeCategories(
  column: Float32Array,
  { targets, groups }: { targets: Float64Array; groups: ArrayLike<number> },
  random: Random,
): { encoding: CategoryMeans; encoded: Float32Array<ArrayBuffer> } {
  const rows = allRows(column.length);
  const overall = meanOf(targets);
  const encoded = new Float32Array(column.length);
  for (const { train, test } of kFolds(rows, FOLDS, { groups }, random)) {
    const others = categoryMeans(column, targets, train, overall);
    for (const row of test) encoded[row] = meanOfCategory(others, column[row]) ?? overall;
  }
  return { encoding: categoryMeans(column, targets, rows, overall), encoded };
}

/** Undefined for a category that is missing, or that no training row had. */
export function meanOfCategory({ categories, means }: CategoryMeans, category: number): number | undefined {
  const place = binOf(categories, category);
  return categories[place] === category ? means[place] : undefined;
}

function categoryMeans(column: Float32Array, targets: Float64Array, rows: Rows, overall: number): CategoryMeans {
  const tallies = new Map<number, { sum: number; count: number }>();
  for (const row of rows) {
    if (Number.isNaN(column[row])) continue;
    const { sum, count } = tallies.get(column[row]) ?? { sum: SMOOTHING * overall, count: SMOOTHING };
    tallies.set(column[row], { sum: sum + targets[row], count: count + 1 });
  }
  const sorted = [...tallies].sort(([a], [b]) => a - b);
  return {
    categories: Float32Array.from(sorted, ([category]) => category),
    means: Float32Array.from(sorted, ([, { sum, count }]) => sum / count),
  };
}
