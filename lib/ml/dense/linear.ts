import LogisticRegression from "ml-logistic-regression";
import { Matrix } from "ml-matrix";
import { dot } from "../vectors/vectors.ts";
import { type Link, meanOf, sigmoid, type TrainingSet } from "./table.ts";

/** intercept + the sum of weight × (value − centre). */
export interface Linear {
  readonly kind: "linear";
  readonly link: Link;
  readonly intercept: number;
  readonly centres: readonly number[];
  readonly weights: readonly number[];
}

export function scoreLinear(linear: Linear, values: Float64Array, effects?: Float64Array): number {
  let score = linear.intercept;
  for (let index = 0; index < linear.weights.length; index++) {
    const effect = linear.weights[index] * (values[index] - linear.centres[index]);
    if (effects) effects[index] = effect;
    score += effect;
  }
  return score;
}

/** Least squares. On uncorrelated columns of variance 1, each weight is the column's covariance with the target. */
export function linearRegression({ columns, targets }: TrainingSet): Linear {
  const white = whiten(columns);
  const weights = white.restore(white.columns.map((column) => dot(column, targets) / targets.length));
  return { kind: "linear", link: "identity", intercept: meanOf(targets), centres: white.centres, weights };
}

/** Above this, the library's matrices, which it makes anew at every step, cost too much time and memory. */
export const LIBRARY_ROWS = 5000;
/** Enough to converge on white columns. Where the classes separate fully, stopping here keeps the weights finite. */
const STEPS = 100;
/** On white columns the loss curves by at most a quarter per row, so a step of 4 / rows can never overshoot. */
const SAFE_STEP = 4;

/** Logistic regression with no penalty, by gradient descent on whitened columns. */
export function logisticRegression({ columns, targets }: TrainingSet): Linear {
  const white = whiten(columns);
  const design = [new Float64Array(targets.length).fill(1), ...white.columns];
  const suitsLibrary = targets.length <= LIBRARY_ROWS && targets.includes(0) && targets.includes(1);
  const [intercept, ...weights] = suitsLibrary ? descendWithLibrary(design, targets) : descend(design, targets);
  return { kind: "linear", link: "logit", intercept, centres: white.centres, weights: white.restore(weights) };
}

function descendWithLibrary(design: Float64Array[], targets: Float64Array): number[] {
  const regression = new LogisticRegression({ numSteps: STEPS, learningRate: SAFE_STEP / targets.length });
  regression.train(new Matrix(design).transpose(), Matrix.columnVector([...targets]));
  // Classifier k scores "not class k", so the first one gives the probability of class 1.
  return regression.classifiers[0].weights.to1DArray();
}

/** The same steps as the library takes, in place. */
function descend(design: Float64Array[], targets: Float64Array): number[] {
  const weights = design.map(() => 0);
  const scores = new Float64Array(targets.length);
  const errors = new Float64Array(targets.length);
  for (let step = 0; step < STEPS; step++) {
    for (let row = 0; row < errors.length; row++) errors[row] = targets[row] - sigmoid(scores[row]);
    design.forEach((column, index) => {
      const change = (SAFE_STEP * dot(column, errors)) / targets.length;
      weights[index] += change;
      addScaled(scores, column, change);
    });
  }
  return weights;
}

interface Whitened {
  /** Mean 0, variance 1 and uncorrelated. A column that is constant, or follows from earlier ones, is left out. */
  readonly columns: Float64Array[];
  /** The means of the columns given. */
  readonly centres: number[];
  /** Turns weights of the white columns into weights of the columns given. */
  restore(weights: readonly number[]): number[];
}

/** A column adds nothing if less than this share of its variance is its own: about what rounding to floats leaves. */
const LEAST_NEW_VARIANCE = 1e-9;

/** Modified Gram-Schmidt. Linear models learn on the result, where no scale or correlation can slow or upset them. */
function whiten(given: readonly Float32Array[]): Whitened {
  const centres = given.map(meanOf);
  const columns: Float64Array[] = [];
  /** Each white column as a mix of the columns given. */
  const recipes: Float64Array[] = [];
  given.forEach((values, position) => {
    const rows = values.length;
    const column = new Float64Array(values).map((value) => value - centres[position]);
    const recipe = new Float64Array(given.length).fill(1, position, position + 1);
    const wholeVariance = dot(column, column) / rows;
    columns.forEach((earlier, index) => {
      const overlap = dot(column, earlier) / rows;
      addScaled(column, earlier, -overlap);
      addScaled(recipe, recipes[index], -overlap);
    });
    const variance = dot(column, column) / rows;
    if (variance <= LEAST_NEW_VARIANCE * wholeVariance) return;
    const scale = 1 / Math.sqrt(variance);
    columns.push(column.map((value) => value * scale));
    recipes.push(recipe.map((value) => value * scale));
  });
  const restore = (weights: readonly number[]): number[] =>
    given.map((_, position) => recipes.reduce((sum, recipe, index) => sum + weights[index] * recipe[position], 0));
  return { columns, centres, restore };
}

function addScaled(target: Float64Array, source: Float64Array, factor: number): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
}
