import { expect, it } from "vitest";
import { WeightTable } from "../../../lib/ml/sparse/weight-table.ts";

it("sums the listed columns' weights by their values, at a size that is no multiple of four", () => {
  const weights = Float32Array.from([0, 10, 20].flatMap((first) => [1, 2, 3, 4, 5].map((value) => first + value)));
  const table = new WeightTable(3, 5, 3);
  table.setWeights(weights);
  table.row.columns.set([2, 0, 1]);
  table.row.values.set([2, -1, 100]);

  table.score(2);
  expect([...table.perClass]).toEqual([41, 42, 43, 44, 45]);
  table.score(0);
  expect([...table.perClass]).toEqual([0, 0, 0, 0, 0]);
  expect(table.copyWeights()).toEqual(weights);
});
