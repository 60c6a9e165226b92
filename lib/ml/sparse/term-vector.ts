import { TERM_HASH_BITS } from "../../text/terms.ts";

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
  /** One more than a place, or 0 for a free slot. */
  private readonly slots: Uint32Array;

  constructor(private readonly hashes: Uint32Array) {
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(SLOTS_PER_HASH * hashes.length + 1)));
    for (let place = 0; place < hashes.length; place++) this.slots[this.slotOf(hashes[place])] ||= place + 1;
  }

  /** -1 for a term that is not listed. The term's count is ignored. */
  placeOf(term: number): number {
    return this.slots[this.slotOf(term & HASH_MASK)] - 1;
  }

  private slotOf(hash: number): number {
    const { slots, hashes } = this;
    let slot = hash & (slots.length - 1);
    while (slots[slot] !== 0 && hashes[slots[slot] - 1] !== hash) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
