import type { Method } from "../dense/model.ts";
import { type Link, meanOf, priorLogOdds, sigmoid } from "../dense/table.ts";
import { allRows } from "../learner.ts";
import type { Random } from "../random.ts";
import { emptySample, TreeBuilder } from "./builder.ts";
import type { Stretch, TreeSample } from "./histogram.ts";

interface TreeOptions {
  depth: number;
  leastLeafRows: number;
}

interface ForestOptions extends TreeOptions {
  trees: number;
  /** The share of the columns that each node chooses from. */
  columnShare: number;
}

/** A leaf predicts its mean target: a quantity, or the share of class 1. */
export function decisionTree(options: TreeOptions): Method {
  return ({ columns, targets }, random) => {
    const rules = { ...options, penalty: 0, columnsPerNode: columns.length };
    const sample = { ...emptySample(targets.length), rows: allRows(targets.length), residuals: targets.slice() };
    const tree = new TreeBuilder(columns, rules, random).grow(sample);
    return { kind: "trees", link: "identity", base: 0, scale: 1, trees: [tree] };
  };
}

/** The mean of trees grown on bootstrap samples, for a quantity or for two classes. */
export function randomForest({ trees: count, columnShare, ...options }: ForestOptions): Method {
  return ({ columns, targets }, random) => {
    const rules = { ...options, penalty: 0, columnsPerNode: Math.max(1, Math.round(columnShare * columns.length)) };
    const builder = new TreeBuilder(columns, rules, random);
    const sample = emptySample(targets.length);
    const draws = new Uint32Array(targets.length);
    const trees = Array.from({ length: count }, () => builder.grow(redraw(sample, draws, targets, random)));
    return { kind: "trees", link: "identity", base: 0, scale: 1 / count, trees };
  };
}

/** Fills the sample with rows drawn with replacement, in order. */
function redraw(sample: TreeSample, draws: Uint32Array, targets: Float64Array, random: Random): TreeSample {
  draws.fill(0);
  for (let draw = 0; draw < draws.length; draw++) draws[random.below(draws.length)]++;
  for (let row = 0, at = 0; row < draws.length; row++) {
    for (let copy = 0; copy < draws[row]; copy++, at++) {
      sample.rows[at] = row;
      sample.residuals[at] = targets[row];
    }
  }
  return sample;
}

interface BoostingOptions {
  /** `logit` for two classes (log loss), `identity` for a quantity (squared error). */
  link: Link;
  rounds: number;
  learningRate: number;
  depth: number;
  leastLeafRows: number;
}

const LEAF_PENALTY = 1;

/** Gradient boosting: each tree takes a Newton step on what the earlier ones left. */
export function boostedTrees({ link, rounds, learningRate, ...options }: BoostingOptions): Method {
  return ({ columns, targets }, random) => {
    const rules = { ...options, penalty: LEAF_PENALTY, columnsPerNode: columns.length };
    const builder = new TreeBuilder(columns, rules, random);
    const base = link === "logit" ? priorLogOdds(targets) : meanOf(targets);
    const scores = new Float64Array(targets.length).fill(base);
    const sample = emptySample(targets.length);
    const addLeaf = ({ start, end }: Stretch, value: number): void => {
      for (let at = start; at < end; at++) scores[sample.rows[at]] += learningRate * value;
    };
    const trees = Array.from({ length: rounds }, () => builder.grow(refill(sample, targets, scores, link), addLeaf));
    return { kind: "trees", link, base, scale: learningRate, trees };
  };
}

function refill(sample: TreeSample, targets: Float64Array, scores: Float64Array, link: Link): TreeSample {
  const isLogit = link === "logit";
  for (let row = 0; row < targets.length; row++) {
    const predicted = isLogit ? sigmoid(scores[row]) : scores[row];
    sample.rows[row] = row;
    sample.residuals[row] = targets[row] - predicted;
    sample.weights[row] = isLogit ? predicted * (1 - predicted) : 1;
  }
  return sample;
}
