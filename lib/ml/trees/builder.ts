import { type BinnedColumn, binColumn } from "../dense/bins.ts";
import { allRows } from "../learner.ts";
import type { Random } from "../random.ts";
import { LEAF, type Tree } from "./ensemble.ts";
import { type Cut, type CutRules, Histogram, type Stretch, type TreeSample } from "./histogram.ts";

export interface TreeRules extends CutRules {
  readonly depth: number;
  /** How many columns, drawn at random, each node chooses from. */
  readonly columnsPerNode: number;
}

/** Below this share of a node's own score, a gain is rounding error. */
const LEAST_GAIN = 1e-12;
const SIGN_BIT = 31;

/** Grows the trees of every tree model, for quantities and classes alike. */
export class TreeBuilder {
  private readonly columns: readonly BinnedColumn[];
  private readonly histogram: Histogram;
  private readonly columnOrder: Uint32Array;
  /** Holds the right-hand rows while a node is being parted. */
  private readonly spare: TreeSample;

  constructor(
    columns: readonly Float32Array[],
    private readonly rules: TreeRules,
    private readonly random: Random,
  ) {
    this.columns = columns.map((column) => binColumn(column));
    this.histogram = new Histogram(rules);
    this.columnOrder = allRows(columns.length);
    this.spare = emptySample(columns[0]?.length ?? 0);
  }

  /** Reorders the sample. `onLeaf` is told which stretch of it each leaf holds. */
  grow(sample: TreeSample, onLeaf?: (leaf: Stretch, value: number) => void): Tree {
    const nodes = [{ stretch: wholeOf(sample), depth: 0, column: LEAF, threshold: 0, child: 0, value: 0 }];
    // Children join the list while it is being walked, so the tree grows level by level.
    for (const node of nodes) {
      const { stretch, depth } = node;
      node.value = stretch.residual / (stretch.weight + this.rules.penalty);
      const split = depth < this.rules.depth ? this.bestSplit(sample, stretch) : undefined;
      if (!split) {
        onLeaf?.(stretch, node.value);
        continue;
      }
      const { column, cut } = split;
      this.part(sample, stretch, this.columns[column].bins, cut.bin);
      node.column = column;
      node.threshold = this.columns[column].edges[cut.bin];
      node.child = nodes.length;
      for (const side of [cut.left, remainderOf(stretch, cut.left)]) {
        nodes.push({ stretch: side, depth: depth + 1, column: LEAF, threshold: 0, child: 0, value: 0 });
      }
    }
    return {
      columns: new Int16Array(nodes.map(({ column }) => column)),
      thresholds: new Float32Array(nodes.map(({ threshold }) => threshold)),
      children: new Int32Array(nodes.map(({ child }) => child)),
      values: new Float32Array(nodes.map(({ value }) => value)),
    };
  }

  /** Looks past its share of the columns only when none of them can cut the node. */
  private bestSplit(sample: TreeSample, node: Stretch): { column: number; cut: Cut } | undefined {
    if (node.end - node.start < 2 * this.rules.leastLeafRows || isUniform(sample, node)) return undefined;
    const leastGain = (LEAST_GAIN * node.residual ** 2) / node.weight;
    let best: { column: number; cut: Cut } | undefined;
    for (let tried = 0; tried < this.columns.length && (tried < this.rules.columnsPerNode || !best); tried++) {
      const column = this.drawColumn(tried);
      const cut = this.histogram.bestCut(this.columns[column].bins, sample, node, best?.cut.gain ?? leastGain);
      if (cut) best = { column, cut };
    }
    return best;
  }

  /** One step of a Fisher-Yates shuffle. */
  private drawColumn(drawn: number): number {
    const order = this.columnOrder;
    const position = drawn + this.random.below(order.length - drawn);
    const column = order[position];
    order[position] = order[drawn];
    order[drawn] = column;
    return column;
  }

  /** Keeps each side in order, so that columns are read forwards, which the cache rewards on a million rows. */
  private part(sample: TreeSample, { start, end }: Stretch, bins: Uint8Array, lastLeftBin: number): void {
    const { rows, residuals, weights } = sample;
    const { rows: rightRows, residuals: rightResiduals, weights: rightWeights } = this.spare;
    let left = start;
    let right = 0;
    // Each row is written to both sides and kept on one: a branch here would be mispredicted half the time.
    for (let at = start; at < end; at++) {
      const goesRight = (lastLeftBin - bins[rows[at]]) >>> SIGN_BIT;
      rightRows[right] = rows[left] = rows[at];
      rightResiduals[right] = residuals[left] = residuals[at];
      rightWeights[right] = weights[left] = weights[at];
      right += goesRight;
      left += 1 - goesRight;
    }
    for (let at = 0; at < right; at++) {
      rows[left + at] = rightRows[at];
      residuals[left + at] = rightResiduals[at];
      weights[left + at] = rightWeights[at];
    }
  }
}

/** Room for `size` rows, each of weight 1. */
export function emptySample(size: number): TreeSample {
  return { rows: new Uint32Array(size), residuals: new Float64Array(size), weights: new Float64Array(size).fill(1) };
}

function isUniform({ residuals }: TreeSample, { start, end }: Stretch): boolean {
  for (let at = start + 1; at < end; at++) if (residuals[at] !== residuals[start]) return false;
  return true;
}

function wholeOf({ rows, residuals, weights }: TreeSample): Stretch {
  let residual = 0;
  let weight = 0;
  for (let at = 0; at < rows.length; at++) {
    residual += residuals[at];
    weight += weights[at];
  }
  return { start: 0, end: rows.length, residual, weight };
}

function remainderOf(whole: Stretch, left: Stretch): Stretch {
  return {
    start: left.end,
    end: whole.end,
    residual: whole.residual - left.residual,
    weight: whole.weight - left.weight,
  };
}
