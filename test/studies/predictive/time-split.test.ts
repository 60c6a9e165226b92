import { expect, it } from "vitest";
import { firstDayOf } from "../../../lib/datasets/values/dates.ts";
import { allRows, type Learner } from "../../../lib/ml/learner.ts";
import { priorLearner } from "../../../lib/ml/text/linear.ts";
import { candidate, only } from "../../../lib/studies/predictive/candidates.ts";
import { evaluate, type Problem } from "../../../lib/studies/predictive/evaluate.ts";

/** A row every five days from 2000 to 2009, each known 200 days later. */
const rows = allRows(730);
const days = Array.from(rows, (row) => firstDayOf(2000) + 5 * row);
const knownBy = days.map((day) => day + 200);

/** Evaluates two learners, and notes for each prediction the latest target that its model had seen. */
async function watched(settings: { folds?: number; testFrom?: number }) {
  const predictions: { day: number; seen: number }[] = [];
  const learner: Learner = {
    needs: {},
    async fit(examples, train, random) {
      const model = await priorLearner.fit(examples, train, random);
      const seen = Math.max(...Array.from(train, (row) => knownBy[row]));
      return {
        fit: model.fit,
        explain: () => new Map(),
        predict(features, row) {
          predictions.push({ day: days[row], seen });
          return model.predict(features, row);
        },
      };
    },
  };
  const targets = Float64Array.from(rows, (row) => row % 2);
  const problem: Problem = {
    name: "task",
    candidates: ["a", "b"].map((name) => candidate(name, only(learner))),
    examples: { features: {} as never, targets, outputs: 2, groups: rows, sample: rows },
    rows,
    labels: ["no", "yes"],
    timeline: { days, knownBy },
  };
  return { ...(await evaluate(problem, { seed: 1, folds: 1, split: "time", ...settings })), predictions };
}

it.each([1, 3])("neither tests nor chooses with a target that was not yet known, in %i folds", async (folds) => {
  const { predictions, heldOut } = await watched({ folds, testFrom: 2006 });
  const start = firstDayOf(2006);
  expect(predictions.filter(({ day, seen }) => seen > day)).toEqual([]);
  expect(heldOut).toBe(days.filter((day) => day >= start).length);
  // Each model sees each test row once, so the choice between them was made on earlier rows.
  const tested = predictions.filter(({ day }) => day >= start);
  expect(tested).toHaveLength(2 * heldOut);
  expect(predictions.length).toBeGreaterThan(tested.length);
  expect(new Set(tested.map(({ seen }) => seen)).size).toBe(folds);
});

it("holds out the years that make about a fifth", async () => {
  expect((await watched({})).period).toEqual({ testFrom: "2008-01-01", rowsBeforeTest: 545 });
});
