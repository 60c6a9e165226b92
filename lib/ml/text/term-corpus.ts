import { TERM_BYTES } from "../../text/terms.ts";
import { allRows, type Rows, rowsWhere, type Text } from "../learner.ts";
import { BucketCounts } from "../sparse/bucket-counts.ts";
import type { TermVector } from "../sparse/term-vector.ts";

/** About 700,000 songs, whose terms take some 400 MB. */
const WINDOW_WORDS = 220_000_000;
const STRIPES_PER_WINDOW = 32;

/** Where the terms are stored. */
export interface TermSource {
  /** Of each row. A row has no more terms than words. */
  readonly wordCounts: Float32Array;
  read(rows: Rows, visit: (row: number, terms: Uint8Array) => void): Promise<void>;
}

/** The term vectors of some rows, end to end in one array. */
class TermBuffer implements Text {
  private readonly starts: Uint32Array;
  private readonly ends: Uint32Array;
  private terms = new Uint32Array(0);
  private bytes = new Uint8Array(0);
  private length = 0;

  constructor(rowCount: number) {
    this.starts = new Uint32Array(rowCount);
    this.ends = new Uint32Array(rowCount);
  }

  /** Empties it, and makes room for so many terms. The pages that stay untouched cost no memory. */
  clearFor(capacity: number): void {
    if (this.terms.length < capacity) {
      this.terms = new Uint32Array(capacity);
      this.bytes = new Uint8Array(this.terms.buffer);
    }
    this.length = 0;
  }

  add(row: number, terms: Uint8Array): void {
    this.bytes.set(terms, this.length * TERM_BYTES);
    this.starts[row] = this.length;
    this.length += terms.length / TERM_BYTES;
    this.ends[row] = this.length;
  }

  termsOf(row: number): TermVector {
    return this.terms.subarray(this.starts[row], this.ends[row]);
  }

  bytesOf(row: number): Uint8Array {
    return this.bytes.subarray(this.starts[row] * TERM_BYTES, this.ends[row] * TERM_BYTES);
  }
}

/** The terms of a corpus of any size. */
export class TermCorpus implements Text {
  private readonly resident: TermBuffer;
  private readonly isResident: Uint8Array;
  /** Of the rows that are not resident. */
  private otherCounts: BucketCounts | undefined;
  private window: TermBuffer | undefined;

  private constructor(
    readonly source: TermSource,
    private readonly windowWords: number,
  ) {
    this.resident = new TermBuffer(source.wordCounts.length);
    this.isResident = new Uint8Array(source.wordCounts.length);
  }

  /**
   * Holds every row in memory or, if it is streamed and they do not fit, the sample alone. That lies all along the
   * corpus, so the pass that fetches it also counts the terms of the other rows.
   */
  static async open(
    source: TermSource,
    streamed?: { sample: Rows; buckets: number; windowWords?: number },
  ): Promise<TermCorpus> {
    const corpus = new TermCorpus(source, streamed?.windowWords ?? WINDOW_WORDS);
    const { resident, isResident } = corpus;
    const rows = allRows(isResident.length);
    const isLarge = streamed && corpus.countWords(rows) > corpus.windowWords;
    const kept = isLarge ? streamed.sample : rows;
    const others = isLarge ? new BucketCounts(streamed.buckets, "terms") : undefined;
    for (const row of kept) isResident[row] = 1;
    resident.clearFor(corpus.countWords(kept));
    await source.read(rows, (row, terms) => (isResident[row] ? resident.add(row, terms) : others?.add(terms)));
    corpus.otherCounts = others;
    return corpus;
  }

  /** For a row that is in memory. */
  termsOf(row: number): TermVector {
    if (!this.isResident[row]) throw new RangeError(`The terms of row ${row} are not in memory.`);
    return this.resident.termsOf(row);
  }

  /** Counts the terms of these rows, and of no others. */
  async countTerms(rows: Rows, buckets: number): Promise<BucketCounts> {
    const others = this.otherCounts;
    const residents = rowsWhere(rows, (row) => this.isResident[row] === 1);
    // Only the sample is ever held out, so a fold's training rows have all the others.
    const hasOthers = others?.buckets === buckets && rows.length - residents.length === others.documents;
    const counts = hasOthers ? others.copy() : new BucketCounts(buckets, "terms");
    for await (const window of this.windows(hasOthers ? residents : rows)) {
      for (const row of window.rows) counts.add(window.terms.bytesOf(row));
    }
    return counts;
  }

  /**
   * The rows, a memory's worth at a time. Files are often sorted by genre or year, so each window is made of stripes
   * from all along them. Stripes are cut by row number, which the size of the ranges does not change.
   */
  async *windows(rows: Rows): AsyncGenerator<{ terms: TermBuffer; rows: Rows }> {
    if (rows.every((row) => this.isResident[row] === 1)) return yield { terms: this.resident, rows };
    const count = Math.ceil(this.countWords(rows) / this.windowWords);
    const stripeRows = Math.ceil(rows.length / (count * STRIPES_PER_WINDOW));
    this.window ??= new TermBuffer(this.isResident.length);
    const terms = this.window;
    for (let window = 0; window < count; window++) {
      const members = rowsWhere(rows, (_, index) => Math.floor(index / stripeRows) % count === window);
      terms.clearFor(this.countWords(members));
      await this.source.read(members, (row, bytes) => terms.add(row, bytes));
      yield { terms, rows: members };
    }
  }

  private countWords(rows: Rows): number {
    const { wordCounts } = this.source;
    return rows.reduce((sum, row) => sum + wordCounts[row], 0);
  }
}
