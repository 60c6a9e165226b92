import type { Rows } from "../../ml/learner.ts";
import { BucketCounts } from "../../ml/sparse/bucket-counts.ts";
import { type Corpus, countWords } from "./corpus.ts";
import { TermStore } from "./term-store.ts";
import { visitTerms } from "./visit-rows.ts";

/** About 700,000 songs, whose terms take some 400 MB. */
const WINDOW_WORDS = 220_000_000;
const STRIPES_PER_WINDOW = 32;

interface Window {
  store: TermStore;
  rows: Rows;
}

/** Gives access to the terms of a corpus of any size, in bounded memory. */
export class Shelf {
  private passing: TermStore | undefined;

  private constructor(
    readonly corpus: Corpus,
    /** Always holds the sample, and every other row too if they fit. */
    readonly resident: TermStore,
    private readonly isResident: Uint8Array,
    /** Of the rows that are not resident. */
    private readonly otherCounts: BucketCounts,
    private readonly windowWords: number,
  ) {}

  /** The sample lies all along the corpus, so the pass that fetches it also counts the terms of the other rows. */
  static async open(corpus: Corpus, sample: Rows, buckets: number, windowWords = WINDOW_WORDS): Promise<Shelf> {
    const kept = countWords(corpus, corpus.rows) <= windowWords ? corpus.rows : sample;
    const isResident = new Uint8Array(corpus.classes.length);
    for (const row of kept) isResident[row] = 1;
    const resident = new TermStore(corpus);
    resident.clearFor(kept);
    const otherCounts = new BucketCounts(buckets, "terms");
    await visitTerms(corpus, corpus.rows, (row, terms) =>
      isResident[row] ? resident.add(row, terms) : otherCounts.add(terms),
    );
    return new Shelf(corpus, resident, isResident, otherCounts, windowWords);
  }

  /** Counts the terms of these rows, and of no others. */
  async countTerms(rows: Rows, buckets: number): Promise<BucketCounts> {
    const { otherCounts } = this;
    const residents = rows.filter((row) => this.isResident[row]);
    // Only the sample is ever held out, so a fold's training rows have all the others.
    const hasOthers = rows.length - residents.length === otherCounts.documents && buckets === otherCounts.buckets;
    const counts = hasOthers ? otherCounts.copy() : new BucketCounts(buckets, "terms");
    for await (const window of this.windows(hasOthers ? residents : rows)) window.store.countInto(counts, window.rows);
    return counts;
  }

  /**
   * The rows, a memory's worth at a time. Files are often sorted by genre or year, so each window is made of stripes
   * from all along them. Stripes are cut by row number, which the size of the ranges does not change.
   */
  async *windows(rows: Rows): AsyncGenerator<Window> {
    if (rows.every((row) => this.isResident[row])) {
      yield { store: this.resident, rows };
      return;
    }
    const count = Math.ceil(countWords(this.corpus, rows) / this.windowWords);
    const stripeRows = Math.ceil(rows.length / (count * STRIPES_PER_WINDOW));
    this.passing ??= new TermStore(this.corpus);
    for (let window = 0; window < count; window++) {
      const members = rows.filter((_, index) => Math.floor(index / stripeRows) % count === window);
      yield { store: await this.passing.load(members), rows: members };
    }
  }
}
