import { TERM_HASH_BITS } from "../../text/terms.ts";
import { sampleRows } from "../evaluation/splits.ts";
import type { Rows, Text } from "../learner.ts";
import type { Random } from "../random.ts";
import { hashOf } from "../sparse/term-vector.ts";

/** What a model of texts has evidence on. Plain data, so that it can be stored. */
export interface KnownWords {
  /** Whole term hashes. A model's own buckets would not do: a large corpus fills them all. */
  readonly hashes: Uint32Array;
  /** A text with a smaller share of its different words among them is unlike the training texts. */
  readonly leastShare: number;
}

const MOST_TEXTS_COUNTED = 100_000;
const MOST_TEXTS_MEASURED = 5000;
/** A word is known if this share of the texts has it. The cap lets a large corpus know its minor languages. */
const KNOWN = { share: 0.003, fewestTexts: 2, mostTexts: 10 };
/** A text in another language shares a few short words by chance, and one in the same language most of its words. */
const SHARE_OF_MEDIAN = 0.5;
/** However mixed the corpus, no more than this share of texts like its own falls short. */
const MOST_REFUSED = 0.02;

/** The threshold comes from how well each training text is covered by the others. */
export function fitKnownWords(text: Text, training: Rows, random: Random): KnownWords {
  const rows = sampleRows(training, MOST_TEXTS_COUNTED, random);
  const needed = Math.min(KNOWN.mostTexts, Math.max(KNOWN.fewestTexts, Math.round(KNOWN.share * rows.length)));
  const counts = new Uint8Array(2 ** TERM_HASH_BITS);
  const hashes: number[] = [];
  for (const row of rows) {
    const terms = text.termsOf(row);
    for (let at = 0; at < terms.length; at++) {
      const hash = hashOf(terms[at]);
      if (counts[hash] <= needed && ++counts[hash] === needed) hashes.push(hash);
    }
  }
  const shares = Float64Array.from(sampleRows(rows, MOST_TEXTS_MEASURED, random), (row) => {
    const terms = text.termsOf(row);
    return terms.reduce((known, term) => known + Number(counts[hashOf(term)] > needed), 0) / terms.length;
  })
    .filter((share) => !Number.isNaN(share))
    .sort();
  const quantile = (share: number): number => shares[Math.floor(share * shares.length)] ?? 0;
  return {
    hashes: Uint32Array.from(hashes).sort(),
    leastShare: Math.min(SHARE_OF_MEDIAN * quantile(0.5), quantile(MOST_REFUSED)),
  };
}
