import { type Analysis, withView } from "../analysis.ts";
import { CREDITED_SONGS } from "../credited-songs.ts";
import commonestYear from "./commonest-year.sql";
import distinctArtists from "./distinct-artists.sql";
import songCount from "./song-count.sql";
import songsPerLanguage from "./songs-per-language.sql";
import songsPerYear from "./songs-per-year.sql";
import topArtists from "./top-artists.sql";
import viewsByYear from "./views-by-year.sql";
import yearAndViews from "./year-and-views.sql";

export const SONG_ANALYSES: Analysis[] = [
  {
    name: "song-count",
    description: "The number of songs and genres, and the years that they span.",
    sql: songCount,
    tables: ["songs"],
  },
  {
    name: "distinct-artists",
    description: "The number of distinct artists.",
    sql: withView(CREDITED_SONGS, distinctArtists),
    tables: ["songs"],
  },
  {
    name: "top-artists",
    description: "The 20 artists with the most songs.",
    sql: withView(CREDITED_SONGS, topArtists),
    tables: ["songs"],
  },
  {
    name: "commonest-year",
    description: "The year with the most songs.",
    sql: commonestYear,
    tables: ["songs"],
  },
  {
    name: "songs-per-year",
    description: "Songs per year.",
    sql: songsPerYear,
    tables: ["songs"],
  },
  {
    name: "songs-per-language",
    description: "Songs per language.",
    sql: songsPerLanguage,
    tables: ["songs"],
  },
  {
    name: "year-and-views",
    description: "Mean, deviation, minimum, quartiles and maximum of year and of views.",
    sql: yearAndViews,
    tables: ["songs"],
  },
  {
    name: "views-by-year",
    description: "Mean, median and greatest views of each year's songs.",
    sql: viewsByYear,
    tables: ["songs"],
  },
];
