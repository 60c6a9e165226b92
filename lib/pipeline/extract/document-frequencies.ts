import { defineTable } from "../../lake/table.ts";
import { BucketCounts } from "../../ml/sparse/bucket-counts.ts";
import { column } from "../../parquet/columns.ts";
import { ParquetBuilder } from "../../parquet/writer.ts";

const BUCKETS = 2 ** 18;

/** Stored beside song_features but not in the catalog: its rows are per range, so they depend on the range size. */
export const documentFrequencies = defineTable({
  name: "document_frequencies",
  zone: "trusted",
  description: "For each range of a run, how many of its songs have a word in each bucket. The parts add up.",
  partitionedBy: "source",
  columns: {
    bucket: column("int", "The low 18 bits of a term's hash."),
    songs: column("int", "The songs of the range that have a word in this bucket."),
  },
});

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
