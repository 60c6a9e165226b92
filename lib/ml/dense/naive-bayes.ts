import { binColumn, binOf } from "./bins.ts";
import { priorLogOdds, type TrainingSet } from "./table.ts";

export interface NaiveBayes {
  readonly kind: "naive-bayes";
  readonly link: "logit";
  readonly prior: number;
  /** For each column, the edges of its bins, and how far each bin moves the log odds. */
  readonly columns: readonly { edges: Float32Array; evidence: Float32Array }[];
}

/**
 * Naive Bayes over at most `bins` quantile bins a column, with add-one smoothing. Normal curves fit these numbers too
 * badly: views have a long tail, and the sentiment of a name is nearly always 0.
 */
export function naiveBayes({ bins: mostBins }: { bins: number }): (training: TrainingSet) => NaiveBayes {
  return ({ columns, targets }) => ({
    kind: "naive-bayes",
    link: "logit",
    prior: priorLogOdds(targets),
    columns: columns.map((column) => {
      const { bins, edges } = binColumn(column, mostBins);
      const counts = [0, 1].map(() => new Float32Array(edges.length + 1).fill(1));
      for (let row = 0; row < bins.length; row++) counts[targets[row]][bins[row]]++;
      const [negative, positive] = counts.map(sharesOf);
      return { edges, evidence: positive.map((share, bin) => Math.log(share / negative[bin])) };
    }),
  });
}

export function scoreNaiveBayes({ prior, columns }: NaiveBayes, values: Float64Array, effects?: Float64Array): number {
  return columns.reduce((score, { edges, evidence }, index) => {
    const effect = evidence[binOf(edges, values[index])];
    if (effects) effects[index] = effect;
    return score + effect;
  }, prior);
}

function sharesOf(counts: Float32Array): Float32Array {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.map((count) => count / total);
}
