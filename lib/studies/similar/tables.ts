import { defineTable, ORIGIN_COLUMNS } from "../../lake/table.ts";
import { column } from "../../parquet/columns.ts";

export const songVectors = defineTable({
  name: "song_vectors",
  zone: "models",
  description: "Each song's theme vector and cluster, from the similar study.",
  partitionedBy: "study",
  columns: {
    ...ORIGIN_COLUMNS,
    song_id: column("string", "The song's id in songs."),
    cluster: column("int", "The song's cluster in song_clusters. Null where vector is."),
    vector: column("float[]", "The song's theme, of length 1. Null if the model knows none of its words."),
  },
});

export const songClusters = defineTable({
  name: "song_clusters",
  zone: "models",
  description: "The k-means clusters of the theme vectors, one row each.",
  partitionedBy: "study",
  columns: {
    cluster: column("int", "The cluster's number, from 1."),
    songs: column("int", "How many songs it holds, copies counted once."),
    words: column("string[]", "The words that set it apart from the other clusters, most telling first."),
    top_artists: column("string[]", "The artists with the most songs in it, most first."),
  },
});

export const SIMILAR_TABLES = [songVectors, songClusters];
