import { wordsOf } from "../../../lib/text/words.ts";

/** Every pair of texts with its share of word pairs in common, if that is `least` or more. Nothing is hashed. */
export function exactPairs(texts: (string | Uint8Array)[], least: number) {
  const sets = texts.map(wordsOf).map((words) => new Set(words.slice(1).map((word, at) => `${words[at]} ${word}`)));
  const holders = new Map<string, number[]>();
  return sets.flatMap((set, later) => {
    const shared = new Uint16Array(later);
    for (const shingle of set) {
      const others = holders.get(shingle) ?? [];
      for (const earlier of others) shared[earlier]++;
      others.push(later);
      holders.set(shingle, others);
    }
    const pairs = [];
    for (let earlier = 0; earlier < later; earlier++) {
      const score = shared[earlier] / (set.size + sets[earlier].size - shared[earlier]);
      if (score >= least) pairs.push({ earlier, later, score, size: Math.min(set.size, sets[earlier].size) });
    }
    return pairs;
  });
}
