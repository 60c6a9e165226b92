import { expect } from "vitest";
import { denseLearner, type Method } from "../../lib/ml/dense/model.ts";
import { allRows, type Examples, type Features, type Text } from "../../lib/ml/learner.ts";
import { Random } from "../../lib/ml/random.ts";

export function tableOf(columns: Record<string, ArrayLike<number>> | ArrayLike<number>[], lyrics?: Text) {
  const arrays = new Map(Object.entries(columns).map(([name, values]) => [name, Float32Array.from(values)]));
  return { names: [...arrays.keys()], column: (name) => arrays.get(name), text: () => lyrics } as Features & {
    names: string[];
  };
}

/** Each row is a group of its own. */
export function examplesOf(features: Features, targets: ArrayLike<number>, outputs = 1): Examples {
  const rows = allRows(targets.length);
  return { features, targets: Float64Array.from(targets), outputs, groups: rows, sample: rows };
}

export function denseRow(values: ArrayLike<number>) {
  return { columns: Uint32Array.from(values, (_, column) => column), values: Float32Array.from(values) };
}

export function uniform(count: number, random: Random) {
  return Float32Array.from({ length: count }, () => random.next());
}

/** Fits a dense method to every column, on `rows` or on all, and predicts every row's quantity, or its share of class 1. */
export async function fitDense(
  method: Method,
  features: ReturnType<typeof tableOf>,
  targets: ArrayLike<number>,
  rows = allRows(targets.length),
) {
  const model = await denseLearner(features.names, method).fit(examplesOf(features, targets), rows, new Random(1));
  return { model, predicted: Array.from(targets, (_, row) => model.predict(features, row)[0]) };
}

export function closeToAll(values: ArrayLike<number>, digits: number) {
  return Array.from(values, (value) => expect.closeTo(value, digits));
}
