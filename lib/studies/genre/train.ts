import { UsageError } from "../../errors.ts";
import { sampleRows } from "../../ml/evaluation/splits.ts";
import { type Rows, valuesAt } from "../../ml/learner.ts";
import { Random } from "../../ml/random.ts";
import { logPriors, softmax } from "../../ml/sparse/linear-model.ts";
import type { StudyContext, StudyResult } from "../study.ts";
import { saveModel } from "../supervised/model-file.ts";
import { fitBlend } from "./blend.ts";
import { type Corpus, countWords, selectCorpus } from "./corpus.ts";
import type { Song } from "./features/song.ts";
import { HeldOut } from "./held-out.ts";
import { type Fit, probabilitiesOf } from "./model.ts";
import { readSongs } from "./read-songs.ts";
import { drawSample, without } from "./sample.ts";
import type { GenreSettings } from "./settings.ts";
import { Shelf } from "./shelf.ts";
import { fitStreamed } from "./streamed.ts";
import { tellingWords } from "./telling-words.ts";

/** Songlake's own model, for a corpus of this size. */
interface Method {
  name: string;
  songAt(row: number): Song;
  fit(train: Rows, sampled: Rows): Promise<Fit>;
}

/** A blend's time and memory grow with the words, and past a few genres with the genres too. */
const BLEND_WORDS = 3_000_000;
const BLEND_WORDS_TIMES_GENRES = 24_000_000;
/** How many times those limits `--set model=blend` may ask for. */
const BLEND_STRETCH = 10;

const ORIGINAL_BUCKETS = 4096;
const ORIGINAL_SAMPLE_SHARE = 0.1;
/** A tenth of a small corpus would make a straw man of the original. */
const ORIGINAL_FEWEST_ROWS = 10_000;

export async function trainGenre({ data, output }: StudyContext, settings: GenreSettings): Promise<StudyResult> {
  const corpus = await selectCorpus(data, settings);
  const { sample, folds } = drawSample(corpus, settings);
  const blended = wantsBlend(corpus, settings);
  const shelf = await Shelf.open(corpus, sample, settings.buckets);
  const method = blended ? await blendMethod(shelf, settings) : streamedMethod(shelf, settings);

  const [majority, original, own] = [0, 1, 2].map(() => new HeldOut(corpus, folds));
  let last: { original: Fit; own: Fit } | undefined;
  for (const { train: sampled, test } of folds) {
    const train = without(corpus.rows, test);
    const shares = softmax(Float64Array.from(logPriors(valuesAt(corpus.classes, train), corpus.labels.length)));
    const fits = {
      original: await fitOriginal(shelf, train, sampled, settings),
      own: await method.fit(train, sampled),
    };
    majority.add(test, () => shares);
    original.add(test, (row) => probabilitiesOf(fits.original.model, method.songAt(row)));
    own.add(test, (row) => probabilitiesOf(fits.own.model, method.songAt(row)));
    last = fits;
  }
  if (!last) throw new TypeError("There is always a fold.");
  const model = await last.own.onAllRows();
  await saveModel(output, model);

  const task = settings.target || "genre";
  const baseline = { task, selected: false };
  return {
    rows: corpus.rows.length,
    models: [
      { name: "majority", role: "trivial", ...baseline, ...majority.scores(settings.seed) },
      {
        name: "original",
        role: "original",
        ...baseline,
        ...original.scores(settings.seed),
        parameters: last.original.parameters,
      },
      {
        name: method.name,
        role: "candidate",
        task,
        selected: true,
        ...own.scores(settings.seed),
        parameters: last.own.parameters,
        drivers: await tellingWords(corpus, model),
      },
    ],
    facts: {
      heldOutSongs: folds.reduce((sum, { test }) => sum + test.length, 0),
      rowsWithoutGenreOrSong: corpus.leftOut.unusable,
      copiesLeftOut: corpus.leftOut.copies,
      songsOfRareGenres: corpus.leftOut.ofRareGenres,
    },
  };
}

function wantsBlend(corpus: Corpus, { model }: GenreSettings): boolean {
  const words = countWords(corpus, corpus.rows);
  const limit = Math.floor(Math.min(BLEND_WORDS, BLEND_WORDS_TIMES_GENRES / corpus.labels.length));
  if (model === "blend" && words > BLEND_STRETCH * limit) {
    throw new UsageError(
      `genre: a blend of ${corpus.labels.length} genres takes ${BLEND_STRETCH * limit} words at most, and these ` +
        `songs have ${words}. Use --set model=streamed.`,
    );
  }
  return model === "auto" ? words <= limit : model === "blend";
}

async function blendMethod({ corpus, resident }: Shelf, settings: GenreSettings): Promise<Method> {
  const songs = await readSongs(corpus, resident);
  return { name: "blend", songAt: (row) => songs[row], fit: async (train) => fitBlend(corpus, songs, train, settings) };
}

function streamedMethod(shelf: Shelf, { buckets, yearBucket, artist, seed }: GenreSettings): Method {
  const recipe = { buckets, context: { sentiment: false, yearBucket, artist } };
  return {
    name: "streamed",
    songAt: (row) => shelf.resident.songAt(row),
    fit: (train, sampled) => fitStreamed(shelf, { train, sampled }, recipe, new Random(seed)),
  };
}

/** The published method: few buckets, sentiment and the year bucket, on a tenth of the songs. */
function fitOriginal(shelf: Shelf, train: Rows, sampled: Rows, { seed, artist }: GenreSettings): Promise<Fit> {
  const random = new Random(seed);
  const size = Math.max(ORIGINAL_FEWEST_ROWS, Math.round(ORIGINAL_SAMPLE_SHARE * train.length));
  const rows = sampleRows(sampled, size, random);
  const recipe = { buckets: ORIGINAL_BUCKETS, context: { sentiment: true, yearBucket: true, artist } };
  return fitStreamed(shelf, { train: rows, sampled: rows }, recipe, random);
}
