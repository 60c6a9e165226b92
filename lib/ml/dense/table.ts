/** The training rows alone, with no value missing. */
export interface TrainingSet {
  readonly columns: readonly Float32Array[];
  /** A quantity, or 0 and 1 for two classes. */
  readonly targets: Float64Array;
}

/** Quantiles of this many evenly spaced values are as good as those of a million, and far quicker to sort. */
const QUANTILE_SAMPLE = 50_000;

/** Known values in rising order, to read quantiles from. */
export function sortedSample(values: Float32Array): Float32Array {
  const size = Math.min(values.length, QUANTILE_SAMPLE);
  const sample = new Float32Array(size);
  let known = 0;
  for (let index = 0; index < size; index++) {
    const value = values[Math.floor((index * values.length) / size)];
    if (!Number.isNaN(value)) sample[known++] = value;
  }
  return sample.subarray(0, known).sort();
}

/** 0 where no value is known. */
export function medianOf(values: Float32Array): number {
  const sorted = sortedSample(values);
  return sorted.length > 0 ? Math.fround((sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2) : 0;
}

export function meanOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum / values.length;
}

/** How a score becomes a prediction: as it is, or from log odds to a probability. */
export type Link = "identity" | "logit";

export function sigmoid(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** The log odds of class 1, with half a row added to each class so that they stay finite. */
export function priorLogOdds(targets: Float64Array): number {
  const positives = targets.reduce((sum, target) => sum + target, 0);
  return Math.log((positives + 0.5) / (targets.length - positives + 0.5));
}
