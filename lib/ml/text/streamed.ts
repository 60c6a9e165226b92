import { holdOut, sampleRows, splitRules } from "../evaluation/splits.ts";
import {
  type Examples,
  joinNeeds,
  type Learner,
  memberOf,
  type Rows,
  rowsWhere,
  type Text,
  valuesAt,
  without,
} from "../learner.ts";
import type { Random } from "../random.ts";
import { type Calibration, calibrate } from "../sparse/calibration.ts";
import { priorScores, weightedSum } from "../sparse/linear-model.ts";
import { Sgd } from "../sparse/sgd.ts";
import { TfIdf } from "../sparse/tf-idf.ts";
import { type Feature, tfIdf, WORD_BUCKETS } from "./encodings.ts";
import { Design, type TextFit, TextModel } from "./linear.ts";
import { encodeFamilies, type Families, fitMember } from "./members.ts";
import { TermCorpus } from "./term-corpus.ts";

/** The learning rate falls in a straight line from `rate` to zero over all the epochs. */
interface Schedule {
  rate: number;
  epochs: number;
}

interface StreamedOptions {
  buckets?: number;
  numbers?: readonly Feature[];
  /** With these it is a blend. */
  beside?: Families;
}

/** The first learning rate times the epochs. It bounds how far the weights can go, as a penalty would. */
const TOTAL_RATES = [1.5, 4, 10];
/** Past this rate a step on a row of unit length overshoots. */
const HIGHEST_RATE = 4;
const WANTED_STEPS = 80_000;
const MOST_EPOCHS = 4;
const TRIAL_STEPS = 16_000;
const VALIDATION_SHARE = 0.15;
const MOST_VALIDATION_ROWS = 3000;
/** Members of few columns learn no more from further rows. */
const MOST_MEMBER_ROWS = 20_000;
/** Beside a model of more rows than these, one of the sample's terms gets no weight. */
const MOST_ROWS_FOR_TERM_MEMBERS = 4 * MOST_MEMBER_ROWS;
/** The held-out rows come last, when the rate has fallen, and must not undo what the others taught. */
const FINISHING_RATE_SHARE = 0.25;

/**
 * A linear model of a text's TF-IDF and of `numbers`, over any number of rows. Some rows of the sample are set aside, to
 * choose the learning rate, to calibrate, and to blend it with the members of `beside`, which learn from the sample alone.
 */
export function streamedLearner(
  text: string,
  { buckets = WORD_BUCKETS, numbers = [], beside }: StreamedOptions = {},
): Learner<TextModel> {
  async function fit(examples: Examples, train: Rows, random: Random): Promise<TextModel> {
    const corpus = examples.features.text(text);
    if (!(corpus instanceof TermCorpus)) throw new TypeError(`The text "${text}" cannot be streamed.`);
    const vocabulary = TfIdf.fromCounts(await corpus.countTerms(train, buckets));
    const encodings = numbers.map((feature) => feature.fit(examples, train));
    const design = new Design([{ kind: "tf-idf", text, vocabulary }, ...encodings]);
    const priors = priorScores(valuesAt(examples.targets, train), examples.outputs);
    const mostWords = corpus.source.wordCounts.reduce((most, words) => Math.max(most, words), 0);
    // An encoding gives a row two cells a column at most.
    const longestRow = mostWords + 2 * (design.width - vocabulary.width);
    const start = (): Trainer =>
      new Trainer(examples, corpus, design, new Sgd(vocabulary, design.width, priors, longestRow));
    const sampled = rowsWhere(examples.sample, memberOf(train));
    const share = Math.min(VALIDATION_SHARE, MOST_VALIDATION_ROWS / sampled.length);
    const inner = holdOut(sampled, share, splitRules(examples), random);
    const rows = without(train, inner.test);

    const schedules = schedulesFor(rows.length);
    const trialRows = sampleRows(inner.train, Math.ceil(TRIAL_STEPS / schedules[0].epochs), random);
    const losses: number[] = [];
    for (const schedule of schedules) {
      losses.push(calibrateOn(examples, inner.test, [await start().run(trialRows, schedule, random)]).loss);
    }
    const schedule = schedules[Math.max(0, losses.indexOf(Math.min(...losses)))];

    const trainer = start();
    const fitted = await trainer.run(rows, schedule, random);
    const terms = beside && rows.length <= MOST_ROWS_FOR_TERM_MEMBERS ? [tfIdf(text, { buckets })] : [];
    const membersOf = (known: Rows): TextFit[] =>
      fitMembers({ terms, ...beside }, examples, sampleRows(known, MOST_MEMBER_ROWS, random), random);
    let members = membersOf(inner.train);
    const calibration = calibrateOn(examples, inner.test, [fitted, ...members]);
    const learnOn = async (more: Rows): Promise<TextFit> => {
      const streamed = await trainer.run(more, { ...schedule, rate: FINISHING_RATE_SHARE * schedule.rate }, random);
      return calibrated([streamed, ...members], calibration);
    };
    if (inner.train.length < MOST_MEMBER_ROWS) members = membersOf(sampled);
    // Alone it is the published method, which is tested as it was calibrated.
    const [tested, learnt] = beside ? [await learnOn(inner.test), train] : [calibrated([fitted], calibration), rows];
    return new TextModel(
      tested,
      { buckets, learningRate: schedule.rate, epochs: schedule.epochs },
      async (all) => new TextModel(await learnOn(without(all, learnt))),
    );
  }
  const features = [...numbers, ...Object.values(beside ?? {}).flat()];
  return { needs: joinNeeds([{ stream: { buckets } }, ...features.map(({ needs }) => needs)]), fit };
}

function fitMembers(families: Families, examples: Examples, rows: Rows, random: Random): TextFit[] {
  const offsets = new Array<number>(examples.outputs).fill(0);
  return encodeFamilies(families, examples, rows).flatMap((family) =>
    family.learners.map((learner) => ({
      kind: "text",
      offsets,
      parts: family.design.partsOf(fitMember(family, learner, examples, rows, random)),
    })),
  );
}

/** Feeds rows to the optimiser, a window at a time. */
class Trainer {
  /** The first encoding of `design` is that of the corpus, which `sgd` applies itself. */
  constructor(
    private readonly examples: Examples,
    private readonly corpus: TermCorpus,
    private readonly design: Design,
    private readonly sgd: Sgd,
  ) {}

  /** Learns on from where it stands, and gives a copy of the weights. */
  async run(rows: Rows, { rate, epochs }: Schedule, random: Random): Promise<TextFit> {
    const fall = rate / (epochs * rows.length);
    let done = 0;
    for (let epoch = 0; epoch < epochs; epoch++) {
      for await (const window of this.corpus.windows(rows)) {
        this.learn(window.terms, random.shuffle(window.rows.slice()), rate - done * fall, fall);
        done += window.rows.length;
      }
    }
    const offsets = new Array<number>(this.examples.outputs).fill(0);
    return { kind: "text", offsets, parts: this.design.partsOf(this.sgd.model()) };
  }

  private learn(text: Text, rows: Rows, firstRate: number, fall: number): void {
    const { sgd } = this;
    const { features, targets } = this.examples;
    const { encoders } = this.design;
    for (let index = 0; index < rows.length; index++) {
      const terms = text.termsOf(rows[index]);
      const cells = sgd.load(terms);
      let { length } = terms;
      for (let at = 1, first = encoders[0].width; at < encoders.length; first += encoders[at++].width) {
        const { columns, values } = encoders[at].encode(features, rows[index]);
        for (let cell = 0; cell < columns.length; cell++, length++) {
          cells.columns[length] = first + columns[cell];
          cells.values[length] = values[cell];
        }
      }
      sgd.learn(length, targets[rows[index]], firstRate - index * fall);
    }
  }
}

function schedulesFor(rows: number): Schedule[] {
  const epochs = Math.min(MOST_EPOCHS, Math.ceil(WANTED_STEPS / rows));
  return TOTAL_RATES.map((total) => ({ rate: total / epochs, epochs })).filter(({ rate }) => rate <= HIGHEST_RATE);
}

/** The first of `fits` is the streamed one, which stands alone where the rows are too few to tell. */
function calibrateOn(examples: Examples, rows: Rows, fits: readonly TextFit[]): Calibration & { loss: number } {
  const { features, targets, outputs: classes } = examples;
  const scores = fits.map((fit) => {
    const model = new TextModel(fit);
    const all = new Float64Array(rows.length * classes);
    for (const [index, row] of rows.entries()) all.set(model.scores(features, row), index * classes);
    return all;
  });
  const start = { weights: fits.map((_, index) => Number(index === 0)), offsets: [...fits[0].offsets] };
  return calibrate({ scores, labels: valuesAt(targets, rows), classes }, start);
}

function calibrated(fits: readonly TextFit[], { weights, offsets }: Calibration): TextFit {
  const parts = fits.flatMap((fit, index) =>
    fit.parts.map(({ encoding, linear }) => ({ encoding, linear: weightedSum([linear], [weights[index]]) })),
  );
  return { kind: "text", offsets, parts };
}
