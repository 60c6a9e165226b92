import {
  type Examples,
  type Learner,
  type Model,
  type Parameters,
  predictRows,
  type Rows,
  valuesAt,
} from "../learner.ts";
import { Random } from "../random.ts";
import type { Fold } from "./splits.ts";

/** One setting of a learner. */
export interface Variant {
  readonly parameters: Parameters;
  readonly learner: Learner;
}

export interface Trial {
  readonly variant: Variant;
  readonly loss: number;
}

/** The mean squared error. For classes that is the Brier score, which is steadier than accuracy on few rows. */
export function lossOf(model: Model, examples: Examples, rows: Rows): number {
  const { targets, outputs } = examples;
  const predicted = predictRows(model, examples, rows);
  let sum = 0;
  for (let index = 0; index < rows.length; index++) {
    const target = targets[rows[index]];
    for (let output = 0; output < outputs; output++) {
      sum += (predicted[index * outputs + output] - (outputs === 1 ? target : Number(output === target))) ** 2;
    }
  }
  return sum / predicted.length;
}

/** Cross-validates every variant on the same folds with the same seed. Best first; of equals, the earlier. */
export async function gridSearch(
  variants: readonly Variant[],
  examples: Examples,
  folds: readonly Fold[],
  seed: number,
): Promise<Trial[]> {
  const rows = folds.reduce((sum, { test }) => sum + test.length, 0);
  const trials: Trial[] = [];
  for (const variant of variants) {
    let loss = 0;
    for (const { train, test } of folds) {
      loss +=
        (lossOf(await variant.learner.fit(examples, train, new Random(seed)), examples, test) * test.length) / rows;
    }
    trials.push({ variant, loss });
  }
  return trials.sort((a, b) => a.loss - b.loss);
}

/**
 * Permutation importance: for each named column, how far the loss on `rows` rises when the column is shuffled among
 * them. Unlike a tree's own gains, it does not favour columns with many values, and suits every learner.
 */
export function permutationImportance(
  model: Model,
  examples: Examples,
  { names, rows }: { names: readonly string[]; rows: Rows },
  random: Random,
): [name: string, rise: number][] {
  const { features } = examples;
  const intact = lossOf(model, examples, rows);
  return names.map((name) => {
    const shuffled = features.column(name).slice();
    for (const [index, value] of random.shuffle(valuesAt(shuffled, rows)).entries()) shuffled[rows[index]] = value;
    const column = (asked: string): Float32Array => (asked === name ? shuffled : features.column(asked));
    return [name, lossOf(model, { ...examples, features: { ...features, column } }, rows) - intact];
  });
}

/** Every combination of the values. */
export function grid<const Axes extends Record<string, readonly (number | string)[]>>(
  axes: Axes,
): { [Name in keyof Axes]: Axes[Name][number] }[] {
  return Object.entries(axes).reduce<Parameters[]>(
    (points, [name, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  ) as { [Name in keyof Axes]: Axes[Name][number] }[];
}

/** Every subset but the empty one, the smaller first. */
export function subsetsOf<Item>(items: readonly Item[]): Item[][] {
  const masks = Array.from({ length: 2 ** items.length - 1 }, (_, index) => index + 1);
  return masks.map((mask) => items.filter((_, bit) => mask & (1 << bit))).sort((a, b) => a.length - b.length);
}
