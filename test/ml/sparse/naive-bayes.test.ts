import { expect, it } from "vitest";
import { fitNaiveBayes } from "../../../lib/ml/sparse/learners.ts";
import { denseRow } from "../../support/examples.ts";

const matrix = { width: 2, rows: [denseRow([3, 1]), denseRow([3, 1]), denseRow([1, 3])] };

it("weighs a column by how much commoner it is in a class than in all rows", () => {
  const { weights } = fitNaiveBayes(matrix, [0, 0, 1], { classes: 2, smoothing: 0 });
  const ratios = [3 / 4 / (7 / 12), 1 / 4 / (7 / 12), 1 / 4 / (5 / 12), 3 / 4 / (5 / 12)];
  expect([...weights]).toEqual(ratios.map((ratio) => expect.closeTo(Math.log(ratio), 5)));
});

it("says nothing for or against a class that has no rows", () => {
  const { weights } = fitNaiveBayes(matrix, [0, 0, 1], { classes: 3, smoothing: 0.1 });
  expect([weights[2], weights[5]]).toEqual([0, 0]);
});
