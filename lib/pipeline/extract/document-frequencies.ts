import { BucketCounts } from "../../ml/sparse/bucket-counts.ts";
import { ParquetBuilder } from "../../parquet/writer.ts";
import { documentFrequencies } from "./tables.ts";

const BUCKETS = 2 ** 18;

/** The counts of the last finished part. Fresh memory would have to be paged in for every range. */
let spare: BucketCounts | undefined;

/** Collects one range's part of the table. */
export class DocumentFrequencies {
  private readonly counts = spare ?? new BucketCounts(BUCKETS, "documents");

  constructor() {
    spare = undefined;
    this.counts.clear();
  }

  addAll(songs: readonly (Uint8Array | null)[]): void {
    for (const terms of songs) if (terms) this.counts.add(terms);
  }

  /** The part. Nothing more can be added. */
  finish(): Uint8Array {
    const used = this.counts.bucketsWith(1);
    const file = new ParquetBuilder(documentFrequencies.columns);
    file.append({ bucket: used, songs: used.map((bucket) => this.counts.countOf(bucket)) });
    spare = this.counts;
    return file.finish();
  }
}
