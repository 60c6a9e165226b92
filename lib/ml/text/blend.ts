import { kFolds, splitRules } from "../evaluation/splits.ts";
import { type Examples, joinNeeds, type Learner, type Rows, valuesAt } from "../learner.ts";
import type { Random } from "../random.ts";
import { type Calibration, calibrate } from "../sparse/calibration.ts";
import { fitLogistic, fitNaiveBayes } from "../sparse/learners.ts";
import type { SparseMatrix, SparseRow } from "../sparse/linear-model.ts";
import { type LinearModel, priorScores, scoresOf, weightedSum } from "../sparse/linear-model.ts";
import type { Feature } from "./encodings.ts";
import { Design, type TextFit, TextModel } from "./linear.ts";

/** Gives the evidence for each class: what a row adds to the log of the class's share. */
interface BaseLearner {
  name: string;
  /** Its weight in the blend where there are too few rows to tell. */
  usualWeight: number;
  fit(matrix: SparseMatrix, labels: Float64Array, classes: number, random: Random): LinearModel;
}

/** One family of features, encoded for the training rows, and the learners that it is given to. */
interface Family {
  name: string;
  design: Design;
  /** Indexed by row number. */
  encoded: SparseRow[];
  learners: BaseLearner[];
}

const INNER_FOLDS = 4;
const COST = 3;
/** Looser than the solver's own: the blend gains nothing from the last passes. */
const TOLERANCE = 0.05;
const SMOOTHING = 0.1;

const LOGISTIC: BaseLearner = {
  name: "logistic",
  usualWeight: 0.4,
  fit(matrix, labels, classes, random) {
    const { weights, intercepts } = fitLogistic(matrix, labels, { classes, cost: COST, tolerance: TOLERANCE }, random);
    const priors = priorScores(labels, classes);
    return { weights, intercepts: intercepts.map((value, label) => value - priors[label]) };
  },
};

const NAIVE_BAYES: BaseLearner = {
  name: "naive Bayes",
  usualWeight: 0.1,
  fit: (matrix, labels, classes) => fitNaiveBayes(matrix, labels, { classes, smoothing: SMOOTHING }),
};

/**
 * For classes: logistic regression on each family of features, and naive Bayes on those of terms, weighted by how well
 * their sum predicts training rows that they have not seen. Each is linear, so the blend is one linear model too.
 */
export function blendLearner(families: Readonly<Record<string, readonly Feature[]>>): Learner<TextModel> {
  const encode = (examples: Examples, rows: Rows): Family[] =>
    Object.entries(families).flatMap(([name, features]) => {
      if (features.length === 0) return [];
      const design = new Design(features.map((feature) => feature.fit(examples, rows)));
      const encoded = new Array<SparseRow>(examples.targets.length);
      for (const row of rows) encoded[row] = design.rowOf(examples.features, row);
      const isOfTerms = design.encoders.every(({ tfIdf }) => tfIdf);
      return { name, design, encoded, learners: isOfTerms ? [LOGISTIC, NAIVE_BAYES] : [LOGISTIC] };
    });
  return {
    needs: joinNeeds(Object.values(families).flatMap((features) => features.map(({ needs }) => needs))),
    fit(examples, rows, random) {
      if (examples.outputs === 1) throw new TypeError("A blend learns classes. For a quantity, use linearLearner.");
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
        const linear = fitFamily(family, learner, examples, train, random);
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
    const models = family.learners.map((learner) => fitFamily(family, learner, examples, rows, random));
    return family.design.partsOf(weightedSum(models, weights.splice(0, models.length)));
  });
  return { kind: "text", offsets: calibration.offsets, parts };
}

function fitFamily(family: Family, learner: BaseLearner, examples: Examples, rows: Rows, random: Random): LinearModel {
  const matrix = { width: family.design.width, rows: Array.from(rows, (row) => family.encoded[row]) };
  return learner.fit(matrix, valuesAt(examples.targets, rows), examples.outputs, random);
}
