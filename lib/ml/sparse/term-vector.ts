import { TERM_BYTES, TERM_HASH_BITS } from "../../text/terms.ts";

/** A document's terms, packed as in song_features: a hash in the low bits of each, and a count in the high ones. */
export type TermVector = Uint32Array;

const HIGHEST_COUNT = 255;
const HASH_MASK = 2 ** TERM_HASH_BITS - 1;
const SLOTS_PER_HASH = 4;

/** All zero between calls. */
let counts = new Uint8Array(0);

/** Copies stored terms, which need not lie on a boundary of four bytes. */
export function termVectorOf(bytes: Uint8Array | null): TermVector {
  return new Uint32Array(new Uint8Array(bytes ?? []).buffer);
}

let scratch = { terms: new Uint32Array(), bytes: new Uint8Array() };

/** The same in memory that the next call overwrites, which spares a pass over every song a buffer for each. */
export function transientTermsOf(bytes: Uint8Array | null): TermVector {
  const length = bytes?.length ?? 0;
  if (length > scratch.bytes.length) {
    const terms = new Uint32Array(length);
    scratch = { terms, bytes: new Uint8Array(terms.buffer) };
  }
  if (bytes) scratch.bytes.set(bytes);
  return scratch.terms.subarray(0, length / TERM_BYTES);
}

/** Counts hashes by their low bits. `buckets` is a power of two, of at most `TERM_HASH_BITS` bits. */
export function countTerms(hashes: ArrayLike<number>, buckets = HASH_MASK + 1): TermVector {
  if (counts.length < buckets) counts = new Uint8Array(buckets);
  const seen: number[] = [];
  for (let index = 0; index < hashes.length; index++) {
    const bucket = hashes[index] & (buckets - 1);
    if (counts[bucket] === 0) seen.push(bucket);
    if (counts[bucket] < HIGHEST_COUNT) counts[bucket]++;
  }
  const terms = new Uint32Array(seen.length);
  for (let index = 0; index < terms.length; index++) {
    terms[index] = seen[index] | (counts[seen[index]] << TERM_HASH_BITS);
    counts[seen[index]] = 0;
  }
  return terms;
}

export function hashOf(term: number): number {
  return term & HASH_MASK;
}

export function countIn(term: number): number {
  return term >>> TERM_HASH_BITS;
}

/** Finds a term's hash in a list, several times faster than a Map. Of equal hashes, it finds the first. */
export class TermPlaces {
  /** Two cells a slot, which share a cache line: one more than a hash, and one more than its place. A free slot is 0. */
  private readonly slots: Int32Array;

  constructor(hashes: Uint32Array) {
    const slots = new Int32Array(2 * 2 ** Math.ceil(Math.log2(SLOTS_PER_HASH * hashes.length + 1)));
    this.slots = slots;
    for (let place = 0; place < hashes.length; place++) {
      const slot = this.slotOf(hashes[place]);
      slots[slot] = hashes[place] + 1;
      slots[slot + 1] ||= place + 1;
    }
  }

  /** -1 for a term that is not listed. The term's count is ignored. */
  placeOf(term: number): number {
    return this.slots[this.slotOf(term & HASH_MASK) + 1] - 1;
  }

  private slotOf(hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    // Goes on where the slot is neither free nor this hash's, in one branch: which of the two it is cannot be predicted.
    while ((-slots[slot] & -(slots[slot] ^ (hash + 1))) < 0) slot = (slot + 2) & mask;
    return slot;
  }
}
