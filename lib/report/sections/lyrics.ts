import { areStrays } from "../../text/strays.ts";
import { type Bar, barChart } from "../charts/bars.ts";
import { PANEL_WIDTH } from "../charts/plot.ts";
import { GENRE_COLOURS } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { difference, isClear, type Mean } from "../evidence.ts";
import { figure, fromAnalyses, named, panels } from "../figure.ts";
import { capitalised, decimal, shorten } from "../format.ts";
import { type Html, html } from "../html.ts";
import { BY_GENRE, type LyricMeasure, SENTIMENT_NOTE } from "../lyric-measures.ts";
import { greatest } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";
import { isGenre } from "./genres.ts";

type GenreMean = Mean & { genre: string };
type Compared = { of: LyricMeasure; means: GenreMean[] };
type Names = { genre: string; songs: number; english_songs: number } & Record<(typeof NAMES)[number][0], number | null>;

const NAMES = [
  ["title_sentiment", "Titles"],
  ["artist_sentiment", "Artists' names"],
] as const;
const ENGLISH_ONLY = ["sentiment", "rhyme"];
/** With fewer, the interval would fill the chart. */
const FEWEST_ARTISTS = 3;

export function lyricsSection(contents: Contents): Section {
  const rows = contents.rows<GenreMean>("lyrics-by-genre");
  const genres = new Set([...new Set(rows.map(({ genre }) => genre))].slice(0, GENRE_COLOURS));
  const compared = BY_GENRE.filter(({ measure }) => contents.isEnglish || !ENGLISH_ONLY.includes(measure))
    .map((of) => ({ of, means: rows.filter(({ measure, genre }) => measure === of.measure && genres.has(genre)) }))
    .filter(({ means }) => means.length > 0);
  return {
    id: "lyrics",
    title: "Lyrics",
    introduction: `How the genres differ in mood, length and style. Section headers such as [Chorus] do not count. Sentiment and rhyme are of English songs only${contents.isEnglish ? "" : ", and too few of these songs are English"}.`,
    findings: contrasts(compared),
    blocks: [meansFigure(contents, compared), contents.isEnglish && namesFigure(contents)],
    needs: html`Songs with a <code>genre</code> or <code>tag</code> column.`,
  };
}

/** For each measure, the two genres that are surest to be far apart. */
function contrasts(compared: Compared[]): Finding[] {
  const pairs = compared.map(({ of, means }) => {
    const genres = means.filter(({ genre }) => isGenre(genre));
    return genres.flatMap((high) =>
      genres.flatMap((low) => (high.mean > low.mean ? [{ of, high, low, found: difference(low, high) }] : [])),
    );
  });
  const comparisons = pairs.flat().length;
  const best = pairs.flatMap((own) => {
    const clear = own.flatMap(({ found, ...pair }) => (isClear(found, comparisons) ? [{ ...pair, ...found }] : []));
    return greatest(clear, ({ amount, error }) => amount - 2 * error) ?? [];
  });
  return best
    .filter(({ of }) => !best.some((other) => other.of.measure === of.echoes))
    .map(({ of, high, low, size }) => ({
      highlight: `${capitalised(shorten(high.genre, 16))} ${of.more} than ${shorten(low.genre, 16)}`,
      sentence: html`On average, ${of.quantity} is ${of.format(high.mean)} in ${named(high.genre)}, and ${of.format(low.mean)} in ${named(low.genre)}.`,
      size,
    }));
}

function meansFigure(contents: Contents, compared: Compared[]): Maybe<Html> {
  if (compared.length === 0) return undefined;
  const barOf = ({ genre, mean, low, high, artists }: GenreMean): Bar => ({
    label: genre,
    value: mean,
    colour: contents.colourOf(genre),
    interval: low !== null && high !== null && artists >= FEWEST_ARTISTS ? { low, high } : undefined,
  });
  const each = compared.map(({ of: { title, axis, format, isShare }, means }) => ({
    title,
    body: barChart(means.map(barOf), {
      category: "Genre",
      measure: axis,
      format,
      tickFormat: isShare ? format : undefined,
      width: PANEL_WIDTH,
    }),
  }));
  return figure({
    title: "Mood, length and style by genre",
    note: `Whiskers are 95% intervals, and a genre of very few artists has none. ${contents.isEnglish ? SENTIMENT_NOTE : ""}`,
    wide: true,
    body: panels(each),
    origin: fromAnalyses("lyrics-by-genre"),
  });
}

function namesFigure(contents: Contents): Maybe<Html> {
  const rows = contents
    .rows<Names>("sentiment-by-genre")
    .slice(0, GENRE_COLOURS)
    .filter(({ english_songs, songs }) => !areStrays(english_songs, songs));
  // A file without titles or artists has 0 throughout.
  const shown = NAMES.filter(([column]) => rows.some((row) => row[column]));
  if (shown.length === 0) return undefined;
  const axisValues = shown.flatMap(([column]) => rows.map((row) => row[column] ?? 0));
  const each = shown.map(([column, title]) => ({
    title,
    body: barChart(
      rows.map((row) => ({ label: row.genre, value: row[column] ?? 0, colour: contents.colourOf(row.genre) })),
      { category: "Genre", measure: "Mean sentiment", format: (x) => decimal(x, 2), axisValues, width: PANEL_WIDTH },
    ),
  }));
  return figure({
    title: "Sentiment of names, by genre",
    wide: true,
    body: panels(each),
    origin: fromAnalyses("sentiment-by-genre"),
  });
}
