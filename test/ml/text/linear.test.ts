import { Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { denseLearner } from "../../../lib/ml/dense/model.ts";
import { allRows } from "../../../lib/ml/learner.ts";
import { Random } from "../../../lib/ml/random.ts";
import { fitRidge } from "../../../lib/ml/sparse/learners.ts";
import { countTerms } from "../../../lib/ml/sparse/term-vector.ts";
import { TfIdf } from "../../../lib/ml/sparse/tf-idf.ts";
import { encoderOf, splines, tfIdf, WORD_BUCKETS } from "../../../lib/ml/text/encodings.ts";
import { columnNames, linearLearner } from "../../../lib/ml/text/linear.ts";
import { boostedTrees } from "../../../lib/ml/trees/learners.ts";
import { wordNames } from "../../../lib/studies/predictive/songs.ts";
import { termHash } from "../../../lib/text/terms.ts";
import { closeToAll, denseRow, examplesOf, tableOf, uniform } from "../../support/examples.ts";

const WORDS_AND_YEAR = linearLearner([tfIdf("lyrics"), splines({ year: 7 })], { cost: 3 });

async function fit(
  lyrics: string[][],
  year: number[],
  targets: number[],
  rows = allRows(300),
  learner = WORDS_AND_YEAR,
) {
  const features = tableOf({ year }, { termsOf: (row) => countTerms(lyrics[row].map(termHash), WORD_BUCKETS) });
  const model = await learner.fit(examplesOf(features, targets, 2), rows, new Random(1));
  return {
    model,
    predicted: targets.map((_, row) => model.predict(features, row)[1]),
    explain: (row: number) => model.explain(features, row, 1, () => wordNames([lyrics[row]])),
  };
}

describe("the linear model of text", () => {
  const years = Array.from({ length: 300 }, (_, row) => 1960 + Math.floor(row / 5));
  const targets = years.map((_, row) => row % 2);
  const lyrics = targets.map((target) => ["the", target ? "sun" : "rain"]);

  it("learns from words, and names the one that decided", async () => {
    const { predicted, explain } = await fit(lyrics, years, targets);
    expect(predicted.map(Math.round)).toEqual(targets);
    expect(explain(0).get("rain")).toBeLessThan(-3);
    expect(explain(0).get("the")).toBeCloseTo(0, 0);
    expect(explain(1).get("sun")).toBeGreaterThan(3);
  });

  it("learns a curve that rises and falls", async () => {
    const middle = years.map((year) => Number(year >= 1975 && year < 2005));
    const { predicted, explain } = await fit(lyrics, years, middle);
    expect([0, 150, 299].map((row) => Math.round(predicted[row]))).toEqual([0, 1, 0]);
    expect(explain(0).get("(year)")).toBeLessThan(-3);
  });

  it("gives a word that both classes use equally almost no weight, with contrast", async () => {
    const learner = linearLearner([tfIdf("lyrics", { contrast: true })], { cost: 3 });
    const { model } = await fit(lyrics, years, targets, allRows(300), learner);
    const telling = (1 + Math.log(301 / 151)) * Math.sqrt(Math.log(151) + 0.01);
    expect([...(model.parts[0].encoder.tfIdf?.idf ?? [])].sort()).toEqual(closeToAll([0.1, telling, telling], 4));
  });

  it("adds a dense model's score and explanation, by their weight", async () => {
    const recent = years.map((year) => Number(year >= 1990));
    const learner = denseLearner(
      ["year"],
      boostedTrees({ link: "logit", rounds: 5, learningRate: 1, depth: 1, leastLeafRows: 1 }),
    );
    const withWeight = async (weight: number) => {
      const both = linearLearner([tfIdf("lyrics")], { cost: 3, dense: { learner, weight } });
      const { predicted, explain } = await fit(lyrics, years, recent, allRows(300), both);
      return { logOdds: Math.log(predicted[0] / (1 - predicted[0])), effect: explain(0).get("(year)") };
    };
    const [half, whole] = [await withWeight(0.5), await withWeight(1)];
    expect(whole.logOdds).toBeLessThan(-4);
    expect(half).toEqual({ logOdds: expect.closeTo(whole.logOdds / 2, 1), effect: expect.closeTo(half.logOdds, 1) });
  });

  it("takes its vocabulary and its knots from the training rows alone", async () => {
    const later = <Value>(values: Value[], other: Value) => values.map((value, row) => (row < 200 ? value : other));
    const changed = await fit(later(lyrics, ["snow"]), later(years, 3000), later(targets, 1), allRows(200));
    expect(changed.model.fit).toEqual((await fit(lyrics, years, targets, allRows(200))).model.fit);
  });

  it("names a column after its most common word", () => {
    const oneBucket = TfIdf.fit(Array(2).fill(countTerms([termHash("la")], 1)), 1);
    expect([...columnNames(oneBucket, wordNames([["la", "__proto__"], ["__proto__"]]))]).toEqual([[0, "__proto__"]]);
  });
});

it("fits the ridge regression that the normal equations give", () => {
  const random = new Random(1);
  const rows = Array.from({ length: 60 }, () => [...uniform(3, random)].map((value) => value - 0.5));
  const targets = Float64Array.from(rows, ([a, b]) => 50 + 4 * a - 2 * b + random.next());
  const mean = targets.reduce((sum, target) => sum + target) / targets.length;
  // The intercept is the weight of a constant 0.5, added to the mean.
  const design = new Matrix(rows.map((row) => [...row, 0.5]));
  const system = design.transpose().mmul(design).add(Matrix.eye(4).div(2));
  const exact = solve(system, design.transpose().mmul(Matrix.columnVector([...targets]).sub(mean))).to1DArray();
  const { weights, intercepts } = fitRidge({ width: 3, rows: rows.map(denseRow) }, targets, 2, random);
  expect([...weights, (intercepts[0] - mean) / 0.5]).toEqual(closeToAll(exact, 2));
});

describe("a spline", () => {
  const cells = (x: number, knots = [0, 4, 8]) => {
    const encoder = encoderOf({ kind: "splines", splines: [{ column: "x", knots, median: 2 }], scale: 1, bounds: [] });
    const { columns, values } = encoder.encode(tableOf({ x: [x] }), 0);
    return Object.fromEntries(
      Array.from(columns, (column, cell) => [column, values[cell]]).filter(([, value]) => value),
    );
  };

  it("shares a value between its neighbours, is flat outside, and reads a missing value as the median", () => {
    expect([5, -1, 99, Number.NaN].map((x) => cells(x))).toEqual([
      { 1: 0.75, 2: 0.25 },
      { 0: 1 },
      { 2: 1 },
      { 0: 0.5, 1: 0.5 },
    ]);
  });

  it("has one knot where no value is known", () => {
    const encoding = splines({ x: 5 }).fit(examplesOf(tableOf({ x: [Number.NaN] }), [0]), allRows(1));
    expect(encoding).toHaveProperty("splines", [{ column: "x", knots: [0], median: 0 }]);
    expect(cells(3, [0])).toEqual({ 0: 1 });
  });
});
