import { describe, expect, it } from "vitest";
import { LIBRARY_ROWS, linearRegression, logisticRegression } from "../../../lib/ml/dense/linear.ts";
import { denseLearner } from "../../../lib/ml/dense/model.ts";
import { naiveBayes } from "../../../lib/ml/dense/naive-bayes.ts";
import { allRows } from "../../../lib/ml/learner.ts";
import { Random } from "../../../lib/ml/random.ts";
import { boostedTrees, decisionTree, randomForest } from "../../../lib/ml/trees/learners.ts";
import { closeToAll, examplesOf, fitDense, tableOf } from "../../support/examples.ts";
import expected from "../scikit-learn/expected.json";

const peer = expected.learners;
const features = tableOf(peer.columns);
const TREE = { depth: 2, leastLeafRows: 5 };
const boosted = boostedTrees({ ...TREE, link: "logit", rounds: 10, learningRate: 0.2 });

describe("the dense learners give scikit-learn's predictions", () => {
  it.each([
    ["linear", linearRegression, peer.quantity, 4],
    ["regressionTree", decisionTree(TREE), peer.quantity, 4],
    ["logistic", logisticRegression, peer.label, 4],
    ["tree", decisionTree(TREE), peer.label, 4],
    // Like naive Bayes, it starts from odds with half a row added to each class.
    ["boosted", boosted, peer.label, 2],
  ] as const)("%s", async (name, method, targets, digits) => {
    expect((await fitDense(method, features, targets)).predicted).toEqual(closeToAll(peer[name], digits));
  });

  it("naive Bayes", async () => {
    const { predicted } = await fitDense(naiveBayes({ bins: 4 }), tableOf(peer.quartiles), peer.label);
    expect(predicted).toEqual(closeToAll(peer.naiveBayes, 2));
  });

  it("logistic, on more rows than the library is given", async () => {
    const rows = allRows(LIBRARY_ROWS * 1.2).map((index) => index % peer.label.length);
    expect((await fitDense(logisticRegression, features, peer.label, rows)).predicted).toEqual(
      closeToAll(peer.logistic, 4),
    );
  });
});

describe.each([
  ["linear", linearRegression],
  ["logistic", logisticRegression],
  ["naive Bayes", naiveBayes({ bins: 4 })],
  ["tree", decisionTree(TREE)],
  ["forest", randomForest({ ...TREE, trees: 10, columnShare: 0.5 })],
  ["boosted", boosted],
])("%s", (_, method) => {
  it("learns nothing from rows that it was not given", async () => {
    const spoil = (values: number[]) => values.map((value, row) => (row < 40 ? value : 1e6));
    const { model } = await fitDense(method, features, peer.label, allRows(40));
    expect(
      (await fitDense(method, tableOf(peer.columns.map(spoil)), spoil(peer.label), allRows(40))).model.fit,
    ).toEqual(model.fit);
  });

  it("copes with columns that are constant, copied, empty or separate the classes fully", async () => {
    const { label } = peer;
    const awkward = tableOf([label.map(() => 0.1), label, label, label.map(() => Number.NaN)]);
    expect((await fitDense(method, awkward, label)).predicted.map((value) => Math.abs(Math.round(value)))).toEqual(
      label,
    );
  });

  it("predicts many rows as it predicts each", async () => {
    const gaps = tableOf(peer.columns.map((column) => column.map((value, row) => (row % 7 ? value : Number.NaN))));
    const { model, predicted } = await fitDense(method, gaps, peer.label);
    expect([...model.predictAll(gaps, Uint32Array.of(0, 3, 7, 59))]).toEqual(
      [0, 3, 7, 59].map((row) => predicted[row]),
    );
  });

  it("copes with a single class", async () => {
    const { predicted } = await fitDense(method, features, Array(60).fill(1));
    expect(Math.min(...predicted)).toBeGreaterThan(0.95);
  });

  it("explains the whole difference between two rows", async () => {
    const { model, predicted } = await fitDense(method, features, peer.label);
    const score = (row: number) =>
      model.fit.formulas[0].link === "logit" ? Math.log(predicted[row] / (1 - predicted[row])) : predicted[row];
    const explained = (row: number) => [...model.explain(features, row, 0).values()].reduce((sum, part) => sum + part);
    const other = predicted.findIndex((value) => Math.abs(value - predicted[0]) > 0.1);
    expect(explained(other) - explained(0)).toBeCloseTo(score(other) - score(0), 5);
  });
});

it("puts the training rows' median for a missing value, and gives it no credit", async () => {
  const table = tableOf({ x: [1, 2, 9, Number.NaN, 100] });
  const { model, predicted } = await fitDense(linearRegression, table, [10, 20, 90, 0, 0], allRows(3));
  expect(predicted[3]).toBeCloseTo(20);
  expect(model.explain(table, 3, 0).size).toBe(0);
});

describe.each([
  ["tree", decisionTree(TREE)],
  ["boosted", boosted],
])("%s on classes", (_, method) => {
  it.each([2, 4])("gives a probability to each of %i, and credits the column that decided", async (classes) => {
    const x = Array.from({ length: 80 }, (_, row) => row % classes);
    const table = tableOf({ flat: x.map(() => 1), x });
    const model = await denseLearner(table.names, method).fit(
      examplesOf(table, x, classes),
      allRows(80),
      new Random(1),
    );
    for (let label = 0; label < classes; label++) {
      const probabilities = model.predict(table, label);
      expect(probabilities).toHaveLength(classes);
      expect(probabilities.reduce((sum, share) => sum + share)).toBeCloseTo(1, 10);
      expect(probabilities[label]).toBeGreaterThan(0.8);
      expect(model.explain(table, label, label).get("x")).toBeGreaterThan(0);
    }
  });
});
