import { TERM_HASH_BITS } from "./terms.ts";

/** The buckets of `pairHashes` and `addPieceHashes`. */
export const NGRAM_BUCKETS = 2 ** 20;

const PIECE_LETTERS = 4;
const EDGE = 0x20;
const FNV_START = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** The hash at index i is that of words i and i + 1. */
export function pairHashes(words: readonly string[]): number[] {
  const hashes: number[] = [];
  for (let index = 1; index < words.length; index++) {
    hashes.push(finish(mixWord(mix(mixWord(FNV_START, words[index - 1]), EDGE), words[index])));
  }
  return hashes;
}

/**
 * A pair's hash from those of its words, as the index of similar songs has it. Stored indexes hold this hash and stored
 * models that of `pairHashes`, and neither can be turned into the other.
 */
export function pairHash(first: number, second: number): number {
  return Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b) >>> (32 - TERM_HASH_BITS);
}

/**
 * Runs of letters within a word, which see through endings and spellings. The word's edges count as letters:
 * "love" has " lov", "love" and "ove ". A word of one letter is one piece.
 */
export function addPieceHashes(word: string, hashes: number[]): void {
  const lastStart = Math.max(-1, word.length + 1 - PIECE_LETTERS);
  for (let start = -1; start <= lastStart; start++) {
    let hash = FNV_START;
    for (let at = start; at < start + PIECE_LETTERS; at++) {
      hash = mix(hash, at >= 0 && at < word.length ? word.charCodeAt(at) : EDGE);
    }
    hashes.push(finish(hash));
  }
}

function mixWord(start: number, word: string): number {
  let hash = start;
  for (let at = 0; at < word.length; at++) hash = mix(hash, word.charCodeAt(at));
  return hash;
}

function mix(hash: number, code: number): number {
  return Math.imul(hash ^ code, FNV_PRIME);
}

/** FNV's low bits are its weakest, so the high ones are folded onto them. */
function finish(hash: number): number {
  return (hash ^ (hash >>> 15)) & (NGRAM_BUCKETS - 1);
}
