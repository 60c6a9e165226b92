import { CellList } from "./cell-list.ts";

// Plain numbers, which the bundler writes into the loops.
const BINS = 64;
export const SIGNATURE_CELLS = 16;
/** A member is a hash of 24 bits, whose highest six choose its bin. */
const BIN_SHIFT = 18;
const EMPTY = 0x1000000;
const DIGIT_BITS = 12;
const DIGITS = 4096;
/** Once a limit is reached, a set is compared with only so many of a bucket, in search of its closest. */
const FEW_PARTNERS = 4;
/** A set's closest pair is kept beyond any limit if it agrees in so many bins. */
const SURE_AGREEMENT = 48;
/** Once the weaker pairs are going to be dropped, so many bands are enough to find the others. */
const FEW_BANDS = 10;
/** Up to so many sets, a band has two bins for three. That misses fewer pairs, and the buckets are still small. */
const MOST_SETS_FOR_SHORT_BANDS = 50_000;
/** No two bands share more than one bin. A band's bins lie far apart, since an empty bin is filled from the next. */
const BANDS = Array.from({ length: 32 }, (_, band) => [band, band + 32, (band + 11 + 32 * (band % 2)) % BINS]);

export interface PairLimits {
  /** The least share of the signatures that must agree. It estimates the Jaccard similarity, to about 0.06. */
  agreement: number;
  /** The most earlier sets that one set is paired with, up to 255. */
  partners: number;
  /** Bins in a band. By default it depends on the number of sets. */
  bandBins?: 2 | 3;
  /** The most pairs of each of two sorts: a set with its closest, and a set with any other. */
  pairs: number;
}

export interface Candidates {
  /** `later * sets + earlier`, in rising order. */
  pairs: Float64Array;
  /** How many sets may lack some of their pairs because of a limit. */
  capped: number;
}

/**
 * Finds the sets that are probably alike, in linear time and 64 bytes a set: MinHash with one permutation (Li, Owen and
 * Zhang), a byte of each minimum, and banding.
 */
export class MinHashIndex {
  length = 0;
  private readonly bytes: Uint8Array;
  private readonly minima = new Int32Array(BINS);

  /** `cells` holds the signatures, and needs `SIGNATURE_CELLS` for each set. */
  constructor(private readonly cells: Uint32Array) {
    this.bytes = new Uint8Array(cells.buffer, cells.byteOffset, cells.byteLength);
  }

  /** Members may repeat. A set that fills fewer than `leastBins` of the 64 is not added. */
  add(members: Uint32Array, leastBins: number): boolean {
    const { minima, bytes } = this;
    minima.fill(EMPTY);
    for (let at = 0; at < members.length; at++) {
      const bin = members[at] >>> BIN_SHIFT;
      // The lesser of the two without a branch, which would be mispredicted half of the time.
      const difference = (members[at] - minima[bin]) | 0;
      minima[bin] += difference & (difference >> 31);
    }
    let filled = 0;
    for (let bin = 0; bin < BINS; bin++) filled += minima[bin] === EMPTY ? 0 : 1;
    if (filled === 0 || filled < leastBins) return false;
    const start = this.length++ * BINS;
    for (let bin = 0; bin < BINS; bin++) {
      let lender = bin;
      while (minima[lender] === EMPTY) lender = (lender + 1) % BINS;
      bytes[start + bin] = minima[lender] & 0xff;
    }
    return true;
  }

  /** Takes over the sets of another index. */
  addSignatures(cells: Uint32Array): void {
    this.cells.set(cells, this.length * SIGNATURE_CELLS);
    this.length += cells.length / SIGNATURE_CELLS;
  }

  /** Sets with the same owner are never paired. In a bucket that is over the limit, each is compared with the first. */
  candidates(owners: Int32Array, limits: PairLimits): Candidates {
    const { length } = this;
    const bins = limits.bandBins ?? (length <= MOST_SETS_FOR_SHORT_BANDS ? 2 : 3);
    const bands = BANDS.map(([first, second, third]) => [first, second, bins === 2 ? second : third]);
    const pairs = new PairList(length, limits);
    const leastAgreement = Math.ceil(limits.agreement * BINS);
    const [keys, order, spare] = [new Uint32Array(length), new Uint32Array(length), new Uint32Array(length)];
    /** For each set, a bit for each band in which all the later sets of its bucket were compared with it. */
    const leads = new Int32Array(length);

    const pairBucket = (band: number, start: number, end: number): void => {
      const leaders = Math.min(end, start + limits.partners);
      for (let at = start + 1; at < end; at++) {
        const later = order[at];
        const last = Math.min(
          at,
          pairs.isSpent() || pairs.isFull(later) ? Math.min(leaders, start + FEW_PARTNERS) : leaders,
        );
        let alike = 0;
        for (let before = start; before < last; before++) {
          const earlier = order[before];
          const agreement = this.agreement(earlier, later);
          if (agreement < leastAgreement) continue;
          alike++;
          if (owners[earlier] !== owners[later] && !this.shareBand(earlier, later, bands, leads[earlier]))
            pairs.add(earlier, later, agreement);
        }
        // Most full buckets only share a common phrase, and their sets meet in other bands.
        if (last < at && 2 * alike > last - start && pairs.countOf(later) < at - start) pairs.markCapped(later);
      }
      for (let at = start; at < leaders; at++) leads[order[at]] |= 1 << band;
    };

    for (let band = 0; band < bands.length; band++) {
      if (band >= FEW_BANDS && pairs.isOverrun()) return { ...pairs.finish(), capped: length };
      this.sortByBand(bands[band], keys, order, spare);
      forEachBucket(keys, order, (start, end) => pairBucket(band, start, end));
    }
    return pairs.finish();
  }

  private sortByBand(
    [first, second, third]: number[],
    keys: Uint32Array,
    order: Uint32Array,
    spare: Uint32Array,
  ): void {
    const { bytes } = this;
    for (let set = 0, at = 0; set < keys.length; set++, at += BINS) {
      keys[set] = bytes[at + first] | (bytes[at + second] << 8) | (bytes[at + third] << 16);
      order[set] = set;
    }
    sortByDigit(order, spare, keys, 0);
    sortByDigit(spare, order, keys, DIGIT_BITS);
  }

  /** In how many bins two signatures are equal, counted four at a time. */
  private agreement(one: number, other: number): number {
    const { cells } = this;
    const first = one * SIGNATURE_CELLS;
    const second = other * SIGNATURE_CELLS;
    let counts = 0;
    for (let cell = 0; cell < SIGNATURE_CELLS; cell++) {
      const difference = cells[first + cell] ^ cells[second + cell];
      counts = (counts + ((~(((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference) >>> 7) & 0x01010101)) | 0;
    }
    return Math.imul(counts, 0x01010101) >>> 24;
  }

  private shareBand(one: number, other: number, bands: number[][], among: number): boolean {
    const { bytes } = this;
    for (let left = among; left !== 0; left &= left - 1) {
      const bins = bands[31 - Math.clz32(left & -left)];
      if (bins.every((bin) => bytes[one * BINS + bin] === bytes[other * BINS + bin])) return true;
    }
    return false;
  }
}

/** Visits each run of two or more equal keys. */
function forEachBucket(keys: Uint32Array, order: Uint32Array, visit: (start: number, end: number) => void): void {
  for (let start = 0, end = 0; start < order.length; start = end) {
    const key = keys[order[start]];
    while (end < order.length && keys[order[end]] === key) end++;
    if (end - start > 1) visit(start, end);
  }
}

/** One stable pass of a radix sort. */
function sortByDigit(from: Uint32Array, to: Uint32Array, keys: Uint32Array, shift: number): void {
  const mask = DIGITS - 1;
  const starts = new Uint32Array(DIGITS + 1);
  for (let at = 0; at < keys.length; at++) starts[((keys[at] >>> shift) & mask) + 1]++;
  for (let digit = 0; digit < mask; digit++) starts[digit + 1] += starts[digit];
  for (let at = 0; at < from.length; at++) to[starts[(keys[from[at]] >>> shift) & mask]++] = from[at];
}

/** Each set's closest earlier set is kept apart from its other pairs, so that one crowd cannot use up the room for all. */
class PairList {
  private readonly closest: Uint32Array;
  /** 0 for a set without a pair. */
  private readonly closestAgreement: Uint8Array;
  private readonly counts: Uint8Array;
  private readonly isCapped: Uint8Array;
  /** Two cells a pair. */
  private readonly further = new CellList();
  private paired = 0;

  constructor(
    private readonly sets: number,
    private readonly limits: PairLimits,
  ) {
    this.closest = new Uint32Array(sets);
    this.closestAgreement = new Uint8Array(sets);
    this.counts = new Uint8Array(sets);
    this.isCapped = new Uint8Array(sets);
  }

  countOf(later: number): number {
    return this.counts[later];
  }

  isFull(later: number): boolean {
    const count = this.counts[later];
    return count >= this.limits.partners || (count > 0 && this.isSpent());
  }

  isSpent(): boolean {
    return this.further.length >= 2 * this.limits.pairs;
  }

  isOverrun(): boolean {
    return this.isSpent() && this.paired > this.limits.pairs;
  }

  markCapped(later: number): void {
    this.isCapped[later] = 1;
  }

  add(earlier: number, later: number, agreement: number): void {
    const isClosest = agreement > this.closestAgreement[later];
    if (this.counts[later] === 0) this.paired++;
    if (this.isFull(later)) this.markCapped(later);
    else if (this.counts[later]++ > 0) {
      this.further.push(later);
      this.further.push(isClosest ? this.closest[later] : earlier);
    }
    if (!isClosest) return;
    this.closest[later] = earlier;
    this.closestAgreement[later] = agreement;
  }

  finish(): Candidates {
    const { sets, closest, closestAgreement } = this;
    const least = this.leastClosest();
    const further = this.further.view();
    const pairs = new Float64Array(closestAgreement.filter((bins) => bins >= least).length + further.length / 2);
    let next = 0;
    for (let later = 0; later < sets; later++) {
      if (closestAgreement[later] >= least) pairs[next++] = later * sets + closest[later];
      else if (closestAgreement[later] > 0) this.markCapped(later);
    }
    for (let at = 0; at < further.length; at += 2) pairs[next++] = further[at] * sets + further[at + 1];
    return { pairs: pairs.sort(), capped: this.isCapped.reduce((sum, flag) => sum + flag, 0) };
  }

  /** The agreement from which the closest pairs are within the limit. */
  private leastClosest(): number {
    const counts = new Uint32Array(BINS + 1);
    for (const bins of this.closestAgreement) counts[bins]++;
    let least = 1;
    for (let kept = this.sets - counts[0]; kept > this.limits.pairs && least < SURE_AGREEMENT; )
      kept -= counts[least++];
    return least;
  }
}
