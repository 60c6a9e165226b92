import { type Analysis, withView, withViews } from "../analysis.ts";
import { CREDITED_SONGS } from "../credited-songs.ts";
import commonGenres from "../views/common-genres.sql";
import lengthByGenre from "./length-by-genre.sql";
import sentimentByGenre from "./sentiment-by-genre.sql";
import songsPerGenre from "./songs-per-genre.sql";
import songsPerGenreAndDecade from "./songs-per-genre-and-decade.sql";
import songsPerYearAndGenre from "./songs-per-year-and-genre.sql";
import styleByGenre from "./style-by-genre.sql";
import topArtistsPerGenre from "./top-artists-per-genre.sql";

export const GENRE_ANALYSES: Analysis[] = [
  {
    name: "songs-per-genre",
    description: "Songs per genre, and their share of the songs that have one.",
    sql: songsPerGenre,
    tables: ["songs"],
  },
  {
    name: "songs-per-genre-and-decade",
    description: "Songs per decade in each of the 30 commonest genres.",
    sql: withView(commonGenres, songsPerGenreAndDecade),
    tables: ["songs"],
  },
  {
    name: "songs-per-year-and-genre",
    description: "Songs per year in each of the 30 commonest genres.",
    sql: withView(commonGenres, songsPerYearAndGenre),
    tables: ["songs"],
  },
  {
    name: "top-artists-per-genre",
    description: "The 5 artists with the most songs in each of the 30 commonest genres.",
    sql: withViews([commonGenres, CREDITED_SONGS], topArtistsPerGenre),
    tables: ["songs"],
  },
  {
    name: "length-by-genre",
    description: "Mean length of the lyrics per genre, in words and in characters.",
    sql: lengthByGenre,
    tables: ["song_features"],
  },
  {
    name: "sentiment-by-genre",
    description: "Mean sentiment of lyrics, title and artist's name per genre, of English songs.",
    sql: sentimentByGenre,
    tables: ["song_features"],
  },
  {
    name: "style-by-genre",
    description: "Mean rhyme density of English songs, and line length, variety and repetition per genre.",
    sql: styleByGenre,
    tables: ["song_features"],
  },
];
