import { holdOut, sampleRows } from "../../ml/evaluation/splits.ts";
import { type Rows, valuesAt } from "../../ml/learner.ts";
import type { Random } from "../../ml/random.ts";
import { type Calibration, calibrate } from "../../ml/sparse/calibration.ts";
import { logPriors, weightedSum } from "../../ml/sparse/linear-model.ts";
import { TfIdf } from "../../ml/sparse/tf-idf.ts";
import { Descent, type Schedule } from "./descent.ts";
import type { ContextChoice } from "./features/context.ts";
import { type Fit, type GenreModel, type Part, scoreSong } from "./model.ts";
import { without } from "./sample.ts";
import type { Shelf } from "./shelf.ts";

interface Recipe {
  buckets: number;
  context: ContextChoice;
}

const MIN_DOCUMENTS = 2;
/** The first learning rate times the epochs. It bounds how far the weights can go, as a penalty would. */
const REACHES = [1.5, 4, 10];
/** Past this rate a step on a row of unit length overshoots. */
const HIGHEST_RATE = 4;
const WANTED_STEPS = 80_000;
const MOST_EPOCHS = 4;
const TRIAL_STEPS = 16_000;
const VALIDATION_SHARE = 0.15;
const MOST_VALIDATION_ROWS = 3000;
/** The held-out rows come last, when the rate has fallen, and must not undo what the others taught. */
const FINISHING_RATE_SHARE = 0.25;

/**
 * TF-IDF and logistic regression over any number of rows. `sampled` are those of `train` that the shelf keeps in
 * memory. Some of them are set aside, to choose the learning rate and to calibrate.
 */
export async function fitStreamed(
  shelf: Shelf,
  { train, sampled }: { train: Rows; sampled: Rows },
  { buckets, context }: Recipe,
  random: Random,
): Promise<Fit> {
  const { corpus } = shelf;
  const features = { tfIdf: TfIdf.fromCounts(await shelf.countTerms(train, buckets), MIN_DOCUMENTS), context };
  const priors = logPriors(valuesAt(corpus.classes, train), corpus.labels.length);
  const inner = holdOut(sampled, Math.min(VALIDATION_SHARE, MOST_VALIDATION_ROWS / sampled.length), corpus, random);
  const rows = without(train, inner.test);

  const schedules = schedulesFor(rows.length);
  const trialRows = sampleRows(inner.train, Math.ceil(TRIAL_STEPS / schedules[0].epochs), random);
  const losses: number[] = [];
  for (const schedule of schedules) {
    const trial = new Descent(shelf, features, priors);
    await trial.run(trialRows, schedule, random);
    losses.push(calibrateOn(shelf, inner.test, trial.parts()).loss);
  }
  const schedule = schedules[losses.indexOf(Math.min(...losses))];

  const descent = new Descent(shelf, features, priors);
  await descent.run(rows, schedule, random);
  const parts = descent.parts();
  const calibration = calibrateOn(shelf, inner.test, parts);
  return {
    model: calibrated(corpus.labels, parts, calibration),
    parameters: { buckets, learningRate: schedule.rate, epochs: schedule.epochs },
    async onAllRows() {
      const rate = FINISHING_RATE_SHARE * schedule.rate;
      await descent.run(without(corpus.rows, rows), { ...schedule, rate }, random);
      return calibrated(corpus.labels, descent.parts(), calibration);
    },
  };
}

function schedulesFor(rows: number): Schedule[] {
  const epochs = Math.min(MOST_EPOCHS, Math.ceil(WANTED_STEPS / rows));
  return REACHES.map((reach) => ({ rate: reach / epochs, epochs })).filter(({ rate }) => rate <= HIGHEST_RATE);
}

function calibrateOn({ corpus, resident }: Shelf, rows: Rows, parts: Part[]): Calibration & { loss: number } {
  const classes = corpus.labels.length;
  const offsets = new Array<number>(classes).fill(0);
  const scores = new Float64Array(rows.length * classes);
  for (const [index, row] of rows.entries()) {
    scores.set(scoreSong({ offsets, parts }, resident.songAt(row)), index * classes);
  }
  return calibrate({ scores: [scores], labels: valuesAt(corpus.classes, rows), classes }, { weights: [1], offsets });
}

function calibrated(labels: string[], parts: Part[], { weights, offsets }: Calibration): GenreModel {
  return {
    labels,
    offsets,
    parts: parts.map(({ block, linear }) => ({ block, linear: weightedSum([linear], weights) })),
  };
}
