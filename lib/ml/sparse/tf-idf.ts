import { bytesOf } from "../../bytes.ts";
import { TERM_HASH_BITS } from "../../text/terms.ts";
import { BucketCounts } from "./bucket-counts.ts";
import type { SparseRow } from "./linear-model.ts";
import type { TermVector } from "./term-vector.ts";

const MIN_DOCUMENTS = 2;

/** `1 + ln(count)`, for each count that a term can have. */
export const DAMPED_COUNTS = Float32Array.from({ length: 256 }, (_, count) => 1 + Math.log(Math.max(1, count)));

/** Scikit-learn's smoothed inverse document frequency. */
export function inverseFrequency(withTerm: number, documents: number): number {
  return 1 + Math.log((1 + documents) / (1 + withTerm));
}

/** Turns terms into rows of unit length, with a column for each bucket that it has kept. */
export class TfIdf {
  /** One more than each bucket's column, or 0 for a bucket that was not kept. Hidden, so that JSON leaves it out. */
  readonly #slots: Uint32Array;
  #scratch: SparseRow = { columns: new Uint32Array(0), values: new Float32Array(0) };

  constructor(
    /** The bucket of each column. */
    readonly buckets: Uint32Array,
    readonly idf: Float32Array,
    readonly bucketCount: number,
  ) {
    this.#slots = new Uint32Array(bucketCount);
    for (let column = 0; column < buckets.length; column++) this.#slots[buckets[column]] = column + 1;
  }

  static fit(documents: readonly TermVector[], buckets: number): TfIdf {
    const counts = new BucketCounts(buckets, "terms");
    for (const terms of documents) counts.add(bytesOf(terms));
    return TfIdf.fromCounts(counts);
  }

  /** Keeps the buckets that enough documents have. */
  static fromCounts(counts: BucketCounts): TfIdf {
    const { documents } = counts;
    const kept = counts.bucketsWith(MIN_DOCUMENTS);
    // Two words of one document may share a bucket, so a count can pass the number of documents.
    const idf = kept.map((bucket) => inverseFrequency(Math.min(documents, counts.countOf(bucket)), documents));
    return new TfIdf(new Uint32Array(kept), new Float32Array(idf), counts.buckets);
  }

  get width(): number {
    return this.buckets.length;
  }

  /** -1 for a hash whose bucket was not kept. */
  columnOf(hash: number): number {
    return this.#slots[hash & (this.bucketCount - 1)] - 1;
  }

  /** The next call overwrites the row. */
  transform(terms: TermVector): SparseRow {
    if (this.#scratch.columns.length < terms.length) {
      this.#scratch = { columns: new Uint32Array(2 * terms.length), values: new Float32Array(2 * terms.length) };
    }
    const { columns, values } = this.#scratch;
    const { idf } = this;
    const slots = this.#slots;
    const mask = slots.length - 1;
    let length = 0;
    let squares = 0;
    for (let index = 0; index < terms.length; index++) {
      const term = terms[index];
      const column = slots[term & mask] - 1;
      if (column < 0) continue;
      const value = DAMPED_COUNTS[term >>> TERM_HASH_BITS] * idf[column];
      squares += value * value;
      columns[length] = column;
      values[length++] = value;
    }
    const scale = 1 / Math.sqrt(squares);
    for (let index = 0; index < length; index++) values[index] *= scale;
    return { columns: columns.subarray(0, length), values: values.subarray(0, length) };
  }
}
