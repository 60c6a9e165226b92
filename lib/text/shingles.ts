import { asBuffer } from "../bytes.ts";
import { pairHash } from "./ngrams.ts";
import { TERM_HASH_BITS } from "./terms.ts";
import { WordKernel } from "./word-kernel.ts";

/** Scripts in which a "word" is a whole phrase, and spaces fall where the writer likes. */
const UNSPACED = String.raw`[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]`;
const UNSPACED_RUN = new RegExp(`${UNSPACED}+(?:[\\s\\u200b]+${UNSPACED}+)*`, "gu");
/** In UTF-8, each of their characters starts with one of these. */
const UNSPACED_LEAD_BYTES = [0xe0, 0xe1];
const PIECE_CHARACTERS = 4;

let kernel: WordKernel | undefined;

/**
 * A hash of `TERM_HASH_BITS` for each pair of neighbouring words, in order and with repeats. A pair runs on over
 * punctuation and line ends, which differ between two transcriptions of one song. They last until the next call.
 */
export function shinglesOf(lyrics: Uint8Array): Uint32Array {
  const bytes = asBuffer(lyrics);
  const mayBeUnspaced = UNSPACED_LEAD_BYTES.some((lead) => bytes.includes(lead));
  kernel ??= new WordKernel();
  const hashes = kernel.transientHashes(mayBeUnspaced ? bytes.toString().replace(UNSPACED_RUN, inPieces) : lyrics);
  for (let at = 1; at < hashes.length; at++) hashes[at - 1] = pairHash(hashes[at - 1], hashes[at]);
  return hashes.subarray(0, -1);
}

/** Overlapping runs of characters stand in for the words. */
function inPieces(run: string): string {
  const text = run.replace(/[\s\u200b]/g, "");
  const count = Math.max(1, text.length - PIECE_CHARACTERS + 1);
  return Array.from({ length: count }, (_, at) => text.slice(at, at + PIECE_CHARACTERS)).join(" ");
}

/** The distinct shingles of one text at a time, to compare others with. */
export class ShingleSet {
  /** They last until the next `fill`. */
  members: Uint32Array = new Uint32Array();
  private cells = new Uint32Array();
  private readonly bits = new Int32Array(2 ** TERM_HASH_BITS / 32);

  fill(lyrics: Uint8Array): this {
    const { bits, members } = this;
    for (let at = 0; at < members.length; at++) bits[members[at] >>> 5] = 0;
    const all = shinglesOf(lyrics);
    if (all.length > this.cells.length) this.cells = new Uint32Array(2 * all.length);
    const { cells } = this;
    let count = 0;
    for (let at = 0; at < all.length; at++) {
      const shingle = all[at];
      cells[count] = shingle;
      count += 1 - this.bitOf(shingle);
      bits[shingle >>> 5] |= 1 << shingle;
    }
    this.members = cells.subarray(0, count);
    return this;
  }

  /** Of the shingles that either text has, the share that both have. `others` must be distinct. */
  jaccard(others: Uint32Array): number {
    let shared = 0;
    for (let at = 0; at < others.length; at++) shared += this.bitOf(others[at]);
    return shared / (this.members.length + others.length - shared);
  }

  private bitOf(shingle: number): number {
    return (this.bits[shingle >>> 5] >>> shingle) & 1;
  }
}
