import { defineTable } from "../../lake/table.ts";
import { column } from "../../parquet/columns.ts";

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
