import { TERM_HASH_BITS } from "./terms.ts";
import { WordKernel, type WordSpans } from "./word-kernel.ts";

const FOLDED_WORD = /[^ \n']+(?:'[^ \n']+)*/g;

let kernel: WordKernel | undefined;

/**
 * The words of a text, in lower case and in order: the very words that its term vector counts. A word is a run of
 * letters and digits of any script, with the apostrophes inside it. What stands in [...] or {...} is left out.
 */
export function wordsOf(text: string | Uint8Array): string[] {
  kernel ??= new WordKernel();
  return kernel.foldedText(text).match(FOLDED_WORD) ?? [];
}

/** The same words line by line. Brackets that span lines make them one. */
export function wordsByLine(text: string): string[][] {
  kernel ??= new WordKernel();
  const lines = kernel.foldedText(text).split("\n");
  return lines.map((line) => line.match(FOLDED_WORD) ?? []);
}

/** The same words without making a string of each. They last until the next call to this module. */
export function transientWordsOf(text: string | Uint8Array): WordSpans {
  kernel ??= new WordKernel();
  return kernel.transientWords(text);
}

/** The same as `wordsOf(text).map(termHash)`, without making the words. */
export function termHashesOf(text: string | Uint8Array): Uint32Array {
  kernel ??= new WordKernel();
  const hashes = kernel.wordHashes(text);
  for (let word = 0; word < hashes.length; word++) hashes[word] &= (1 << TERM_HASH_BITS) - 1;
  return hashes;
}
