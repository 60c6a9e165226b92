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

/** The scores of many rows, whose values lie row after row. Each tree takes them all while it is in the cache. */
export function scoreEnsembleRows({ base, scale, trees }: Ensemble, rows: Float32Array, count: number): Float64Array {
  const sums = new Float64Array(count);
  for (const tree of trees) addLeaves(tree, rows, sums);
  return sums.map((sum) => base + scale * sum);
}

function addLeaves({ columns, thresholds, children, values }: Tree, rows: Float32Array, sums: Float64Array): void {
  const width = rows.length / sums.length;
  for (let row = 0, start = 0; row < sums.length; row++, start += width) {
    let node = 0;
    for (let column = columns[0]; column !== LEAF; column = columns[node]) {
      node = children[node] + +(rows[start + column] > thresholds[node]);
    }
    sums[row] += values[node];
  }
}
