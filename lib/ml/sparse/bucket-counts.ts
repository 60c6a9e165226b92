import { bytesOf } from "../../bytes.ts";
import { loadKernel } from "../kernel.ts";
import base64 from "./bucket-counts.wasm";

interface Functions {
  countTerms(terms: number, end: number, counts: number, mask: number): void;
  countDocument(terms: number, end: number, counts: number, mask: number, document: number): void;
}

/** A longer document is counted in pieces. */
const TERMS_AT_ONCE = 4096;

/** What a bucket counts. The two differ where several words of one document share a bucket. */
export type Counted = "terms" | "documents";

/** Counts, a document at a time, what falls into each bucket. `buckets` is a power of two. */
export class BucketCounts {
  documents = 0;
  private readonly functions: Functions;
  private readonly cellsPerBucket: number;
  private readonly cells: Uint32Array;
  private readonly piece: Uint8Array;

  constructor(
    readonly buckets: number,
    private readonly counted: Counted,
  ) {
    this.cellsPerBucket = counted === "terms" ? 1 : 2;
    const { functions, integers } = loadKernel<Functions, never, "cells" | "piece">(base64, {
      floats: {},
      integers: { cells: buckets * this.cellsPerBucket, piece: TERMS_AT_ONCE },
    });
    this.functions = functions;
    this.cells = integers.cells;
    this.piece = bytesOf(integers.piece);
  }

  /** Takes a document's terms as song_features stores them. */
  add(terms: Uint8Array): void {
    const { length } = this.piece;
    this.documents++;
    if (terms.length <= length) this.addPiece(terms);
    else
      for (let start = 0; start < terms.length; start += length) this.addPiece(terms.subarray(start, start + length));
  }

  countOf(bucket: number): number {
    return this.cells[bucket * this.cellsPerBucket];
  }

  /** The buckets that have counted this many or more, in rising order. */
  bucketsWith(least: number): number[] {
    const found: number[] = [];
    for (let bucket = 0; bucket < this.buckets; bucket++) if (this.countOf(bucket) >= least) found.push(bucket);
    return found;
  }

  clear(): void {
    this.cells.fill(0);
    this.documents = 0;
  }

  /** A copy, which counts on by itself. */
  copy(): BucketCounts {
    const copy = new BucketCounts(this.buckets, this.counted);
    copy.cells.set(this.cells);
    copy.documents = this.documents;
    return copy;
  }

  private addPiece(terms: Uint8Array): void {
    const { functions, piece, cells, buckets } = this;
    piece.set(terms);
    const end = piece.byteOffset + terms.length;
    if (this.counted === "terms") functions.countTerms(piece.byteOffset, end, cells.byteOffset, buckets - 1);
    else functions.countDocument(piece.byteOffset, end, cells.byteOffset, buckets - 1, this.documents);
  }
}
