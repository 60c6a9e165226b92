import { describe, expect, it } from "vitest";
import { Random } from "../../../lib/ml/random.ts";
import { fitLogistic } from "../../../lib/ml/sparse/learners.ts";
import { scoresOf, softmax } from "../../../lib/ml/sparse/linear-model.ts";
import { denseRow } from "../../support/examples.ts";

const WIDTH = 7;

function noisyProblem(classes: number) {
  const random = new Random(classes);
  const labels = Array.from({ length: 120 }, () => random.below(classes));
  const rows = labels.map((label) =>
    denseRow(Array.from({ length: WIDTH }, (_, column) => random.next() - 0.5 + (column === label ? 0.4 : 0))),
  );
  return { matrix: { width: WIDTH, rows }, labels };
}

describe("fitLogistic", () => {
  it.each([
    [2, 10],
    [3, 0.1],
    [6, 3],
  ])("ends where the penalised loss has no slope, for %i classes and a cost of %d", (classes, cost) => {
    const { matrix, labels } = noisyProblem(classes);
    const model = fitLogistic(matrix, labels, { classes, cost, tolerance: 1e-6 }, new Random(1));

    const slope = Array.from(model.weights);
    matrix.rows.forEach((row, index) => {
      softmax(scoresOf(model, row)).forEach((probability, label) => {
        const error = probability - Number(label === labels[index]);
        for (let column = 0; column < WIDTH; column++)
          slope[column * classes + label] += cost * error * row.values[column];
      });
    });
    expect(Math.max(...model.weights)).toBeGreaterThan(0.3);
    expect(Math.max(...slope.map(Math.abs))).toBeLessThan(0.002);
  });

  it("predicts the classes' shares from rows that hold nothing", () => {
    const labels = Array.from({ length: 400 }, (_, row) => Number(row % 4 === 0));
    const rows = labels.map(() => denseRow([]));
    const model = fitLogistic({ width: 0, rows }, labels, { classes: 2, cost: 1 }, new Random(1));
    expect(softmax(scoresOf(model, rows[0]))[1]).toBeCloseTo(0.25, 2);
  });
});
