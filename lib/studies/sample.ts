import { songs } from "../datasets/songs.ts";
import type { LakeData } from "../lake/lake-data.ts";
import type { Rows } from "../ml/learner.ts";
import { Random } from "../ml/random.ts";
import { wordsOf } from "../text/words.ts";
import { loadModel } from "./model-file.ts";
import { SEED, wholeNumber } from "./settings.ts";
import type { StudyContext } from "./study.ts";

/** A huge lake is sampled from this many evenly spaced stretches, so that most of its lyrics are never read. */
const STRETCHES = 32;
/** A stretch gives one of this many songs. */
const THINNING = 16;
const MOST_WORDS_A_SONG = 2000;
/** A model is stale once this share of the rows that it was fitted on has come or gone. */
const MOST_CHANGE = 0.25;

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

interface Fitted {
  /** The lake when the model was fitted, which folding songs into it does not change. */
  fittedOn: { fingerprint: string; rows: number }[];
}

/**
 * Fits a model to a sample of these songs. On a lake that is larger than the sample, it keeps the previous model until
 * that is stale: new songs are folded into it, and clusters and topics keep their numbers and their meaning.
 */
export async function fitToSample<Model extends object>(
  { data, previous }: StudyContext,
  rows: Rows,
  { seed, sample }: { seed: number; sample: number },
  fit: (sample: Sample, random: Random) => Model | Promise<Model>,
): Promise<{ model: Model & Fitted; how: "fitted" | "folded in" }> {
  const now = data.sources
    .filter(({ kind }) => kind === "songs")
    .map(({ fingerprint, rows }) => ({ fingerprint, rows: rows.kept }));
  if (rows.length > sample && previous) {
    const model = await loadModel<Model & Fitted>(previous);
    const changed = rowsNotIn(now, model.fittedOn) + rowsNotIn(model.fittedOn, now);
    if (changed < MOST_CHANGE * rowsNotIn(model.fittedOn, [])) return { model, how: "folded in" };
  }
  const random = new Random(seed);
  const fitted = await fit(await readSample(data, drawRows(rows, sample, random)), random);
  return { model: { ...fitted, fittedOn: now }, how: "fitted" };
}

async function readSample(data: LakeData, rows: Rows): Promise<Sample> {
  const places = new Map<string, number>();
  const placeOf = (word: string): number => places.get(word) ?? places.set(word, places.size).size - 1;
  const texts = await data.collect({ table: songs, columns: ["lyrics"], rows }, ({ lyrics }) => {
    const words = wordsOf(lyrics ?? "");
    return new Uint32Array(words.slice(0, MOST_WORDS_A_SONG).map(placeOf));
  });
  return { words: [...places.keys()], texts };
}

function drawRows(rows: Rows, size: number, random: Random): Rows {
  const spacing = rows.length / STRETCHES;
  const stretch = (size * THINNING) / STRETCHES;
  const pool = stretch >= spacing ? rows.slice() : rows.filter((_, index) => index % spacing < stretch);
  return random.shuffle(pool).slice(0, size).sort();
}

function rowsNotIn(sources: Fitted["fittedOn"], others: Fitted["fittedOn"]): number {
  const known = new Set(others.map(({ fingerprint }) => fingerprint));
  return sources.reduce((sum, { fingerprint, rows }) => sum + (known.has(fingerprint) ? 0 : rows), 0);
}
