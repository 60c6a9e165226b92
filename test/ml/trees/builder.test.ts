import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { binColumn, MOST_BINS } from "../../../lib/ml/dense/bins.ts";
import { meanSquaredError, rSquared } from "../../../lib/ml/evaluation/metrics.ts";
import { allRows } from "../../../lib/ml/learner.ts";
import { Random } from "../../../lib/ml/random.ts";
import { boostedTrees, decisionTree, randomForest } from "../../../lib/ml/trees/learners.ts";
import { fitDense, tableOf, uniform } from "../../support/examples.ts";

function squaredError(targets: number[]) {
  const mean = targets.reduce((sum, target) => sum + target, 0) / targets.length;
  return targets.reduce((sum, target) => sum + (target - mean) ** 2, 0);
}

/** The reference: tries every value of every column. */
function errorOfBestCut(columns: number[][], targets: number[], leastLeafRows: number) {
  const errors = columns.flatMap((column) =>
    column.map((threshold) => {
      const sides = [true, false].map((left) => targets.filter((_, row) => column[row] <= threshold === left));
      const isAllowed = sides.every((side) => side.length >= leastLeafRows);
      return isAllowed ? squaredError(sides[0]) + squaredError(sides[1]) : squaredError(targets);
    }),
  );
  return Math.min(...errors);
}

describe("the tree builder", () => {
  it("finds the cut that an exhaustive search finds", () => {
    const rows = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: -200, max: 200 }), fc.nat(9)), {
      minLength: 1,
      size: "medium",
    });
    const property = fc.property(rows, fc.integer({ min: 1, max: 4 }), (cells, leastLeafRows) => {
      const [few, many, targets] = [0, 1, 2].map((column) => cells.map((row) => row[column]));
      const { predicted } = fitDense(decisionTree({ depth: 1, leastLeafRows }), tableOf([few, many]), targets);
      const error = meanSquaredError(targets, predicted)() * targets.length;
      expect(error).toBeCloseTo(errorOfBestCut([few, many], targets, leastLeafRows), 4);
    });
    fc.assert(property, { seed: 1 });
  });

  it("cuts halfway between two values", () => {
    const stump = decisionTree({ depth: 1, leastLeafRows: 1 });
    expect(fitDense(stump, tableOf([[0, 10, 4.9, 5.1]]), [0, 1, 0, 0], allRows(2)).predicted).toEqual([0, 1, 0, 1]);
  });

  it.each([
    ["a forest", randomForest({ trees: 30, depth: 20, leastLeafRows: 2, columnShare: 0.7 })],
    ["boosting", boostedTrees({ link: "identity", rounds: 60, learningRate: 0.2, depth: 4, leastLeafRows: 5 })],
  ])("lets %s learn an interaction that no line can", (_, method) => {
    const random = new Random(1);
    const [x, y, noise] = [uniform(1500, random), uniform(1500, random), uniform(1500, random)];
    const targets = x.map((value, row) => (value - 0.5) * (y[row] - 0.5));
    const { predicted } = fitDense(method, tableOf({ x, y, noise }), targets, allRows(1000));
    expect(rSquared(targets.slice(1000), predicted.slice(1000))()).toBeGreaterThan(0.85);
  });
});

describe("binColumn", () => {
  it("puts every value between the edges of its bin", () => {
    const values = fc.float32Array({ noNaN: true, noDefaultInfinity: true, minLength: 1, maxLength: 700, size: "max" });
    const property = fc.property(values, (column) => {
      const { bins, edges } = binColumn(column);
      expect(edges.length).toBeLessThan(MOST_BINS);
      expect(column.filter((value, row) => value > edges[bins[row]] || value <= edges[bins[row] - 1])).toHaveLength(0);
    });
    fc.assert(property, { seed: 1 });
  });

  it("parts neighbouring floats", () => {
    expect([...binColumn(Float32Array.of(2 ** 24 + 2, 2 ** 24 + 4)).bins]).toEqual([0, 1]);
  });

  it("fills its bins evenly however skewed the values", () => {
    const { bins } = binColumn(Float32Array.from({ length: 2560 }, (_, row) => 1.01 ** row));
    expect(bins).toEqual(Uint8Array.from({ length: 2560 }, (_, row) => row / 10));
  });
});
