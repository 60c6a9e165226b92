import type { Rows } from "../../ml/learner.ts";
import type { BucketCounts } from "../../ml/sparse/bucket-counts.ts";
import type { TermVector } from "../../ml/sparse/term-vector.ts";
import { TERM_BYTES } from "../../text/terms.ts";
import { type Corpus, countWords } from "./corpus.ts";
import type { Song } from "./features/song.ts";
import { visitTerms } from "./visit-rows.ts";

/** The term vectors of some rows, end to end in one array. */
export class TermStore {
  private readonly starts: Uint32Array;
  private readonly ends: Uint32Array;
  private terms = new Uint32Array(0);
  private bytes = new Uint8Array(0);
  private length = 0;

  constructor(private readonly corpus: Corpus) {
    this.starts = new Uint32Array(corpus.classes.length);
    this.ends = new Uint32Array(corpus.classes.length);
  }

  /** Replaces what it holds. `rows` are in rising order. */
  async load(rows: Rows): Promise<this> {
    this.clearFor(rows);
    await visitTerms(this.corpus, rows, (row, terms) => this.add(row, terms));
    return this;
  }

  /** Empties it, and makes room for these rows. */
  clearFor(rows: Rows): void {
    // A song has no more terms than words, and the pages that stay untouched cost no memory.
    const capacity = countWords(this.corpus, rows);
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

  countInto(counts: BucketCounts, rows: Rows): void {
    const { bytes, starts, ends } = this;
    for (const row of rows) counts.add(bytes.subarray(starts[row] * TERM_BYTES, ends[row] * TERM_BYTES));
  }

  songAt(row: number): Song {
    const { eras, artistKeys, sentiments } = this.corpus;
    return { words: this.termsOf(row), era: eras[row], artist: artistKeys[row], sentiment: sentiments[row] };
  }
}
