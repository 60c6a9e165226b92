import { allRows } from "../learner.ts";
import type { Random } from "../random.ts";
import { dot } from "../vectors/vectors.ts";
import { type LinearModel, priorScores, type SparseMatrix, scoresOf, softmax } from "./linear-model.ts";
import { WeightTable } from "./weight-table.ts";

export interface LogisticOptions {
  classes: number;
  /** Scikit-learn's C: the smaller, the more the weights shrink. */
  cost: number;
  /** Stops when a pass finds the rows' probabilities this close to where it left them, on average. */
  tolerance?: number;
}

const MAX_PASSES = 200;
const TOLERANCE = 0.002;
/** The intercept is the weight of a constant feature of this squared size, added to the log of the class's share. */
const INTERCEPT_SQUARED = 0.25;

/**
 * Multinomial logistic regression with an L2 penalty, by stochastic dual coordinate ascent: there is no learning rate
 * to tune, and rows of about unit length converge in a few passes.
 *
 * Each row holds a belief, a distribution over the classes, and the weights are always the sum of each row times
 * `cost * (label - belief)`. At the optimum every belief equals what the model predicts for its row.
 */
export function fitLogistic(
  { rows, width }: SparseMatrix,
  labels: ArrayLike<number>,
  { classes, cost, tolerance = TOLERANCE }: LogisticOptions,
  random: Random,
): LinearModel {
  const longestRow = rows.reduce((longest, row) => Math.max(longest, row.columns.length), 0);
  const table = new WeightTable(width, classes, longestRow);
  const { perClass } = table;
  const intercepts = priorScores(labels, classes);
  const stiffness = rows.map((row) => cost * (dot(row.values, row.values) + INTERCEPT_SQUARED));
  const beliefs = new Float32Array(rows.length * classes);
  for (let row = 0; row < rows.length; row++) beliefs[row * classes + labels[row]] = 1;

  const order = allRows(rows.length);
  for (let pass = 0, distance = Number.POSITIVE_INFINITY; pass < MAX_PASSES && distance > tolerance; pass++) {
    distance = 0;
    for (const row of random.shuffle(order)) {
      const { columns, values } = rows[row];
      table.row.columns.set(columns);
      table.row.values.set(values);
      table.score(columns.length);
      for (let label = 0; label < classes; label++) perClass[label] += intercepts[label];
      const share = safeStep(softmax(perClass), beliefs, row * classes, stiffness[row]);
      for (let label = 0; label < classes; label++) {
        const gap = perClass[label] - beliefs[row * classes + label];
        distance += Math.abs(gap) / (2 * rows.length);
        beliefs[row * classes + label] += share * gap;
        perClass[label] = -cost * share * gap;
        intercepts[label] += INTERCEPT_SQUARED * perClass[label];
      }
      table.add(columns.length);
    }
  }
  return { weights: table.copyWeights(), intercepts };
}

/** Ridge regression, by the same ascent: the weights are the sum of each row times its own dual variable. */
export function fitRidge(
  { rows, width }: SparseMatrix,
  targets: Float64Array,
  cost: number,
  random: Random,
): LinearModel {
  const model = { weights: new Float32Array(width), intercepts: priorScores(targets, 1) };
  const spread = targets.reduce((sum, target) => sum + Math.abs(target - model.intercepts[0]), 0);
  const duals = new Float64Array(rows.length);
  const order = allRows(rows.length);
  for (let pass = 0, gaps = Number.POSITIVE_INFINITY; pass < MAX_PASSES && gaps > TOLERANCE * spread; pass++) {
    gaps = 0;
    for (const row of random.shuffle(order)) {
      const { columns, values } = rows[row];
      const gap = targets[row] - scoresOf(model, rows[row])[0] - duals[row] / cost;
      const step = gap / (1 / cost + dot(values, values) + INTERCEPT_SQUARED);
      gaps += Math.abs(gap);
      duals[row] += step;
      model.intercepts[0] += INTERCEPT_SQUARED * step;
      for (let cell = 0; cell < columns.length; cell++) model.weights[columns[cell]] += step * values[cell];
    }
  }
  return model;
}

/** The share of the way from a belief to the prediction that maximises a lower bound on the dual objective's gain. */
function safeStep(predicted: Float32Array, beliefs: Float32Array, start: number, stiffness: number): number {
  let squaredGap = 0;
  let curvature = 0;
  for (let label = 0; label < predicted.length; label++) {
    const belief = beliefs[start + label];
    const squared = (predicted[label] - belief) ** 2;
    if (squared === 0) continue;
    squaredGap += squared;
    curvature += squared / Math.max(predicted[label], belief);
  }
  return squaredGap === 0 ? 0 : curvature / (curvature + stiffness * squaredGap);
}

/**
 * Multinomial naive Bayes without the classes' priors, on values that are not negative. A weight is the log of how
 * much commoner a column is in a class than in all rows. `smoothing` is added to every column's sum in a class of
 * average size, and in proportion in the others: an even amount would make every rare term speak for the rarest class.
 */
export function fitNaiveBayes(
  { rows, width }: SparseMatrix,
  labels: ArrayLike<number>,
  { classes, smoothing }: { classes: number; smoothing: number },
): LinearModel {
  const weights = new Float32Array(width * classes);
  const classSums = new Float64Array(classes);
  rows.forEach(({ columns, values }, row) => {
    const label = labels[row];
    let sum = 0;
    for (let index = 0; index < columns.length; index++) {
      weights[columns[index] * classes + label] += values[index];
      sum += values[index];
    }
    classSums[label] += sum;
  });

  const total = classSums.reduce((sum, value) => sum + value, 0);
  const added = smoothing * classes;
  for (let start = 0; start < weights.length; start += classes) {
    let columnSum = 0;
    for (let label = 0; label < classes; label++) columnSum += weights[start + label];
    for (let label = 0; label < classes; label++) {
      const scaledUp = classSums[label] > 0 ? (weights[start + label] * total) / classSums[label] : columnSum;
      weights[start + label] = Math.log((scaledUp + added) / (columnSum + added));
    }
  }
  return { weights, intercepts: new Float32Array(classes) };
}
