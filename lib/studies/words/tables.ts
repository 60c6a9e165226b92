import { defineTable } from "../../lake/table.ts";
import { column } from "../../parquet/columns.ts";

const WORD = column("text", "A word as it is sung, in lower case.");
const YEAR = column("int", "The songs' year. Null for those without one.");
const GENRE = column("string", "The songs' genre. Null for those without one.");
const SONGS = column("int", "How many of these songs have the word, however often. Only rows with is_song count.");

export const wordCounts = defineTable({
  name: "word_counts",
  zone: "models",
  description: "How many songs have each word: one row per word, year and genre.",
  partitionedBy: "study",
  columns: { word: WORD, year: YEAR, genre: GENRE, songs: SONGS },
});

export const commonWords = defineTable({
  name: "common_words",
  zone: "models",
  description:
    "The counts by source and language too, in every source, of the words that 1 in 200 songs of some source has, and 3 of the lake.",
  partitionedBy: "study",
  columns: {
    source: column("string", "The name of the upload that the songs came from."),
    word: column("text", "As in word_counts. The rows of the empty word count all songs."),
    year: YEAR,
    genre: GENRE,
    language: column("string", "The songs' language. Null for those without one."),
    songs: SONGS,
  },
});

export const WORDS_TABLES = [wordCounts, commonWords];
