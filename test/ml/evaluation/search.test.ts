import { expect, it } from "vitest";
import { linearRegression } from "../../../lib/ml/dense/linear.ts";
import { denseLearner } from "../../../lib/ml/dense/model.ts";
import { grid, gridSearch, permutationImportance, subsetsOf } from "../../../lib/ml/evaluation/search.ts";
import { kFolds } from "../../../lib/ml/evaluation/splits.ts";
import { allRows } from "../../../lib/ml/learner.ts";
import { Random } from "../../../lib/ml/random.ts";
import { decisionTree } from "../../../lib/ml/trees/learners.ts";
import { examplesOf, fitDense, tableOf, uniform } from "../../support/examples.ts";

const random = new Random(1);
const [signal, noise, luck] = [uniform(600, random), uniform(600, random), uniform(600, random)];
const features = tableOf({ signal, noise });
const rows = allRows(600);

it("makes every combination of a grid", () => {
  expect(
    grid({ trees: [10, 15], link: ["a", "b"] })
      .map(Object.values)
      .map(String),
  ).toEqual(["10,a", "10,b", "15,a", "15,b"]);
});

it("makes every subset but the empty one, the smaller first", () => {
  expect(subsetsOf([..."abc"]).map((subset) => subset.join(""))).toEqual(["a", "b", "c", "ab", "ac", "bc", "abc"]);
});

it("prefers the variant that generalises to the one that remembers", async () => {
  const targets = Float64Array.from(signal, (value, row) => Number(luck[row] < (value > 0.5 ? 0.8 : 0.2)));
  const variants = [20, 0, 1].map((depth) => ({
    parameters: { depth },
    learner: denseLearner(["signal", "noise"], decisionTree({ depth, leastLeafRows: 1 })),
  }));
  const trials = await gridSearch(variants, examplesOf(features, targets, 2), kFolds(rows, 3, {}, new Random(1)), 1);
  expect(trials.map(({ variant }) => variant.parameters.depth)).toEqual([1, 0, 20]);
  expect(trials[0].loss).toBeCloseTo(0.8 * 0.2, 1);
});

it("finds that shuffling a column costs twice the variance it explained, and leaves the table as it was", async () => {
  const targets = Float64Array.from(signal, (value) => 3 * value);
  const { model } = await fitDense(linearRegression, features, targets);
  const importance = new Map(
    permutationImportance(model, examplesOf(features, targets), { names: features.names, rows }, new Random(1)),
  );
  expect(importance.get("signal")).toBeCloseTo((2 * 9) / 12, 0);
  expect(importance.get("noise")).toBeCloseTo(0, 6);
  expect(features.column("signal")).toEqual(signal);
});
