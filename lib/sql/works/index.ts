import { type Analysis, withView } from "../analysis.ts";
import { CREDITED_SONGS } from "../credited-songs.ts";
import measuredSongs from "../views/measured-songs.sql";
import measuredTracks from "../views/measured-tracks.sql";
import sourceMatches from "../views/source-matches.sql";
import chartSuccess from "./chart-success.sql";
import matchMisses from "./match-misses.sql";
import matchRates from "./match-rates.sql";
import mostCovered from "./most-covered.sql";

const KINDS = ["songs", "charts", "tracks", "plays"];

const ACROSS_KINDS: Pick<Analysis, "tables" | "applies"> = {
  tables: [...KINDS, "work_keys", "works"],
  applies: (hasRows) => hasRows("works") && KINDS.filter(hasRows).length > 1,
};

function withChart(...tables: string[]): Pick<Analysis, "tables" | "applies"> {
  return { tables, applies: (hasRows) => [...tables, "charts"].every(hasRows) };
}

export const WORK_ANALYSES: Analysis[] = [
  {
    name: "match-rates",
    description: "For each source, how many of its songs each other table has too.",
    sql: withView(sourceMatches, matchRates),
    ...ACROSS_KINDS,
  },
  {
    name: "match-misses",
    description: "For each source, three of its songs that each other table lacks.",
    sql: withView(sourceMatches, matchMisses),
    ...ACROSS_KINDS,
  },
  {
    name: "chart-success-by-lyrics",
    description: "Chart peak and weeks against sentiment and repetition, among songs of one year.",
    sql: withView(measuredSongs, chartSuccess),
    ...withChart("works", "song_features"),
  },
  {
    name: "chart-success-by-sound",
    description: "Chart peak and weeks against the audio features, among songs of one year.",
    sql: withView(measuredTracks, chartSuccess),
    ...withChart("works", "work_keys", "tracks"),
  },
  {
    name: "most-covered",
    description: "The 50 titles with the most pairs in covers, each with its closest pair.",
    sql: withView(CREDITED_SONGS, mostCovered),
    tables: ["covers", "songs", "work_keys"],
    refreshedBy: ["covers", "work_keys"],
  },
];
