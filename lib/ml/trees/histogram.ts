import { MOST_BINS } from "../dense/bins.ts";

/** The rows that a tree learns from, side by side. A node is a stretch of them. A row may come more than once. */
export interface TreeSample {
  readonly rows: Uint32Array;
  /** The target or, in boosting, what is left of it. */
  readonly residuals: Float64Array;
  /** 1 or, in boosting, the curvature of the loss. */
  readonly weights: Float64Array;
}

export interface Stretch {
  readonly start: number;
  readonly end: number;
  /** The sums over its rows. */
  readonly residual: number;
  readonly weight: number;
}

export interface Cut {
  /** How far the squared error falls. For targets of 0 and 1, that ranks cuts as Gini impurity does. */
  readonly gain: number;
  /** The last bin on the left. */
  readonly bin: number;
  readonly left: Stretch;
}

export interface CutRules {
  readonly leastLeafRows: number;
  /** Added to the weight of every node, which pulls the values of small leaves towards 0. */
  readonly penalty: number;
}

const WORD_BITS = 32;
const WORD_SHIFT = 5;

/** Finds the best cut of one column of one node. */
export class Histogram {
  private readonly counts = new Uint32Array(MOST_BINS);
  private readonly residuals = new Float64Array(MOST_BINS);
  private readonly weights = new Float64Array(MOST_BINS);
  /** A bit per bin. Most nodes of a deep tree have a few rows, and must not pay for 256 bins. */
  private readonly used = new Int32Array(MOST_BINS / WORD_BITS);

  constructor(private readonly rules: CutRules) {}

  /** The best cut of the node by these bins, if it gains more than `gainToBeat`. */
  bestCut(bins: Uint8Array, sample: TreeSample, node: Stretch, gainToBeat: number): Cut | undefined {
    this.fill(bins, sample, node);
    return this.drain(node, gainToBeat);
  }

  private fill(bins: Uint8Array, sample: TreeSample, { start, end }: Stretch): void {
    const { counts, residuals, weights, used } = this;
    const { rows, residuals: rowResiduals, weights: rowWeights } = sample;
    for (let at = start; at < end; at++) {
      const bin = bins[rows[at]];
      if (counts[bin]++ === 0) used[bin >> WORD_SHIFT] |= 1 << (bin % WORD_BITS);
      residuals[bin] += rowResiduals[at];
      weights[bin] += rowWeights[at];
    }
  }

  /** Visits the used bins in order, weighing a cut before each, and leaves them empty. */
  private drain(node: Stretch, gainToBeat: number): Cut | undefined {
    const { counts, residuals, weights, used } = this;
    const { leastLeafRows, penalty } = this.rules;
    const uncut = node.residual ** 2 / (node.weight + penalty);
    let best: Cut | undefined;
    let bestGain = gainToBeat;
    let end = node.start;
    let residual = 0;
    let weight = 0;
    let previous = 0;
    for (let word = 0; word < used.length; word++) {
      for (let bits = used[word]; bits !== 0; bits &= bits - 1) {
        const bin = word * WORD_BITS + lowestBit(bits);
        if (end - node.start >= leastLeafRows && node.end - end >= leastLeafRows) {
          const right = (node.residual - residual) ** 2 / (node.weight - weight + penalty);
          const gain = residual ** 2 / (weight + penalty) + right - uncut;
          if (gain > bestGain) {
            bestGain = gain;
            // Halfway across the empty bins, so that an unseen value goes to the nearer side.
            best = { gain, bin: (previous + bin - 1) >> 1, left: { start: node.start, end, residual, weight } };
          }
        }
        end += counts[bin];
        residual += residuals[bin];
        weight += weights[bin];
        counts[bin] = residuals[bin] = weights[bin] = 0;
        previous = bin;
      }
      used[word] = 0;
    }
    return best;
  }
}

function lowestBit(bits: number): number {
  return WORD_BITS - 1 - Math.clz32(bits & -bits);
}
