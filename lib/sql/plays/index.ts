import { type Analysis, withView } from "../analysis.ts";
import distinctPlays from "../views/distinct-plays.sql";
import playCount from "./play-count.sql";
import playsPerHour from "./plays-per-hour.sql";
import playsPerMonth from "./plays-per-month.sql";
import topPlayedArtists from "./top-played-artists.sql";
import topPlayedTracks from "./top-played-tracks.sql";

export const PLAY_ANALYSES: Analysis[] = [
  {
    name: "play-count",
    description: "The number of plays, artists and hours, and of rows that repeat a play of another file.",
    sql: withView(distinctPlays, playCount),
    tables: ["plays"],
  },
  {
    name: "top-played-artists",
    description: "The 20 artists with the most plays.",
    sql: withView(distinctPlays, topPlayedArtists),
    tables: ["plays"],
  },
  {
    name: "top-played-tracks",
    description: "The 20 tracks with the most plays.",
    sql: withView(distinctPlays, topPlayedTracks),
    tables: ["plays"],
  },
  {
    name: "plays-per-hour",
    description: "Plays in each hour of the day, in UTC.",
    sql: withView(distinctPlays, playsPerHour),
    tables: ["plays"],
  },
  {
    name: "plays-per-month",
    description: "Plays in each month, in UTC.",
    sql: withView(distinctPlays, playsPerMonth),
    tables: ["plays"],
  },
];
