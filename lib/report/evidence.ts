/** A group's mean, as lib/sql/group-means.ts gives it. With fewer than two artists it has no error. */
export interface Mean {
  measure: string;
  songs: number;
  /** How many artists of equal output would tell as much. */
  artists: number;
  mean: number;
  deviation: number | null;
  error: number | null;
  low: number | null;
  high: number | null;
}

export interface Difference {
  amount: number;
  error: number;
  /** How far it is from none, on the normal distribution's scale. */
  z: number;
  /** The least that it is likely to be, in standard deviations of a song. */
  size: number;
}

const FEWEST_SONGS = 20;
/** In a large lake everything is beyond noise, and less than this many deviations is still not worth a sentence. */
const LEAST_SIZE = 0.1;

/** Chance passes this in about one of 500 families of so many comparisons (Bonferroni, by a bound on the tail). */
export function noiseLimit(comparisons: number): number {
  return Math.sqrt(2 * Math.log(100 * Math.max(1, comparisons)));
}

/** From `a` to `b`, by Welch's test with artists for cases. Undefined where there is too little to compare. */
export function difference(a: Mean, b: Mean): Difference | undefined {
  if (a.error === null || b.error === null || Math.min(a.songs, b.songs) < FEWEST_SONGS) return undefined;
  const amount = b.mean - a.mean;
  // The figures are rounded, so no error is truly zero.
  const [errorA, errorB] = [a.error, b.error].map((error) => Math.max(error, 1e-5));
  const error = Math.hypot(errorA, errorB);
  const freedom = error ** 4 / (errorA ** 4 / (a.artists - 1) + errorB ** 4 / (b.artists - 1));
  // Wallace's approximation (1959) of Student's t.
  const z = (Math.sqrt(freedom * Math.log1p((amount / error) ** 2 / freedom)) * (8 * freedom + 1)) / (8 * freedom + 3);
  const deviation = Math.max(error, Math.hypot(a.deviation ?? 0, b.deviation ?? 0) / Math.SQRT2);
  return { amount, error, z, size: Math.max(0, Math.abs(amount) - error) / deviation };
}

/** Whether it is worth a finding, as one of so many comparisons. */
export function isClear(found: Difference | undefined, comparisons: number): found is Difference {
  return found !== undefined && found.z > noiseLimit(comparisons) && found.size >= LEAST_SIZE;
}

/** How alike one artist's songs are taken to be, where only counts of songs are known. */
const ARTIST_CORRELATION = { topic: 0.25, word: 0.05 };

/** What the error of a count over these songs is to be multiplied by, since artists repeat themselves (Kish, 1965). */
export function designFactor({ songs, artists }: Pick<Mean, "songs" | "artists">, of: "topic" | "word"): number {
  return Math.sqrt(1 + (songs / artists - 1) * ARTIST_CORRELATION[of]);
}

/** The gap between two shares on the scale of `Difference.size` (Cohen's h). */
export function sizeOfGap(a: number, b: number): number {
  return 2 * Math.abs(Math.asin(Math.sqrt(a)) - Math.asin(Math.sqrt(b)));
}
