import { readSnapshot } from "../../lib/lake/snapshot.ts";
import { readSummaries } from "../../lib/pipeline/summarise/step.ts";
import { TABLES } from "../../lib/pipeline/tables.ts";
import { Contents } from "../../lib/report/contents.ts";
import { html } from "../../lib/report/html.ts";
import { renderPage } from "../../lib/report/page.ts";
import { loadStudyReports } from "../../lib/studies/index.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { card, classifier } from "./cards.ts";

export const HOSTILE = "</script><img src=x onerror=alert(1)>";
export const LAST_LINE = "the closing line of a song";

const NAMES = [HOSTILE, "</title></svg><b>", "__proto__", "constructor", "red", "2020-01-01", "שיר", "W".repeat(300)];
const GENRES = 40;
const FIRST_YEAR = 1901;
const YEARS = 120;

const range = (length: number) => Array.from({ length }, (_, index) => index);
const nameOf = (index: number) => NAMES[index] ?? `name ${index}`;
const csv = (header: string, rows: unknown[][]) => [header, ...rows.map((row) => row.join(","))].join("\n");

const FILES = {
  [`${HOSTILE}.csv`]: csv("title,artist,genre,year,views,language,lyrics", [
    ...range(YEARS * 10).map((row) => {
      const genre = nameOf(row < YEARS * 9 ? Math.floor(row / YEARS) : row % GENRES);
      const lyrics = `"${row % 3 ? "love" : "hate"} ${"la ".repeat(row / YEARS)}\n${LAST_LINE}"`;
      return [`${HOSTILE} ${row}`, nameOf(row % 23), genre, FIRST_YEAR + (row % YEARS), row ** 3, "en", lyrics];
    }),
    [HOSTILE, "a", "b", 2000, 1, "en", `"opening line\n${LAST_LINE}"`, "one cell too many"],
  ]),
  "artists.csv": csv(
    "artist_mb,country_mb,tags_mb",
    range(23).map((row) => [nameOf(row), nameOf(row), nameOf(row).replace(";", "")]),
  ),
  "chart.csv": csv(
    "date,rank,song,artist,chart",
    range(90).map((row) => [`${1930 + row}-01-01`, 1, nameOf(row % 12), HOSTILE, nameOf(Math.max(0, row - 60))]),
  ),
  "plays.csv": csv(
    "uts,artist,track",
    range(200).map((row) => [1_100_000_000 + row * 3_000_000, nameOf(row % 12), nameOf(row % 15)]),
  ),
  "tracks.csv": csv(
    "Track Name,Artist Name(s),Popularity,Danceability,Energy,Valence,Key,Mode,Tempo",
    range(200).map((row) => {
      const shares = [row, row * 7, 200 - row].map((value) => (value % 101) / 100);
      return [`Track ${row}`, nameOf(row % 12), row % 100, ...shares, row % 12, row % 5 ? 1 : 0, 40 + row];
    }),
  ),
};

const words = (count: number) => range(count).map((rank) => ({ word: nameOf(rank), weight: 1 / (rank + 1) }));
const decades = range(YEARS / 10).map((decade) => 1900 + decade * 10);

const CARDS = [
  card("genre", { models: [classifier("words", range(GENRES).map(nameOf), { selected: true })] }),
  card("pop-vs-rap", {
    facts: { [HOSTILE]: HOSTILE },
    models: range(16).map((model) => classifier(nameOf(model), NAMES.slice(0, 2), { selected: model === 0 })),
  }),
  card("topics", {
    details: { topics: range(50).map((topic) => ({ topic, share: 0.02, coherence: 0.1, words: words(15) })) },
  }),
  card("similar", {
    details: {
      clusters: range(50).map((cluster) => ({ cluster, songs: 1e5, words: words(50), artists: [{ artist: HOSTILE }] })),
      map: range(20_000).map((point) => ({
        x: Math.sin(point),
        y: Math.cos(point * 0.7),
        cluster: point % 50,
        title: nameOf(point % 8),
        artist: nameOf(point % 7),
      })),
    },
  }),
];

const MATCHES = range(300).flatMap((file) =>
  ["songs", "charts", "plays"].map((other_table) => ({ source: nameOf(file), other_table })),
);
const LINK = { songs: 1e5, correlation: -0.3, low: -0.9, high: -0.1, beyond_noise: true };

const MODEL_SUMMARIES = [
  {
    analysis: "match-rates",
    rows: MATCHES.map((match) => ({
      ...match,
      kind: "tracks",
      songs: 9,
      matched: 3,
      unnamed_rows: 1,
      unlinked_rows: 1,
    })),
  },
  {
    analysis: "match-misses",
    rows: MATCHES.map((match) => ({ ...match, missed: 6, title: HOSTILE, artist: nameOf(7) })),
  },
  {
    analysis: "chart-success-by-sound",
    rows: [null, ...decades].flatMap((decade) =>
      ["peak", "weeks"].map((outcome) => ({ measure: "acousticness", outcome, decade, ...LINK })),
    ),
  },
  {
    analysis: "most-covered",
    rows: NAMES.map((title) => ({
      ...{ title, artist: HOSTILE, year: null, other_title: title, other_artist: title, other_year: 2000 },
      ...{ score: 0.5, title_pairs: 2, all_pairs: 1e6 },
    })),
  },
  {
    analysis: "word-changes",
    rows: words(40).map(({ word }, rank) => ({
      ...{ word, change: rank % 2 ? "rose" : "fell", early_until: 1940, late_from: 1980 },
      ...{ early_share: 0.1, late_share: 0.9, score: 99, score_within_sources: null },
    })),
  },
  ...Object.entries({ genre: NAMES, decade: decades }).map(([by, keys]) => ({
    analysis: `distinctive-by-${by}`,
    rows: keys.flatMap((key) =>
      words(20).map(({ word }) => ({ [by]: key, word, share: 1, other_share: 0, score: 99 })),
    ),
  })),
  {
    analysis: "topics-per-decade",
    rows: decades.flatMap((decade) => range(50).map((topic) => ({ decade, topic, songs: 9, share: 0.02 }))),
  },
  {
    analysis: "words-per-decade",
    rows: decades.flatMap((decade) => words(50).map(({ word, weight }) => ({ decade, word, share: weight, lift: 1 }))),
  },
];

/** A report with every figure, each with as many years, genres and clusters as it can show, all awkwardly named. */
export async function crowdedReport() {
  const { lake, run } = testLake({ intercept: withoutReport });
  for (const [name, content] of Object.entries(FILES)) await run(name, content);
  const snapshot = await readSnapshot(lake.buckets);
  const summaries = [...(await readSummaries(lake, TABLES, snapshot)), ...MODEL_SUMMARIES];
  const studies = await loadStudyReports();
  return {
    lake,
    page: renderPage(new Contents({ sources: snapshot.manifest.sources, summaries, cards: CARDS, studies }), html``),
  };
}
