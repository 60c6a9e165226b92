/** A metric of fixed predictions. `weights` says how often each row counts, which is how the bootstrap resamples. */
export type Statistic = (weights?: ArrayLike<number>) => number;

export interface ClassScores {
  rows: number;
  precision: number;
  recall: number;
  f1: number;
}

/** Keeps one confident mistake from making the log loss infinite. */
const LEAST_PROBABILITY = 1e-15;

export function accuracy(actual: ArrayLike<number>, predicted: ArrayLike<number>): Statistic {
  return rowMean(actual.length, (row) => Number(actual[row] === predicted[row]));
}

/** `probabilities` holds a row's classes side by side, row after row. */
export function logLoss(actual: ArrayLike<number>, probabilities: ArrayLike<number>): Statistic {
  const classCount = probabilities.length / actual.length;
  return rowMean(
    actual.length,
    (row) => -Math.log(Math.max(LEAST_PROBABILITY, probabilities[row * classCount + actual[row]])),
  );
}

export function meanSquaredError(actual: ArrayLike<number>, predicted: ArrayLike<number>): Statistic {
  return rowMean(actual.length, (row) => (actual[row] - predicted[row]) ** 2);
}

/** The share of the variance that the predictions explain; 0 where there is none to explain. */
export function rSquared(actual: ArrayLike<number>, predicted: ArrayLike<number>): Statistic {
  const error = meanSquaredError(actual, predicted);
  // Shifted by one of the values, the squares lose no precision to a large mean.
  const mean = rowMean(actual.length, (row) => actual[row] - actual[0]);
  const meanSquare = rowMean(actual.length, (row) => (actual[row] - actual[0]) ** 2);
  return (weights) => {
    const variance = meanSquare(weights) - mean(weights) ** 2;
    return variance > 0 ? 1 - error(weights) / variance : 0;
  };
}

/** The likeliest class of each row; the first of equals. */
export function likeliestClasses(probabilities: ArrayLike<number>, classCount: number): Uint32Array {
  return new Uint32Array(probabilities.length / classCount).map((_, row) => {
    const start = row * classCount;
    let best = 0;
    for (let label = 1; label < classCount; label++) {
      if (probabilities[start + label] > probabilities[start + best]) best = label;
    }
    return best;
  });
}

/** `counts[actual][predicted]`. */
export function confusionCounts(actual: ArrayLike<number>, predicted: ArrayLike<number>, classes: number): number[][] {
  const counts = Array.from({ length: classes }, () => new Array<number>(classes).fill(0));
  for (let row = 0; row < actual.length; row++) counts[actual[row]][predicted[row]]++;
  return counts;
}

/** A score with nothing to divide by is 0. */
export function classScores(counts: number[][]): ClassScores[] {
  return counts.map((predictions, label) => {
    const hits = predictions[label];
    const rows = predictions.reduce((sum, count) => sum + count, 0);
    const claimed = counts.reduce((sum, others) => sum + others[label], 0);
    return {
      rows,
      precision: hits && hits / claimed,
      recall: hits && hits / rows,
      f1: hits && (2 * hits) / (rows + claimed),
    };
  });
}

function rowMean(count: number, valueAt: (row: number) => number): Statistic {
  const values = new Float64Array(count).map((_, row) => valueAt(row));
  return (weights) => {
    let sum = 0;
    let total = 0;
    for (let row = 0; row < count; row++) {
      const weight = weights ? weights[row] : 1;
      sum += weight * values[row];
      total += weight;
    }
    return sum / total;
  };
}
