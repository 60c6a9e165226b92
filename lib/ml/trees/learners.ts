import type { Method } from "../dense/model.ts";
import { type Link, meanOf, priorLogOdds, sigmoid } from "../dense/table.ts";
import { inParallel, type ParallelWork } from "../parallel.ts";
import { Random } from "../random.ts";
import { type BinnedRows, binRows, TreeBuilder, type TreeRules } from "./builder.ts";
import type { Tree } from "./ensemble.ts";

interface TreeOptions {
  depth: number;
  leastLeafRows: number;
}

interface ForestOptions extends TreeOptions {
  trees: number;
  /** The share of the columns that each node chooses from. */
  columnShare: number;
}

/** What every tree of a forest is grown from. */
interface Forest {
  data: BinnedRows;
  targets: Float64Array;
  rules: TreeRules;
  seeds: number[];
}

const SEEDS = 2 ** 32;
/** A forest of fewer rows times trees is grown before another thread could start. */
const WORTH_A_THREAD = 1_500_000;

/** A leaf predicts its mean target: a quantity, or the share of class 1. */
export function decisionTree(options: TreeOptions): Method {
  return ({ columns, targets }) => {
    const rules = { ...options, penalty: 0, columnsPerNode: columns.length };
    const builder = new TreeBuilder(binRows(columns, targets.length), rules, meanOf(targets));
    for (let row = 0; row < targets.length; row++) builder.add(row, targets[row], 1, 1);
    return { kind: "trees", link: "identity", base: 0, scale: 1, trees: [builder.grow()] };
  };
}

/** The mean of trees grown on bootstrap samples, for a quantity or for two classes. */
export function randomForest({ trees: count, columnShare, ...options }: ForestOptions): Method {
  return async ({ columns, targets }, random) => {
    const rules = { ...options, penalty: 0, columnsPerNode: Math.max(1, Math.round(columnShare * columns.length)) };
    const seeds = Array.from({ length: count }, () => random.below(SEEDS));
    const forest = { data: binRows(columns, targets.length), targets, rules, seeds };
    const trees = await inParallel(FOREST_TREES, forest, count, count * targets.length >= WORTH_A_THREAD);
    return { kind: "trees", link: "identity", base: 0, scale: 1 / count, trees };
  };
}

/** Each tree has its own seed, so it is the same whichever thread grows it. */
export const FOREST_TREES: ParallelWork<Forest, Tree> = {
  name: "forest",
  prepare({ data, targets, rules, seeds }) {
    const builder = new TreeBuilder(data, rules, meanOf(targets));
    const draws = new Uint32Array(targets.length);
    return (tree) => {
      const random = new Random(seeds[tree]);
      draws.fill(0);
      for (let draw = 0; draw < draws.length; draw++) draws[random.below(draws.length)]++;
      for (let row = 0; row < draws.length; row++) builder.add(row, targets[row], 1, draws[row]);
      return builder.grow(random.below(SEEDS));
    };
  },
};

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
  const isLogit = link === "logit";
  return ({ columns, targets }) => {
    const rules = { ...options, penalty: LEAF_PENALTY, columnsPerNode: columns.length };
    const builder = new TreeBuilder(binRows(columns, targets.length), rules);
    const base = isLogit ? priorLogOdds(targets) : meanOf(targets);
    const scores = new Float64Array(targets.length).fill(base);
    const trees = Array.from({ length: rounds }, () => {
      const { fitted } = builder;
      for (let row = 0; row < targets.length; row++) {
        scores[row] += learningRate * fitted[row];
        const predicted = isLogit ? sigmoid(scores[row]) : scores[row];
        builder.add(row, targets[row] - predicted, isLogit ? predicted * (1 - predicted) : 1, 1);
      }
      return builder.grow();
    });
    return { kind: "trees", link, base, scale: learningRate, trees };
  };
}
