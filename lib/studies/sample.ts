import { songs } from "../datasets/songs.ts";
import type { LakeData } from "../lake/lake-data.ts";
import type { Rows } from "../ml/learner.ts";
import { Random } from "../ml/random.ts";
import { Vocabulary } from "../ml/search/vocabulary.ts";
import { transientWordsOf } from "../text/words.ts";
import { SEED, wholeNumber } from "./settings.ts";
import { LEAST_ROWS_KEPT, type ModelCard, type RefitRule } from "./study.ts";

/** A huge lake is sampled from this many evenly spaced stretches, so that most of its lyrics are never read. */
const STRETCHES = 32;
/** A stretch gives one of this many songs. */
const THINNING = 16;
const MOST_WORDS_A_SONG = 2000;
/** Until this share of the songs has come or gone, clusters and topics keep their numbers and their meaning. */
const REFIT_SHARE = 0.25;

/** What the studies that fit on a sample of lyrics can be told. */
export const SAMPLE_SETTINGS = {
  seed: SEED,
  sample: wholeNumber(20, 200_000)
    .default(20_000)
    .describe("The most songs that the model is fitted on. It is then applied to all of them."),
};

export interface Sample {
  /** Every word of the sample. */
  words: string[];
  /** Each song's words in order, as places in `words`. */
  texts: Uint32Array[];
}

/** A text with each word's hash in place of its number. A typed array's own `map` is ten times slower. */
export function hashesOf(text: Uint32Array, hashes: Uint32Array): Uint32Array {
  const mapped = new Uint32Array(text.length);
  for (let at = 0; at < text.length; at++) mapped[at] = hashes[text[at]];
  return mapped;
}

/** Fits a model to a sample of these songs. */
export async function fitToSample<Model>(
  data: LakeData,
  rows: Rows,
  { seed, sample }: { seed: number; sample: number },
  fit: (sample: Sample, random: Random) => Model | Promise<Model>,
): Promise<Model> {
  const random = new Random(seed);
  return fit(await readSample(data, drawRows(rows, sample, random)), random);
}

export function refitOfSample({ sample }: { sample: number }): RefitRule {
  return { share: REFIT_SHARE, leastRows: Math.min(sample + 1, LEAST_ROWS_KEPT) };
}

/** What `train` prints of how a model came about. */
export function howMade({ fittedAs }: ModelCard): string {
  return fittedAs ? "folded in" : "fitted";
}

async function readSample(data: LakeData, rows: Rows): Promise<Sample> {
  const vocabulary = new Vocabulary();
  const texts = await data.collect({ table: songs, columns: ["lyrics"], rows }, ({ lyrics }) => {
    const { memory, edges, hashes } = transientWordsOf(lyrics ?? "");
    const text = new Uint32Array(Math.min(hashes.length, MOST_WORDS_A_SONG));
    for (let at = 0; at < text.length; at++) {
      text[at] = vocabulary.numberOf(memory, edges[2 * at], edges[2 * at + 1] - edges[2 * at], hashes[at]);
    }
    return text;
  });
  return { words: Array.from({ length: vocabulary.size }, (_, word) => vocabulary.bytesOf(word).toString()), texts };
}

function drawRows(rows: Rows, size: number, random: Random): Rows {
  const spacing = rows.length / STRETCHES;
  const stretch = (size * THINNING) / STRETCHES;
  const pool = stretch >= spacing ? rows.slice() : rows.filter((_, index) => index % spacing < stretch);
  return random.shuffle(pool).slice(0, size).sort();
}
