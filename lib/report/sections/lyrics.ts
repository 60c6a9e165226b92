import { barChart } from "../charts/bars.ts";
import { PANEL_WIDTH } from "../charts/plot.ts";
import { GENRE_COLOURS } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, named, panels } from "../figure.ts";
import { decimal, percent, shorten, whole } from "../format.ts";
import { type Html, html } from "../html.ts";
import { greatest, least } from "../rows.ts";
import type { Finding, Maybe, Section } from "../section.ts";

/** One column of an analysis that has a row per genre. */
interface Measure {
  analysis: string;
  column: string;
  title: string;
  axis: string;
  format(value: number): string;
}

type GenreValue = { label: string; value: number; colour: string; songs: number };

const sentiment = (value: number): string => decimal(value, 2);
const tenths = (value: number): string => decimal(value, 1);
const share = (value: number): string => percent(value);

const inSentiment = { analysis: "sentiment-by-genre", axis: "Mean sentiment", format: sentiment };
const inLength = { analysis: "length-by-genre", format: whole };
const inStyle = { analysis: "style-by-genre", format: share };

const MOOD: Measure = { ...inSentiment, column: "lyrics_sentiment", title: "Lyrics" };
const WORDS: Measure = { ...inLength, column: "mean_words", title: "Words", axis: "Mean words a song" };

const SENTIMENTS: Measure[] = [
  MOOD,
  { ...inSentiment, column: "title_sentiment", title: "Titles" },
  { ...inSentiment, column: "artist_sentiment", title: "Artists' names" },
];

const STYLES: Measure[] = [
  WORDS,
  { ...inLength, column: "mean_characters", title: "Characters", axis: "Mean characters a song" },
  { ...inStyle, column: "words_per_line", title: "Line length", axis: "Mean words a line", format: tenths },
  { ...inStyle, column: "rhyme_density", title: "Rhyme", axis: "Lines that rhyme" },
  { ...inStyle, column: "repeated_line_share", title: "Repetition", axis: "Lines that repeat" },
  { ...inStyle, column: "distinct_word_share", title: "Variety", axis: "Distinct words" },
];

/** A finding is not about a genre that is a sliver beside the largest. */
const NOTABLE_SIZE = 0.05;
/** A smaller gap between two genres is not worth a sentence. */
const NOTABLE_RATIO = 1.1;
const NOTABLE_SENTIMENT = 0.05;

export function lyricsSection(contents: Contents): Section {
  return {
    id: "lyrics",
    title: "Lyrics",
    introduction: "How the genres differ in mood, length and style. Section headers such as [Chorus] do not count.",
    findings: [wordiest(contents), brightest(contents)],
    blocks: [
      compare(contents, SENTIMENTS, {
        title: "Sentiment by genre",
        note: "The sum of the words' AFINN scores over the square root of their number. Below zero is negative. The word list is English.",
      }),
      compare(contents, STYLES, { title: "Length and style by genre" }),
    ],
    needs: html`A file of songs with a <code>genre</code> or <code>tag</code> column would fill this section.`,
  };
}

function valuesOf(contents: Contents, { analysis, column }: Measure): GenreValue[] {
  return contents
    .rows<{ genre: string; songs: number; [column: string]: unknown }>(analysis)
    .slice(0, GENRE_COLOURS)
    .flatMap(({ genre, songs, [column]: value }) =>
      typeof value === "number" ? [{ label: genre, value, songs, colour: contents.colourOf(genre) }] : [],
    );
}

/** Measures that have the same axis have the same scale. */
function compare(contents: Contents, measures: Measure[], caption: { title: string; note?: string }): Maybe<Html> {
  const shown = measures
    .map((measure) => ({ ...measure, bars: valuesOf(contents, measure) }))
    .filter(({ bars }) => bars.length > 0);
  if (shown.length === 0) return undefined;
  const each = shown.map(({ title, axis, format, bars }) => ({
    title,
    body: barChart(bars, {
      category: "Genre",
      measure: axis,
      format,
      tickFormat: format === share ? share : undefined,
      axisValues: shown.flatMap((other) => (other.axis === axis ? other.bars.map(({ value }) => value) : [])),
      width: PANEL_WIDTH,
    }),
  }));
  const analyses = new Set(shown.map(({ analysis }) => analysis));
  return figure({ ...caption, wide: true, body: panels(each), origin: fromAnalyses(...analyses) });
}

/** The highest and the lowest of the main genres. */
function extremes(contents: Contents, measure: Measure): (GenreValue | undefined)[] {
  const values = valuesOf(contents, measure);
  const main = values.filter(({ songs }) => songs >= values[0].songs * NOTABLE_SIZE);
  return [greatest(main, ({ value }) => value), least(main, ({ value }) => value)];
}

function wordiest(contents: Contents): Maybe<Finding> {
  const [long, short] = extremes(contents, WORDS);
  if (!long || !short?.value || long.value < short.value * NOTABLE_RATIO) return undefined;
  return {
    highlight: `${decimal(long.value / short.value, 1)}× the words`,
    sentence: html`Of the main genres, ${named(long.label)} is the wordiest, at ${whole(long.value)} words a song; ${named(short.label)} gets by on ${whole(short.value)}.`,
  };
}

function brightest(contents: Contents): Maybe<Finding> {
  const [bright, dark] = extremes(contents, MOOD);
  if (!bright || !dark || bright.value - dark.value < NOTABLE_SENTIMENT) return undefined;
  return {
    highlight: `${shorten(bright.label, 16)} is brightest`,
    sentence: html`The sentiment of the main genres' lyrics runs from ${sentiment(dark.value)} in ${named(dark.label)} to ${sentiment(bright.value)} in ${named(bright.label)}.`,
  };
}
