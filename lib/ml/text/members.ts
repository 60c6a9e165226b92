import { type Examples, type Rows, valuesAt } from "../learner.ts";
import type { Random } from "../random.ts";
import { fitLogistic, fitNaiveBayes, fitRidge } from "../sparse/learners.ts";
import { type LinearModel, priorScores, type SparseMatrix, type SparseRow } from "../sparse/linear-model.ts";
import type { Feature } from "./encodings.ts";
import { Design } from "./linear.ts";

/** Features by the name of their family. The members of a blend each learn from one family. */
export type Families = Readonly<Record<string, readonly Feature[]>>;

/** Gives the evidence in a row: what it adds to the log of each class's share, or to the mean of a quantity. */
export interface BaseLearner {
  name: string;
  /** Its weight in the blend where there are too few rows to tell. */
  usualWeight: number;
  fit(matrix: SparseMatrix, targets: Float64Array, outputs: number, random: Random): LinearModel;
}

/** One family of features, encoded for the training rows, and the learners that it is given to. */
export interface Family {
  name: string;
  design: Design;
  /** Indexed by row number. */
  encoded: SparseRow[];
  learners: BaseLearner[];
}

const COST = 3;
const RIDGE_COST = 1;
/** Looser than the solver's own: the blend gains nothing from the last passes. */
const TOLERANCE = 0.05;
const SMOOTHING = 0.1;

const LOGISTIC: BaseLearner = {
  name: "logistic",
  usualWeight: 0.4,
  fit: (matrix, labels, classes, random) =>
    lessPriors(fitLogistic(matrix, labels, { classes, cost: COST, tolerance: TOLERANCE }, random), labels),
};

const NAIVE_BAYES: BaseLearner = {
  name: "naive Bayes",
  usualWeight: 0.1,
  fit: (matrix, labels, classes) => fitNaiveBayes(matrix, labels, { classes, smoothing: SMOOTHING }),
};

const RIDGE: BaseLearner = {
  name: "ridge",
  usualWeight: 0.4,
  fit: (matrix, targets, _outputs, random) => lessPriors(fitRidge(matrix, targets, RIDGE_COST, random), targets),
};

/** Classes get logistic regression on each family, and naive Bayes on those of terms. A quantity gets ridge regression. */
export function encodeFamilies(families: Families, examples: Examples, rows: Rows): Family[] {
  return Object.entries(families).flatMap(([name, features]) => {
    if (features.length === 0) return [];
    const design = new Design(features.map((feature) => feature.fit(examples, rows)));
    const encoded = new Array<SparseRow>(examples.targets.length);
    for (const row of rows) encoded[row] = design.rowOf(examples.features, row);
    const isOfTerms = design.encoders.every(({ tfIdf }) => tfIdf);
    const learners = examples.outputs === 1 ? [RIDGE] : isOfTerms ? [LOGISTIC, NAIVE_BAYES] : [LOGISTIC];
    return { name, design, encoded, learners };
  });
}

export function fitMember(
  family: Family,
  learner: BaseLearner,
  examples: Examples,
  rows: Rows,
  random: Random,
): LinearModel {
  const matrix = { width: family.design.width, rows: Array.from(rows, (row) => family.encoded[row]) };
  return learner.fit(matrix, valuesAt(examples.targets, rows), examples.outputs, random);
}

function lessPriors({ weights, intercepts }: LinearModel, targets: Float64Array): LinearModel {
  const priors = priorScores(targets, intercepts.length);
  return { weights, intercepts: intercepts.map((value, output) => value - priors[output]) };
}
