import { kFolds, splitRules } from "../evaluation/splits.ts";
import { type Examples, joinNeeds, type Learner, type Rows, valuesAt } from "../learner.ts";
import type { Random } from "../random.ts";
import { type Calibration, calibrate } from "../sparse/calibration.ts";
import { priorScores, scoresOf, weightedSum } from "../sparse/linear-model.ts";
import { type TextFit, TextModel } from "./linear.ts";
import { encodeFamilies, type Families, type Family, fitMember } from "./members.ts";

const INNER_FOLDS = 4;

/**
 * Linear models of each family of features, weighted by how well their sum predicts training rows that they have not
 * seen. The blend is so one linear model too.
 */
export function blendLearner(families: Families): Learner<TextModel> {
  const encode = (examples: Examples, rows: Rows): Family[] => encodeFamilies(families, examples, rows);
  return {
    needs: joinNeeds(Object.values(families).flatMap((features) => features.map(({ needs }) => needs))),
    fit(examples, rows, random) {
      const fitted = encode(examples, rows);
      const calibration = weigh(fitted, examples, rows, random);
      const names = fitted.flatMap(({ name, learners }) => learners.map((learner) => `${name}, ${learner.name}`));
      return new TextModel(
        merge(fitted, calibration, examples, rows, random),
        Object.fromEntries(names.map((name, index) => [name, Number(calibration.weights[index].toFixed(3))])),
        async (all) => new TextModel(merge(encode(examples, all), calibration, examples, all, random)),
      );
    },
  };
}

function weigh(families: Family[], examples: Examples, rows: Rows, random: Random): Calibration {
  const classes = examples.outputs;
  const folds = kFolds(rows, INNER_FOLDS, splitRules(examples), random).filter((fold) => fold.test.length > 0);
  const scores = families.flatMap((family) =>
    family.learners.map((learner) => {
      const all = new Float64Array(rows.length * classes);
      let next = 0;
      for (const { train, test } of folds) {
        const linear = fitMember(family, learner, examples, train, random);
        for (const row of test) all.set(scoresOf(linear, family.encoded[row]), classes * next++);
      }
      return all;
    }),
  );
  const labels = folds.flatMap(({ test }) => [...valuesAt(examples.targets, test)]);
  const weights = families.flatMap(({ learners }) => learners.map(({ usualWeight }) => usualWeight));
  return calibrate({ scores, labels, classes }, { weights, offsets: [...priorScores(labels, classes)] });
}

function merge(families: Family[], calibration: Calibration, examples: Examples, rows: Rows, random: Random): TextFit {
  const weights = [...calibration.weights];
  const parts = families.flatMap((family) => {
    const models = family.learners.map((learner) => fitMember(family, learner, examples, rows, random));
    return family.design.partsOf(weightedSum(models, weights.splice(0, models.length)));
  });
  return { kind: "text", offsets: calibration.offsets, parts };
}
