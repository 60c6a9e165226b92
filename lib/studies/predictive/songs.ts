import { songFeatures } from "../../datasets/song-features.ts";
import { songs } from "../../datasets/songs.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { columnAt, type Needs, type Rows, type Text } from "../../ml/learner.ts";
import { countTerms, type TermVector, termVectorOf } from "../../ml/sparse/term-vector.ts";
import { type Encoding, type Feature, knotsAt, tfIdf, WORD_BUCKETS } from "../../ml/text/encodings.ts";
import type { Families } from "../../ml/text/members.ts";
import { TermCorpus, type TermSource } from "../../ml/text/term-corpus.ts";
import { addPieceHashes, NGRAM_BUCKETS, pairHashes } from "../../text/ngrams.ts";
import { termHash } from "../../text/terms.ts";
import { wordsOf } from "../../text/words.ts";
import { YEAR_BUCKETS } from "../../text/year-buckets.ts";
import type { SongColumn } from "../select.ts";
import { columnMeasure, type Measure, type RowKind, type Values } from "./description.ts";
import { readMeasures } from "./examples.ts";

/** A prime, because a key that has been through a double ends in zero bits. */
const ARTIST_BUCKETS = 262_139;
/** Terms make a row of unit length. A feature that most songs have must be smaller, or it drowns them. */
const COMMON_VALUE = 0.25;
const STRONG_SENTIMENT = 3;
const STYLE_QUANTILES = [0.01, 0.2, 0.5, 0.8, 0.99];
const NO_TERMS = new Uint8Array(0);

/** By the names that explanations give them. `styleEncoding` counts on the first two. */
const STYLE: Record<string, Measure> = {
  length: derived(["word_count"]),
  "words per line": derived(["words_per_line"]),
  "characters per word": derived(["char_count", "word_count"], (characters, words) => characters / words),
  "distinct words": derived(["word_count", "distinct_word_share"], (words, share) => words * share),
  "share of distinct words": derived(["distinct_word_share"]),
  "share of repeated lines": derived(["repeated_line_share"]),
  "rhyme density": derived(["rhyme_density"]),
  sentiment: derived(["sentiment_avg"]),
};

/** Beside these, every numeric column of song_features is a feature. */
const MEASURES: Record<string, Measure> = {
  ...STYLE,
  "bounded sentiment": derived(
    ["sentiment_avg"],
    (score) => COMMON_VALUE * Math.tanh(Math.fround(score) / STRONG_SENTIMENT),
  ),
  artist: derived(["artist_key"], (key) => Math.abs(key) % ARTIST_BUCKETS),
  era: {
    table: songFeatures,
    columns: ["year_bucket"],
    of: ({ year_bucket }) => (year_bucket ? (YEAR_BUCKETS as readonly unknown[]).indexOf(year_bucket) : Number.NaN),
  },
  title_length: { table: songs, columns: ["title"], of: (song) => wordsIn(song, "title").length || Number.NaN },
};

interface TextKind {
  column: "lyrics" | "title";
  terms(words: string[]): TermVector;
  names(words: string[]): [hash: number, name: string][];
}

/** Beside these there is `lyrics`, whose terms are stored. A word's pieces are named after the word. */
export const TEXTS: Record<string, TextKind> = {
  title: {
    column: "title",
    terms: (words) => countTerms(words.map(termHash), WORD_BUCKETS),
    names: (words) => wordNames([words]).map(([hash, word]) => [hash, `${word} (title)`]),
  },
  pairs: {
    column: "lyrics",
    terms: (words) => countTerms(pairHashes(words), NGRAM_BUCKETS),
    names: (words) => pairHashes(words).map((hash, index) => [hash, `${words[index]} ${words[index + 1]}`]),
  },
  pieces: {
    column: "lyrics",
    terms: (words) => countTerms(pieceHashes(words), NGRAM_BUCKETS),
    names: (words) =>
      [...new Set(words)].flatMap((word) => pieceHashes([word]).map((hash): [number, string] => [hash, word])),
  },
};

const ERAS = YEAR_BUCKETS.map((bucket) => `year: ${bucket}`);
export const ERA = { kind: "one-hot", column: "era", width: ERAS.length, value: COMMON_VALUE, names: ERAS } as const;
export const ARTIST = { kind: "one-hot", column: "artist", width: ARTIST_BUCKETS, value: 1 } as const;
export const SENTIMENT = { kind: "number", column: "bounded sentiment" } as const;

/** What a blend makes of a long text. */
export function lyricFamilies(buckets = WORD_BUCKETS): Families {
  const [pairs, pieces] = ["pairs", "pieces"].map((text) => [tfIdf(text, { buckets: NGRAM_BUCKETS })]);
  return { words: [tfIdf("lyrics", { buckets })], pairs, pieces };
}

/** A curve in each measure of style. */
export const style: Feature = {
  needs: { columns: Object.keys(STYLE) },
  fit: ({ features }, rows) =>
    styleEncoding(Object.keys(STYLE).map((name) => knotsAt(columnAt(features, name, rows), STYLE_QUANTILES))),
};

/** It says nothing of an excerpt, or of lyrics that have lost their line breaks: their style is that of the copy. */
export function styleEncoding(knots: number[][]): Encoding {
  const splines = Object.keys(STYLE).map((column, index) => ({ column, knots: knots[index] }));
  const [length, line] = splines;
  const bounds = [
    { column: length.column, least: length.knots[0] },
    { column: line.column, most: 2 * Math.max(...line.knots) },
  ];
  return { kind: "splines", splines, scale: 1 / Math.sqrt(splines.length), bounds };
}

export const SONGS: RowKind = {
  kind: "songs",
  table: songs,
  nothingToRead: "The text has no words outside [...] and {...}.",
  measure: (name) => MEASURES[name] ?? columnMeasure(songFeatures, name),
  keys: {
    apart: derived(["artist_key"]),
    // Songs without words would otherwise tie all their artists together.
    copies: derived(["lyrics_key", "word_count"], (key, words) => (words > 0 ? key : Number.NaN)),
  },
  readTexts,
  wording: {
    text: "lyrics",
    names: async (data, rows) =>
      wordNames(await data.collect({ table: songs, columns: ["lyrics"], rows }, ({ lyrics }) => wordsOf(lyrics ?? ""))),
  },
  async describer() {
    // Loaded late: it brings the table of rhymes, which training does not need.
    const { describeSong } = await import("../../text/describe-song.ts");
    return (row) => {
      const { title = null, artist = null, year = null, lyrics } = row as Partial<Parameters<typeof describeSong>[0]>;
      // A row of the lake comes with its features.
      const stored = row.terms ? (row as unknown as ReturnType<typeof describeSong>) : undefined;
      const song = stored ?? (lyrics ? describeSong({ title, artist, year, lyrics }) : undefined);
      if (!song?.word_count) return undefined;
      const words: Record<string, string[]> = {};
      const wordsFor = (column: string): string[] => (words[column] ??= wordsIn(row, column));
      return {
        values: stored ? row : { ...row, ...song },
        text: (name) => ({
          termsOf: () =>
            name === "lyrics" ? termVectorOf(song.terms) : TEXTS[name].terms(wordsFor(TEXTS[name].column)),
        }),
        termNames: (name) =>
          name === "lyrics" ? wordNames([wordsFor(name)]) : TEXTS[name].names(wordsFor(TEXTS[name].column)),
      };
    };
  },
};

/** The hash of each word of some texts, the most common first. */
export function wordNames(texts: readonly string[][]): [hash: number, word: string][] {
  const counts = new Map<string, number>();
  for (const words of texts) for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).map(([word]) => [termHash(word), word]);
}

async function readTexts(
  data: LakeData,
  positions: Rows,
  { texts = [], stream }: Needs,
  sample: Rows,
): Promise<Map<string, Text>> {
  const read = new Map<string, Text>();
  if (stream || texts.includes("lyrics")) {
    const [wordCounts] = await readMeasures(data, positions, [STYLE.length], Float32Array);
    const source: TermSource = {
      wordCounts,
      read: (rows, visit) =>
        data.scan(
          { table: songFeatures, columns: ["terms"], rows: rows.map((row) => positions[row]) },
          ({ terms }, index) => visit(rows[index], terms ?? NO_TERMS),
        ),
    };
    const streamed = stream && !texts.includes("lyrics") ? { sample, buckets: stream.buckets } : undefined;
    read.set("lyrics", await TermCorpus.open(source, streamed));
  }
  for (const column of ["lyrics", "title"] as const) {
    const own = texts.filter((name) => TEXTS[name]?.column === column);
    if (own.length === 0) continue;
    const terms = await data.collect({ table: songs, columns: [column], rows: positions }, (song) => {
      const words = wordsIn(song, column);
      return own.map((name) => TEXTS[name].terms(words));
    });
    for (const [index, name] of own.entries()) read.set(name, { termsOf: (row) => terms[row][index] });
  }
  return read;
}

/** A measure of one or two columns of song_features. */
function derived(columns: SongColumn[], of: (first: number, second: number) => number = (value) => value): Measure {
  const [first, second = first] = columns;
  return {
    table: songFeatures,
    columns,
    of: (song) => of(Number(song[first] ?? Number.NaN), Number(song[second] ?? Number.NaN)),
  };
}

function wordsIn(song: Values, column: string): string[] {
  return wordsOf((song[column] ?? "") as string | Uint8Array);
}

function pieceHashes(words: readonly string[]): number[] {
  const hashes: number[] = [];
  for (const word of words) addPieceHashes(word, hashes);
  return hashes;
}
