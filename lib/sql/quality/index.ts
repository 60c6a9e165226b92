import type { Analysis } from "../analysis.ts";
import artistNulls from "./artist-nulls.sql";
import chartNulls from "./chart-nulls.sql";
import duplicateSongs from "./duplicate-songs.sql";
import playNulls from "./play-nulls.sql";
import rejectExamples from "./reject-examples.sql";
import rejectReasons from "./reject-reasons.sql";
import songNulls from "./song-nulls.sql";
import trackNulls from "./track-nulls.sql";

export const QUALITY_ANALYSES: Analysis[] = [
  {
    name: "song-nulls",
    description: "Nulls in each column of songs.",
    sql: songNulls,
    tables: ["songs"],
  },
  {
    name: "chart-nulls",
    description: "Nulls in each column of charts.",
    sql: chartNulls,
    tables: ["charts"],
  },
  {
    name: "track-nulls",
    description: "Nulls in each column of tracks.",
    sql: trackNulls,
    tables: ["tracks"],
  },
  {
    name: "artist-nulls",
    description: "Nulls in each column of artists.",
    sql: artistNulls,
    tables: ["artists"],
  },
  {
    name: "play-nulls",
    description: "Nulls in each column of plays.",
    sql: playNulls,
    tables: ["plays"],
  },
  {
    name: "duplicate-songs",
    description: "Rows that repeat an earlier row's artist and title or, without those, its words.",
    sql: duplicateSongs,
    tables: ["song_features"],
  },
  {
    name: "reject-reasons",
    description: "Rejected rows per source and reason.",
    sql: rejectReasons,
    tables: ["rejects"],
  },
  {
    name: "reject-examples",
    description: "The first three rejected rows of each source and reason.",
    sql: rejectExamples,
    tables: ["rejects"],
  },
];
