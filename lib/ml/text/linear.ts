import { type DenseFit, DenseModel } from "../dense/model.ts";
import { type Features, joinNeeds, type Learner, type Model, type TermNames, valuesAt } from "../learner.ts";
import { fitLogistic, fitRidge } from "../sparse/learners.ts";
import {
  joinRows,
  type LinearModel,
  priorScores,
  relativeWeight,
  type SparseRow,
  scoresOf,
  softmax,
} from "../sparse/linear-model.ts";
import type { TfIdf } from "../sparse/tf-idf.ts";
import { type Encoder, type Encoding, encoderOf, type Feature } from "./encodings.ts";

/** However it was trained, a score is its offset plus what each part adds. Plain data, so that it can be stored. */
export interface TextFit {
  readonly kind: "text";
  /** One per output. */
  readonly offsets: readonly number[];
  readonly parts: readonly Part[];
  /** A model of log odds that was fitted apart, and whose scores are added with this weight. */
  readonly dense?: { fit: DenseFit; weight: number };
}

export interface Part {
  encoding: Encoding;
  linear: LinearModel;
}

interface LinearOptions {
  /** Scikit-learn's C: the smaller, the more the weights shrink. */
  cost: number;
  /** For classes. */
  dense?: { learner: Learner<DenseModel>; weight: number };
}

/** The features of a row of which nothing is known. */
const UNKNOWN: Features = {
  column: () => Float32Array.of(Number.NaN),
  text: () => ({ termsOf: () => new Uint32Array(0) }),
};

/** The trivial baseline: the share of each class, or the mean of a quantity. */
export const priorLearner: Learner = {
  needs: {},
  fit: ({ targets, outputs }, rows) =>
    new TextModel({ kind: "text", offsets: [...priorScores(valuesAt(targets, rows), outputs)], parts: [] }),
};

/** Logistic regression, or ridge regression for a quantity, on all the features side by side. */
export function linearLearner(features: readonly Feature[], { cost, dense }: LinearOptions): Learner<TextModel> {
  return {
    needs: joinNeeds([...features.map(({ needs }) => needs), dense?.learner.needs ?? {}]),
    async fit(examples, rows, random) {
      const { outputs } = examples;
      const design = new Design(features.map((feature) => feature.fit(examples, rows)));
      const matrix = { width: design.width, rows: Array.from(rows, (row) => design.rowOf(examples.features, row)) };
      const targets = valuesAt(examples.targets, rows);
      const linear =
        outputs === 1
          ? fitRidge(matrix, targets, cost, random)
          : fitLogistic(matrix, targets, { classes: outputs, cost }, random);
      return new TextModel({
        kind: "text",
        offsets: new Array<number>(outputs).fill(0),
        parts: design.partsOf(linear),
        dense: dense && { fit: (await dense.learner.fit(examples, rows, random)).fit, weight: dense.weight },
      });
    },
  };
}

/** The columns of a design matrix: those of some encodings, side by side. */
export class Design {
  readonly encoders: readonly Encoder[];
  readonly width: number;

  constructor(private readonly encodings: readonly Encoding[]) {
    this.encoders = encodings.map(encoderOf);
    this.width = this.encoders.reduce((sum, { width }) => sum + width, 0);
  }

  rowOf(features: Features, row: number): SparseRow {
    return joinRows(this.encoders.map(({ encode, width }) => ({ row: encode(features, row), width })));
  }

  /** Cuts a model of all the columns into one for each encoding. The first gets the intercepts. */
  partsOf({ weights, intercepts }: LinearModel): Part[] {
    let end = 0;
    return this.encodings.map((encoding, index) => {
      const start = end;
      end += this.encoders[index].width * intercepts.length;
      const own = index === 0 ? intercepts : new Float32Array(intercepts.length);
      return { encoding, linear: { weights: weights.subarray(start, end), intercepts: own } };
    });
  }
}

/** A linear model of texts and numbers. */
export class TextModel implements Model {
  readonly parts: readonly (Part & { encoder: Encoder })[];
  private readonly dense?: { model: DenseModel; weight: number };

  constructor(
    readonly fit: TextFit,
    readonly parameters?: Model["parameters"],
    readonly refit?: Model["refit"],
  ) {
    this.parts = fit.parts.map((part) => ({ ...part, encoder: encoderOf(part.encoding) }));
    this.dense = fit.dense && { model: new DenseModel(fit.dense.fit), weight: fit.dense.weight };
  }

  predict(features: Features, row: number): Float64Array {
    const scores = this.scores(features, row);
    return scores.length === 1 ? scores : softmax(scores);
  }

  scores(features: Features, row: number): Float64Array {
    const scores = new Float64Array(this.fit.offsets);
    const add = (added: ArrayLike<number>, weight: number): void => {
      for (let output = 0; output < scores.length; output++) scores[output] += weight * added[output];
    };
    for (const { encoder, linear } of this.parts) add(scoresOf(linear, encoder.encode(features, row)), 1);
    if (this.dense) add(this.dense.model.scores(features, row), this.dense.weight);
    return scores;
  }

  /** Effects are measured from a row of which nothing is known. What is not a word stands in brackets: "year" is one too. */
  explain(features: Features, row: number, output: number, termNames: TermNames): Map<string, number> {
    const effects = new Map<string, number>();
    const add = (name: string, effect: number): unknown => effects.set(name, (effects.get(name) ?? 0) + effect);
    for (const { encoding, encoder, linear } of this.parts) {
      const terms =
        encoder.tfIdf && "text" in encoding ? columnNames(encoder.tfIdf, termNames(encoding.text)) : undefined;
      const addCells = ({ columns, values }: SparseRow, sign: number): void => {
        for (const [cell, column] of columns.entries()) {
          const name = terms?.get(column) ?? `(${encoder.nameOf?.(column) ?? "other words"})`;
          add(name, sign * values[cell] * relativeWeight(linear, column, output));
        }
      };
      addCells(encoder.encode(features, row), 1);
      addCells(encoder.encode(UNKNOWN, 0), -1);
    }
    const { model, weight = 0 } = this.dense ?? {};
    for (const [name, effect] of model?.explain(features, row, output) ?? []) add(`(${name})`, weight * effect);
    return effects;
  }
}

/** The name of each column that one of the terms falls in. */
export function columnNames(tfIdf: TfIdf, terms: ReturnType<TermNames>): Map<number, string> {
  const names = new Map<number, string>();
  for (const [hash, name] of terms) {
    const column = tfIdf.columnOf(hash);
    if (column >= 0 && !names.has(column)) names.set(column, name);
  }
  return names;
}
