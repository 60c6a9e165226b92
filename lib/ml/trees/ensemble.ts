import type { Link } from "../dense/table.ts";

export const LEAF = -1;

/** One entry per node, the root first. */
export interface Tree {
  /** The column that the node tests, or `LEAF`. */
  readonly columns: Int16Array;
  /** A value up to this goes to the left child. */
  readonly thresholds: Float32Array;
  /** The left child. The right one follows it. */
  readonly children: Int32Array;
  /** What the node would predict if it were a leaf. */
  readonly values: Float32Array;
}

/** base + scale × the sum of the trees' leaves: one tree, a forest or boosted trees. */
export interface Ensemble {
  readonly kind: "trees";
  readonly link: Link;
  readonly base: number;
  readonly scale: number;
  readonly trees: readonly Tree[];
}

/** Each step down a tree is credited to the column that was tested. */
export function scoreEnsemble({ base, scale, trees }: Ensemble, row: Float64Array, effects?: Float64Array): number {
  let sum = 0;
  for (const { columns, thresholds, children, values } of trees) {
    let node = 0;
    while (columns[node] !== LEAF) {
      const child = children[node] + Number(row[columns[node]] > thresholds[node]);
      if (effects) effects[columns[node]] += scale * (values[child] - values[node]);
      node = child;
    }
    sum += values[node];
  }
  return base + scale * sum;
}
