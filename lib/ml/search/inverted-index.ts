import { type ByteSource, bytesOf } from "../../bytes.ts";
import { CellList } from "./cell-list.ts";
import { readLists } from "./list-file.ts";

// A term is a 24-bit hash. Its low bits choose a list, and its 6 high bits tell it from the others in that list.
// A posting is one cell: the document in the high 20 bits, then the term's high bits, then its weight in 6 bits.
const TERM_BITS = 24;
const CHECK_BITS = 6;
const CHECK_MASK = (1 << CHECK_BITS) - 1;
const WEIGHT_BITS = 6;
const HEAVIEST = (1 << WEIGHT_BITS) - 1;
const DOCUMENT_SHIFT = CHECK_BITS + WEIGHT_BITS;
const MOST_LIST_BITS = TERM_BITS - CHECK_BITS;

export const MOST_DOCUMENTS = 2 ** (32 - DOCUMENT_SHIFT);

/** Weights are stored by their square root, since most are small. */
const WEIGHTS = new Float32Array(HEAVIEST + 1).map((_, level) => (level / HEAVIEST) ** 2);

export interface IndexShape {
  documents: number;
  lists: number;
}

export interface WeightedTerm {
  term: number;
  weight: number;
}

/** Turns documents of weighted terms into a list of documents for each term. */
export class InvertedIndexBuilder {
  private readonly entries = new CellList();
  private readonly ends = new CellList();

  /** Adds a term to the current document. The weight is from 0 to 1. */
  add(term: number, weight: number): void {
    this.entries.push((term << WEIGHT_BITS) | (Math.sqrt(weight) * HEAVIEST + 0.5));
  }

  endDocument(): void {
    this.ends.push(this.entries.length);
  }

  /** Returns the file, and starts afresh. */
  finish(): { shape: IndexShape; bytes: Uint8Array } {
    const entries = this.entries.view();
    const ends = this.ends.view();
    const lists = 2 ** Math.min(MOST_LIST_BITS, Math.ceil(Math.log2(entries.length + 1)));
    const file = new Uint32Array(entries.length + lists + 1);
    const starts = file.subarray(entries.length);
    for (let at = 0; at < entries.length; at++) starts[((entries[at] >>> WEIGHT_BITS) & (lists - 1)) + 1]++;
    for (let list = 0; list < lists; list++) starts[list + 1] += starts[list];

    const next = starts.slice();
    for (let document = 0, at = 0; document < ends.length; document++) {
      for (const end = ends[document]; at < end; at++) {
        const term = entries[at] >>> WEIGHT_BITS;
        const tail = ((term >>> MOST_LIST_BITS) << WEIGHT_BITS) | (entries[at] & HEAVIEST);
        file[next[term & (lists - 1)]++] = (document << DOCUMENT_SHIFT) | tail;
      }
    }
    this.entries.clear();
    this.ends.clear();
    return { shape: { documents: ends.length, lists }, bytes: bytesOf(file) };
  }
}

/** Each document's dot product with the query, to the precision of the stored weights. */
export async function scoreByTerms(
  file: ByteSource,
  { documents, lists }: IndexShape,
  query: readonly WeightedTerm[],
): Promise<Float32Array> {
  const wanted = query.map(({ term }) => term & (lists - 1));
  const scores = new Float32Array(documents);
  for (const [index, postings] of (await readLists(file, lists, wanted)).entries()) {
    addPostings(scores, postings, query[index]);
  }
  return scores;
}

function addPostings(scores: Float32Array, postings: Uint32Array, { term, weight }: WeightedTerm): void {
  const check = term >>> MOST_LIST_BITS;
  for (let at = 0; at < postings.length; at++) {
    const posting = postings[at];
    if (((posting >>> WEIGHT_BITS) & CHECK_MASK) === check) {
      scores[posting >>> DOCUMENT_SHIFT] += weight * WEIGHTS[posting & HEAVIEST];
    }
  }
}
