import { expect, it } from "vitest";
import { classShares, estimateShares, withShares } from "../../../lib/ml/evaluation/class-shares.ts";

it("counts the share of each class", () => {
  expect(classShares(Float64Array.of(0, 2, 2, 2), 3)).toEqual([0.25, 0, 0.75]);
});

it("moves probabilities to other class shares by Bayes' rule", () => {
  const [first, second] = withShares([0.8, 0.2], [0.5, 0.5], [0.1, 0.9]);
  expect(first).toBeCloseTo(0.08 / 0.26, 12);
  expect(second).toBeCloseTo(0.18 / 0.26, 12);
  expect(withShares([1, 0], [0.5, 0.5], [0, 1])).toEqual([0, 1]);
});

it("recovers class shares that counting the likeliest labels gets wrong", () => {
  // A sign that is right 80% of the time shows the first class for 26% of rows where a tenth are of it.
  const rows = Array.from({ length: 10_000 }, (_, row) => (row < 2600 ? [0.8, 0.2] : [0.2, 0.8]));
  expect(estimateShares(rows, [0.5, 0.5])[0]).toBeCloseTo(0.1, 2);
});

it("keeps the training shares where the rows say nothing", () => {
  expect(estimateShares(Array(50).fill([0.3, 0.7]), [0.3, 0.7])[0]).toBeCloseTo(0.3, 9);
});
