import type { SparseRow } from "../sparse/linear-model.ts";

/** Keeps the logarithm finite for two words that never meet. */
const SMOOTHING = 1e-12;

/**
 * The mean normalised pointwise mutual information (NPMI) of every pair of the words, counting the documents that hold
 * both. It is 1 for words that only occur together, 0 for independent ones and near -1 for those that never meet.
 */
export function coherenceOf(words: readonly number[], documents: readonly SparseRow[]): number {
  const places = new Int32Array(Math.max(...words) + 1).fill(-1);
  for (const [place, word] of words.entries()) places[word] = place;
  const together = words.map(() => new Uint32Array(words.length));
  for (const { columns } of documents) {
    const present: number[] = [];
    for (let at = 0; at < columns.length; at++) {
      if (columns[at] < places.length && places[columns[at]] >= 0) present.push(places[columns[at]]);
    }
    for (const a of present) for (const b of present) together[a][b]++;
  }
  const chance = (a: number, b: number): number => together[a][b] / documents.length + SMOOTHING;
  let sum = 0;
  for (let a = 0; a < words.length; a++) {
    for (let b = 0; b < a; b++) sum += Math.log(chance(a, b) / (chance(a, a) * chance(b, b))) / -Math.log(chance(a, b));
  }
  return sum / ((words.length * (words.length - 1)) / 2);
}
