import type { Analysis } from "../analysis.ts";
import { type Measured, meansBy, meansOfThirds } from "../group-means.ts";
import measuredLyrics from "../views/measured-lyrics.sql";

const OVER_TIME: Measured = { view: measuredLyrics, measures: ["repetition", "vocabulary", "length", "sentiment"] };
const BY_GENRE: Measured = { ...OVER_TIME, measures: [...OVER_TIME.measures, "rhyme", "line_length"] };
const COMMON_GENRE = `genre IN (
      SELECT genre FROM song_features WHERE genre IS NOT NULL GROUP BY genre ORDER BY count(*) DESC, genre LIMIT 30
    )`;

export const LYRICS_ANALYSES: Analysis[] = [
  {
    name: "lyrics-per-year",
    description: "Each year's mean repetition, vocabulary, length and sentiment, with 95% intervals.",
    sql: meansBy(OVER_TIME, "year", "year IS NOT NULL"),
    tables: ["song_features"],
  },
  {
    name: "lyrics-per-decade",
    description: "The same four measures for each decade.",
    sql: meansBy(OVER_TIME, "decade", "year IS NOT NULL"),
    tables: ["song_features"],
  },
  {
    name: "lyrics-trends",
    description: "The four measures in the earliest and the latest third of the songs, in all and in each source.",
    sql: meansOfThirds(OVER_TIME),
    tables: ["song_features"],
  },
  {
    name: "lyrics-by-genre",
    description: "The four measures, rhyme and line length in each of the 30 commonest genres.",
    sql: meansBy(BY_GENRE, "genre", COMMON_GENRE, "all_songs DESC, genre"),
    tables: ["song_features"],
  },
];
