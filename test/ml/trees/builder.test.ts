import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { binColumn, MOST_BINS } from "../../../lib/ml/dense/bins.ts";
import { meanSquaredError, rSquared } from "../../../lib/ml/evaluation/metrics.ts";
import { allRows } from "../../../lib/ml/learner.ts";
import { Random } from "../../../lib/ml/random.ts";
import { binRows, TreeBuilder } from "../../../lib/ml/trees/builder.ts";
import { boostedTrees, decisionTree, FOREST_TREES, randomForest } from "../../../lib/ml/trees/learners.ts";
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

/** The reference for a whole tree. */
function errorOfGreedyTree(columns: number[][], targets: number[], rules: { depth: number; leastLeafRows: number }) {
  const errorOf = (rows: number[]) => squaredError(rows.map((row) => targets[row]));
  function grow(rows: number[], depth: number): number {
    if (depth === rules.depth) return errorOf(rows);
    const [best] = columns
      .flatMap((column) =>
        rows.map((at) => [true, false].map((left) => rows.filter((row) => column[row] <= column[at] === left))),
      )
      .filter((sides) => sides.every(({ length }) => length >= rules.leastLeafRows))
      .map((sides) => ({ sides, error: errorOf(sides[0]) + errorOf(sides[1]) }))
      .sort((a, b) => a.error - b.error);
    return best ? grow(best.sides[0], depth + 1) + grow(best.sides[1], depth + 1) : errorOf(rows);
  }
  return grow([...targets.keys()], 0);
}

describe("the tree builder", () => {
  it("finds the cut that an exhaustive search finds", async () => {
    const rows = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: -200, max: 200 }), fc.nat(9)), {
      minLength: 1,
      size: "medium",
    });
    const property = fc.asyncProperty(rows, fc.integer({ min: 1, max: 4 }), async (cells, leastLeafRows) => {
      const [few, many, targets] = [0, 1, 2].map((column) => cells.map((row) => row[column]));
      const { predicted } = await fitDense(decisionTree({ depth: 1, leastLeafRows }), tableOf([few, many]), targets);
      const error = meanSquaredError(targets, predicted)() * targets.length;
      expect(error).toBeCloseTo(errorOfBestCut([few, many], targets, leastLeafRows), 4);
    });
    await fc.assert(property, { seed: 1 });
  });

  it("grows the tree that a plain recursive search grows, whether it subtracts histograms or draws columns", async () => {
    const random = new Random(1);
    const columns = [5, 40, 200].map((values) => Array.from({ length: 400 }, () => random.below(values)));
    const targets = [...uniform(400, random)];
    const rules = { depth: 4, leastLeafRows: 8 };
    const expected = errorOfGreedyTree(columns, targets, rules);
    const { predicted } = await fitDense(decisionTree(rules), tableOf(columns), targets);
    expect(meanSquaredError(targets, predicted)() * 400).toBeCloseTo(expected, 4);

    // Whichever column is left out of a draw, its copy is there.
    const twice = [...columns, ...columns].map((column) => Float32Array.from(column));
    const builder = new TreeBuilder(binRows(twice, 400), { ...rules, penalty: 0, columnsPerNode: 5 });
    for (const [row, target] of targets.entries()) builder.add(row, target, 1, 1);
    builder.grow(7);
    expect(meanSquaredError(targets, builder.fitted)() * 400).toBeCloseTo(expected, 4);
  });

  it("counts a row as often as it is in the sample", () => {
    const rules = { depth: 1, leastLeafRows: 3, penalty: 0, columnsPerNode: 1 };
    const builder = new TreeBuilder(binRows([Float32Array.of(1, 2, 3, 4)], 4), rules);
    for (const [row, copies] of [3, 0, 1, 3].entries()) builder.add(row, [0, 99, 8, 4][row], 1, copies);
    expect([...builder.grow().values]).toEqual([Math.fround(20 / 7), 0, 5]);
  });

  it("finds a small step in large targets", async () => {
    const x = Array.from({ length: 20_000 }, (_, row) => row % 4);
    const targets = x.map((value) => 5_000_000 + Number(value > 2));
    expect((await fitDense(decisionTree({ depth: 1, leastLeafRows: 1 }), tableOf([x]), targets)).predicted).toEqual(
      targets,
    );
  });

  it("grows each tree of a forest from its own seed, whatever was grown before it", async () => {
    const random = new Random(1);
    const columns = [1, 2, 3].map(() => uniform(200, random));
    const rules = { depth: 9, leastLeafRows: 2, penalty: 0, columnsPerNode: 1 };
    const forest = {
      data: binRows(columns, 200),
      targets: Float64Array.from(uniform(200, random)),
      rules,
      seeds: [5, 6],
    };
    const grow = FOREST_TREES.prepare(forest);
    const [first, second] = [grow(0), grow(1)];
    expect(FOREST_TREES.prepare(forest)(1)).toEqual(second);
    expect(first).not.toEqual(second);
  });

  it("cuts halfway between two values", async () => {
    const stump = decisionTree({ depth: 1, leastLeafRows: 1 });
    expect((await fitDense(stump, tableOf([[0, 10, 4.9, 5.1]]), [0, 1, 0, 0], allRows(2))).predicted).toEqual([
      0, 1, 0, 1,
    ]);
  });

  it.each([
    ["a forest", randomForest({ trees: 30, depth: 20, leastLeafRows: 2, columnShare: 0.7 })],
    ["boosting", boostedTrees({ link: "identity", rounds: 60, learningRate: 0.2, depth: 4, leastLeafRows: 5 })],
  ])("lets %s learn an interaction that no line can", async (_, method) => {
    const random = new Random(1);
    const [x, y, noise] = [uniform(1500, random), uniform(1500, random), uniform(1500, random)];
    const targets = x.map((value, row) => (value - 0.5) * (y[row] - 0.5));
    const { predicted } = await fitDense(method, tableOf({ x, y, noise }), targets, allRows(1000));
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
