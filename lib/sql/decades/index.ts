import { type Analysis, withView } from "../analysis.ts";
import { CREDITED_SONGS } from "../credited-songs.ts";
import knownArtists from "../views/known-artists.sql";
import artistsPerDecade from "./artists-per-decade.sql";
import countriesPerDecade from "./countries-per-decade.sql";
import songsPerDecade from "./songs-per-decade.sql";
import tagsPerDecade from "./tags-per-decade.sql";
import topArtistsPerDecade from "./top-artists-per-decade.sql";

export const DECADE_ANALYSES: Analysis[] = [
  {
    name: "songs-per-decade",
    description: "Songs per decade.",
    sql: songsPerDecade,
    tables: ["songs"],
  },
  {
    name: "top-artists-per-decade",
    description: "The 5 artists with the most songs in each decade.",
    sql: withView(CREDITED_SONGS, topArtistsPerDecade),
    tables: ["songs"],
  },
  {
    name: "artists-per-decade",
    description: "Distinct artists per decade: how open the competition was.",
    sql: withView(CREDITED_SONGS, artistsPerDecade),
    tables: ["songs"],
  },
  {
    name: "countries-per-decade",
    description: "Each decade's songs by their artist's country.",
    sql: withView(knownArtists, countriesPerDecade),
    tables: ["songs", "artists"],
  },
  {
    name: "tags-per-decade",
    description: "Each decade's songs by their artist's first tag.",
    sql: withView(knownArtists, tagsPerDecade),
    tables: ["songs", "artists"],
  },
];
