// Finds and measures the words of one text, in passes that each keep their branches predictable. word-kernel.ts drives
// it and supplies all knowledge of Unicode and of English; test/text/reference.ts does the same in plain code.

import { fold } from "./fold.as";
import { input, RHYME_SLOTS, rhymes, SCORE_SLOTS, scores } from "./layout.as";
import { countRepeatedLines, countRhymedLines } from "./lines.as";
import { find, VALUE } from "./table.as";
import { countWords, findWords, hashWords } from "./words.as";

export { edges, folded, hashes, input, measures, reserve, terms, wordsKey } from "./layout.as";
export { fold };

/** A lexicon in the input is entries of a word's 32-bit hash and a 16-bit value. */
const ENTRY_BYTES: usize = 6;

export function loadScores(length: usize): void {
  loadLexicon(scores, SCORE_SLOTS, length);
}

export function loadRhymes(length: usize): void {
  loadLexicon(rhymes, RHYME_SLOTS, length);
}

function loadLexicon(table: usize, slots: u32, length: usize): void {
  for (let entry = input; entry < input + length; entry += ENTRY_BYTES) {
    const slot = find(table, slots, load<u32>(entry));
    store<u32>(slot, load<u32>(entry));
    store<i32>(slot, load<i16>(entry, 4), VALUE);
  }
}

/** Finds and hashes the words of the text that `fold` has left. */
export function readWords(foldedLength: usize): void {
  findWords(foldedLength);
  hashWords();
}

/** Measures them too. */
export function measureWords(foldedLength: usize): void {
  readWords(foldedLength);
  countWords();
}

/** Measures the lines, after `measureWords`. */
export function measureLines(): void {
  countRepeatedLines();
  countRhymedLines();
}
