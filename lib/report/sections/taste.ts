import { barChart } from "../charts/bars.ts";
import { columnChart } from "../charts/columns.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, named } from "../figure.ts";
import { capitalised, decadeName, decimal, percent, shorten, whole } from "../format.ts";
import { type Html, html } from "../html.ts";
import { greatest, grouped, total } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";
import { type Trended, trendFindings, trendsOf, trendTable } from "../trends.ts";

type Genre = { genre: string; tracks: number; share: number };
type Mood = { mood: string; tracks: number; share: number };
type Year = { year: number; tracks: number };

const MOST_GENRES = 12;
const MOST_TRENDS = 3;
const MOODS: Record<string, string> = {
  happy: "cheerful and energetic",
  calm: "cheerful and quiet",
  intense: "dark and energetic",
  sad: "dark and quiet",
};

function feature(measure: string, rose: string, fell: string, rest: Partial<Trended> = {}): Trended {
  const format = (value: number): string => decimal(value, 2);
  return { measure, title: capitalised(measure), quantity: `the tracks' mean ${measure}`, rose, fell, format, ...rest };
}

const SOUND: Trended[] = [
  feature("energy", "More energetic", "Less energetic"),
  feature("valence", "More cheerful", "Less cheerful"),
  feature("danceability", "More danceable", "Less danceable"),
  feature("acousticness", "More acoustic", "Less acoustic"),
  feature("loudness", "Louder", "Quieter", { format: (decibels) => `${decimal(decibels, 1)} dB` }),
  feature("tempo", "Faster", "Slower", { format: (bpm) => `${whole(bpm)} BPM` }),
  feature("seconds", "Longer tracks", "Shorter tracks", {
    title: "Length",
    quantity: "the tracks' mean length",
    format: (seconds) => `${whole(seconds)} s`,
  }),
];

export function tasteSection(contents: Contents): Section {
  const genres = contents.rows<Genre>("tracks-per-genre");
  const moods = contents.rows<Mood>("tracks-per-mood");
  const years = contents.rows<Year>("tracks-per-year");
  const trends = trendsOf(contents, "sound-trends", SOUND);
  const changes = trendFindings(trends)
    .filter((finding) => !!finding)
    .sort((a, b) => (b.size ?? 0) - (a.size ?? 0));
  return {
    id: "taste",
    title: "Genres, moods and years",
    introduction: "What kind of music the tracks are, and when they came out. They are those of the section Tracks.",
    findings: [...changes.slice(0, MOST_TRENDS), genreFinding(genres), moodFinding(moods), yearFinding(years)],
    blocks: [
      genres.length > 0 && genreChart(genres),
      moods.length > 0 && moodChart(moods),
      years.length > 0 && yearChart(years),
      trendTable(trends, "sound-trends", "The sound of early and late releases"),
    ],
  };
}

function genreFinding([first, ...others]: Genre[]): Maybe<Finding> {
  if (!first || first.tracks < 2) return undefined;
  const next = others.slice(0, 2).map(({ genre, share }) => html`, ${percent(share)} are ${named(genre)}`);
  return {
    highlight: `${percent(first.share)} ${shorten(first.genre, 20)}`,
    sentence: html`Of the tracks with a genre, ${percent(first.share)} are ${named(first.genre)}${next}.`,
  };
}

function moodFinding([first, second]: Mood[]): Maybe<Finding> {
  if (!first || first.tracks < 2) return undefined;
  return {
    highlight: `${percent(first.share)} ${first.mood}`,
    sentence: html`By valence and energy, ${percent(first.share)} of the tracks sound ${MOODS[first.mood]}${second && `, and ${percent(second.share)} ${MOODS[second.mood]}`}.`,
  };
}

function yearFinding(years: Year[]): Maybe<Finding> {
  const tracksOf = (own: Year[]): number => total(own, ({ tracks }) => tracks);
  const best = greatest([...grouped(years, ({ year }) => year - (year % 10))], ([, own]) => tracksOf(own));
  if (!best || years.length < 2) return undefined;
  const all = tracksOf(years);
  const middle = years.find((_, at) => 2 * tracksOf(years.slice(0, at + 1)) >= all);
  return {
    highlight: `${percent(tracksOf(best[1]) / all)} from the ${decadeName(best[0])}`,
    sentence: html`The releases run from ${years[0].year} to ${years[years.length - 1].year}, and their median year is ${middle?.year}.`,
  };
}

function genreChart(genres: Genre[]): Html {
  return figure({
    title: "The tracks' genres",
    note: "The commonest, as the files name them. A track may have several.",
    body: barChart(
      genres.slice(0, MOST_GENRES).map(({ genre, tracks }) => ({ label: genre, value: tracks })),
      { category: "Genre", measure: "Tracks" },
    ),
    origin: fromAnalyses("tracks-per-genre"),
  });
}

function moodChart(moods: Mood[]): Html {
  const meanings = Object.entries(MOODS).map(([mood, meaning]) => `${mood} is ${meaning}`);
  return figure({
    title: "Moods",
    note: `By Spotify's valence and energy, each cut at 0.5: ${meanings.join("; ")}.`,
    body: barChart(
      moods.map(({ mood, tracks }) => ({ label: capitalised(mood), value: tracks })),
      { category: "Mood", measure: "Tracks" },
    ),
    origin: fromAnalyses("tracks-per-mood"),
  });
}

function yearChart(years: Year[]): Html {
  return figure({
    title: "Years of release",
    note: "A remaster or a compilation may have its own year, and not the song's.",
    body: columnChart(
      years.map(({ year, tracks }) => ({ at: year, count: tracks })),
      { x: "Year", y: "Tracks" },
    ),
    origin: fromAnalyses("tracks-per-year"),
  });
}
