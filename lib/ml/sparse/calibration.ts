import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { meanOf } from "../dense/table.ts";
import { softmax } from "./linear-model.ts";

/** Scores that become calibrated probabilities: `softmax(sum of weight * member's score + offset)`. A quantity is the sum. */
export interface Calibration {
  /** One per member, never negative. */
  weights: number[];
  /** One per class. */
  offsets: number[];
}

/** What the members say of rows that they were not trained on. A member's scores hold a row's classes side by side. */
interface HeldOutScores {
  scores: readonly Float64Array[];
  /** Class numbers or, with one class, a quantity. */
  labels: ArrayLike<number>;
  classes: number;
}

/** A few rows' worth of pull towards the starting values, which decides when the rows are too few to. */
const PULL = 2;
const MAX_STEPS = 30;
const MAX_HALVINGS = 20;
const SETTLED_LOSS = 1e-5;

/**
 * Weighs models by the log loss of their sum on unseen rows. With one member this is temperature scaling with an
 * offset per class. A quantity is weighed by squared error. A member that would get a negative weight gets none.
 */
export function calibrate(heldOut: HeldOutScores, start: Calibration): Calibration & { loss: number } {
  if (heldOut.classes > 1) return weighMembers(heldOut, start);
  // In units of the quantity's spread, so that the pull is as strong whatever it is measured in.
  const values = Float64Array.from(heldOut.labels);
  const mean = meanOf(values);
  const spread = Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2))) || 1;
  const scores = heldOut.scores.map((member) => member.map((score) => score / spread));
  const labels = values.map((value) => value / spread);
  const scaled = weighMembers({ scores, labels, classes: 1 }, { ...start, offsets: [start.offsets[0] / spread] });
  return { ...scaled, offsets: [scaled.offsets[0] * spread] };
}

function weighMembers(heldOut: HeldOutScores, start: Calibration): Calibration & { loss: number } {
  const members = start.weights.length;
  const prior = [...start.weights, ...start.offsets];
  const dropped = new Set<number>();
  for (;;) {
    const { point, loss } = minimise(heldOut, prior, dropped);
    const weights = point.slice(0, members);
    const lowest = Math.min(...weights);
    if (lowest >= 0) return { weights, offsets: point.slice(members), loss };
    dropped.add(weights.indexOf(lowest));
  }
}

/** Newton's method over the weights and the offsets, with the weights of `dropped` members held at zero. */
function minimise(heldOut: HeldOutScores, prior: number[], dropped: Set<number>): { point: number[]; loss: number } {
  let point = prior.map((value, index) => (dropped.has(index) ? 0 : value));
  let here = measure(heldOut, point, prior);
  for (let step = 0; step < MAX_STEPS; step++) {
    const direction = newtonDirection(here, dropped);
    const gain = direction.reduce((sum, value, index) => sum + value * here.slope[index], 0);
    if (gain <= SETTLED_LOSS * (1 + heldOut.labels.length)) break;
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const candidate = point.map((value, index) => value - direction[index] / 2 ** halvings);
      const there = measure(heldOut, candidate, prior);
      if (there.loss > here.loss) continue;
      [point, here] = [candidate, there];
      break;
    }
  }
  return { point, loss: here.loss };
}

interface Measured {
  loss: number;
  slope: Float64Array;
  /** Only the lower triangle is filled. */
  curvature: Float64Array[];
}

function newtonDirection({ slope, curvature }: Measured, dropped: Set<number>): number[] {
  const system = curvature.map((line, a) =>
    line.map((_, b) =>
      dropped.has(a) || dropped.has(b) ? Number(a === b) : curvature[Math.max(a, b)][Math.min(a, b)],
    ),
  );
  const free = slope.map((value, index) => (dropped.has(index) ? 0 : value));
  return new CholeskyDecomposition(new Matrix(system)).solve(Matrix.columnVector(free)).to1DArray();
}

function measure({ scores, labels, classes }: HeldOutScores, point: number[], prior: number[]): Measured {
  const members = scores.length;
  const slope = Float64Array.from(point, (value, index) => PULL * (value - prior[index]));
  const curvature = point.map((_, a) => slope.map((_value, b) => (a === b ? PULL : 0)));
  let loss = slope.reduce((sum, value) => sum + value ** 2 / (2 * PULL), 0);
  if (classes === 1) return addSquaredErrors({ loss, slope, curvature }, { scores, labels, classes }, point);
  const probabilities = new Float64Array(classes);
  /** Each member's score for each class, less its expected score. */
  const centred = scores.map(() => new Float64Array(classes));

  for (let row = 0; row < labels.length; row++) {
    const start = row * classes;
    for (let label = 0; label < classes; label++) {
      probabilities[label] = point[members + label];
      for (let a = 0; a < members; a++) probabilities[label] += point[a] * scores[a][start + label];
    }
    loss -= Math.log(softmax(probabilities)[labels[row]] + Number.MIN_VALUE);

    for (let a = 0; a < members; a++) {
      centre(scores[a], start, probabilities, centred[a]);
      slope[a] -= centred[a][labels[row]];
      for (let b = 0; b <= a; b++) curvature[a][b] += expectedProduct(centred[a], centred[b], probabilities);
    }
    slope[members + labels[row]] -= 1;
    for (let label = 0; label < classes; label++) {
      const probability = probabilities[label];
      const line = curvature[members + label];
      slope[members + label] += probability;
      line[members + label] += probability;
      for (let a = 0; a < members; a++) line[a] += probability * centred[a][label];
      for (let other = 0; other <= label; other++) line[members + other] -= probability * probabilities[other];
    }
  }
  return { loss, slope, curvature };
}

function addSquaredErrors(measured: Measured, { scores, labels }: HeldOutScores, point: number[]): Measured {
  const { slope, curvature } = measured;
  /** The members' scores, and a constant for the offset. */
  const values = new Float64Array(point.length).fill(1);
  for (let row = 0; row < labels.length; row++) {
    for (let a = 0; a < scores.length; a++) values[a] = scores[a][row];
    const error = values.reduce((sum, value, a) => sum + point[a] * value, -labels[row]);
    measured.loss += error ** 2 / 2;
    for (let a = 0; a < values.length; a++) {
      slope[a] += error * values[a];
      for (let b = 0; b <= a; b++) curvature[a][b] += values[a] * values[b];
    }
  }
  return measured;
}

function centre(scores: Float64Array, start: number, probabilities: Float64Array, centred: Float64Array): void {
  let expected = 0;
  for (let label = 0; label < centred.length; label++) expected += probabilities[label] * scores[start + label];
  for (let label = 0; label < centred.length; label++) centred[label] = scores[start + label] - expected;
}

function expectedProduct(a: Float64Array, b: Float64Array, probabilities: Float64Array): number {
  let sum = 0;
  for (let label = 0; label < a.length; label++) sum += probabilities[label] * a[label] * b[label];
  return sum;
}
