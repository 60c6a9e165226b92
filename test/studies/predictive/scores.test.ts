import { describe, expect, it } from "vitest";
import { classificationScores, regressionScores } from "../../../lib/studies/predictive/scores.ts";
import expected from "../../ml/scikit-learn/expected.json";

const closeTo = (metrics: Record<string, number>) =>
  Object.fromEntries(Object.entries(metrics).map(([name, value]) => [name, expect.closeTo(value, 10)]));

describe("scores are scikit-learn's", () => {
  it.each([
    ["two classes", ["a", "b"], expected.twoClasses],
    ["four classes, one of them never predicted", ["a", "b", "c", "d"], expected.fourClasses],
  ])("for %s", (_, labels, { actual, probabilities, metrics, confusion }) => {
    const scores = classificationScores({
      labels,
      actual,
      groups: [...actual.keys()],
      probabilities,
      headline: "auc",
      seed: 1,
    });
    expect(scores.metrics).toEqual(closeTo(metrics));
    expect(scores.confusion).toEqual({ labels, counts: confusion });
    expect(scores.headline?.low).toBeLessThan(metrics.auc);
    expect(scores.headline?.high).toBeGreaterThan(metrics.auc);
  });

  it("for a regression", () => {
    const { actual, predicted, metrics } = expected.regression;
    expect(regressionScores({ actual, groups: [...actual.keys()], predicted, seed: 1 }).metrics).toEqual(
      closeTo(metrics),
    );
  });
});

it("gives no AUC where the held-out rows are of one class", () => {
  const scores = classificationScores({
    labels: ["a", "b"],
    actual: [1, 1],
    groups: [0, 1],
    probabilities: [0.2, 0.8, 0.6, 0.4],
    headline: "auc",
    seed: 1,
  });
  expect(scores.metrics).not.toHaveProperty("auc");
  expect(scores.headline?.metric).toBe("accuracy");
  expect(scores.roc).toEqual([]);
});
