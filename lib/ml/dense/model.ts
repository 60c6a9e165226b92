import { columnAt, type Examples, type Features, type Learner, type Model, type Rows, valuesAt } from "../learner.ts";
import type { Random } from "../random.ts";
import type { Calibration } from "../sparse/calibration.ts";
import { softmax } from "../sparse/linear-model.ts";
import { type Ensemble, scoreEnsemble, scoreEnsembleRows } from "../trees/ensemble.ts";
import { type CategoryMeans, encodeCategories, meanOfCategory } from "./categories.ts";
import { type Linear, scoreLinear } from "./linear.ts";
import { type NaiveBayes, scoreNaiveBayes } from "./naive-bayes.ts";
import { meanOf, medianOf, sigmoid, type TrainingSet } from "./table.ts";

type Formula = Linear | NaiveBayes | Ensemble;

/** A way of learning from complete columns. `denseLearner` makes a learner of it. */
export type Method = (training: TrainingSet, random: Random) => Formula | Promise<Formula>;

/** Plain data, so that it can be stored. */
export interface DenseFit {
  readonly kind: "dense";
  readonly names: readonly string[];
  /** Of the training rows. They stand in for missing values. A column of categories has the mean target here. */
  readonly medians: readonly number[];
  /** For the columns that hold categories, by name. */
  readonly encodings?: Readonly<Record<string, CategoryMeans>>;
  readonly outputs: number;
  /** One for a quantity, and for the second of two classes. With more classes, one for each against the rest. */
  readonly formulas: readonly Formula[];
  /** Of one member, whose scores are the `logShare` of what the formulas give. */
  readonly calibration?: Calibration;
}

/** A forest gives a class no share at all where no tree has met it, and that is no certainty. */
const LEAST_SHARE = 0.005;

export function logShare(share: number): number {
  return Math.log(share + LEAST_SHARE);
}

/** Learns from the named columns. Those that are `categorical` need a quantity or two classes. */
export function denseLearner(
  names: readonly string[],
  method: Method,
  categorical: readonly string[] = [],
): Learner<DenseModel> {
  async function fit(
    { features, targets, outputs, groups }: Examples,
    rows: Rows,
    random: Random,
  ): Promise<DenseModel> {
    const given = names.map((name) => columnAt(features, name, rows));
    const medians = given.map(medianOf);
    const columns = given.map((column, index) => withoutGaps(column, medians[index]));
    const own = valuesAt(targets, rows);
    const encodings: Record<string, CategoryMeans> = {};
    for (const name of categorical) {
      if (outputs > 2) throw new TypeError(`"${name}" cannot be encoded by its mean among ${outputs} classes.`);
      const index = names.indexOf(name);
      const training = { targets: own, groups: valuesAt(groups, rows) };
      ({ encoding: encodings[name], encoded: columns[index] } = encodeCategories(given[index], training, random));
      medians[index] = Math.fround(meanOf(own));
    }
    const tasks =
      outputs <= 2 ? [own] : Array.from({ length: outputs }, (_, label) => own.map((of) => +(of === label)));
    const formulas: Formula[] = [];
    for (const targets of tasks) formulas.push(await method({ columns, targets }, random));
    return new DenseModel({
      kind: "dense",
      names,
      medians,
      outputs,
      formulas,
      ...(categorical.length > 0 && { encodings }),
    });
  }
  return { needs: { columns: names }, fit };
}

function withoutGaps(column: Float32Array, filling: number): Float32Array {
  const filled = column.slice();
  for (let row = 0; row < filled.length; row++) if (Number.isNaN(filled[row])) filled[row] = filling;
  return filled;
}

export class DenseModel implements Model {
  private readonly values: Float64Array;

  constructor(readonly fit: DenseFit) {
    this.values = new Float64Array(fit.names.length);
  }

  predict(features: Features, row: number): number[] {
    this.load(features, row);
    return this.predictionOf(this.fit.formulas.map((formula) => this.score(formula)));
  }

  predictAll(features: Features, rows: Rows): Float64Array {
    const { formulas, outputs } = this.fit;
    const table = this.tableOf(features, rows);
    const scores = formulas.map((formula) => this.scoreTable(formula, table, rows.length));
    const predicted = new Float64Array(rows.length * outputs);
    for (let row = 0; row < rows.length; row++) {
      const prediction = this.predictionOf(scores.map((ofFormula) => ofFormula[row]));
      for (let output = 0; output < outputs; output++) predicted[row * outputs + output] = prediction[output];
    }
    return predicted;
  }

  /** Each output before the link. The first of two classes scores 0. */
  scores(features: Features, row: number): number[] {
    this.load(features, row);
    const scores = this.fit.formulas.map((formula) => this.score(formula));
    return this.fit.outputs === 2 ? [0, ...scores] : scores;
  }

  /** Effects are measured from an average row. A missing value, or an unknown category, explains nothing. */
  explain(features: Features, row: number, output: number): Map<string, number> {
    const { names, formulas, outputs } = this.fit;
    const effects = new Float64Array(names.length);
    this.load(features, row);
    this.score(formulas[outputs > 2 ? output : 0], effects);
    const sign = outputs === 2 && output === 0 ? -1 : 1;
    const named = names.map((name, index): [string, number] => [name, sign * effects[index]]);
    return new Map(named.filter(([name]) => !Number.isNaN(this.valueAt(features, name, row))));
  }

  /** Whether the column is one of categories, and the row's is missing or was not among the training rows. */
  lacksCategory(features: Features, name: string, row: number): boolean {
    return this.fit.encodings?.[name] !== undefined && Number.isNaN(this.valueAt(features, name, row));
  }

  /** From the score of each formula. */
  private predictionOf(scores: number[]): number[] {
    const [raw, { calibration }] = [this.uncalibrated(scores), this.fit];
    if (!calibration) return raw;
    const { weights, offsets } = calibration;
    return [...softmax(Float64Array.from(raw, (share, label) => weights[0] * logShare(share) + offsets[label]))];
  }

  private uncalibrated(scores: number[]): number[] {
    const { formulas, outputs } = this.fit;
    const each = scores.map((score, index) => (formulas[index].link === "logit" ? sigmoid(score) : score));
    if (outputs <= 2) return outputs === 1 ? each : [1 - each[0], each[0]];
    const shares = each.map((share) => Math.max(share, Number.EPSILON));
    const sum = shares.reduce((a, b) => a + b);
    return shares.map((share) => share / sum);
  }

  /** What `load` gives of each row, row after row. */
  private tableOf(features: Features, rows: Rows): Float32Array {
    const { names, medians, encodings } = this.fit;
    const table = new Float32Array(rows.length * names.length);
    for (const [index, name] of names.entries()) {
      const [column, encoding] = [features.column(name), encodings?.[name]];
      for (let row = 0; row < rows.length; row++) {
        const value = encoded(column[rows[row]], encoding);
        table[row * names.length + index] = Number.isNaN(value) ? medians[index] : value;
      }
    }
    return table;
  }

  private scoreTable(formula: Formula, table: Float32Array, count: number): Float64Array {
    if (formula.kind === "trees") return scoreEnsembleRows(formula, table, count);
    const { values } = this;
    return new Float64Array(count).map((_, row) => {
      for (let index = 0; index < values.length; index++) values[index] = table[row * values.length + index];
      return this.score(formula);
    });
  }

  private load(features: Features, row: number): void {
    const { names, medians } = this.fit;
    for (let index = 0; index < names.length; index++) {
      const value = this.valueAt(features, names[index], row);
      this.values[index] = Number.isNaN(value) ? medians[index] : value;
    }
  }

  private valueAt(features: Features, name: string, row: number): number {
    return encoded(features.column(name)[row], this.fit.encodings?.[name]);
  }

  private score(formula: Formula, effects?: Float64Array): number {
    if (formula.kind === "linear") return scoreLinear(formula, this.values, effects);
    if (formula.kind === "trees") return scoreEnsemble(formula, this.values, effects);
    return scoreNaiveBayes(formula, this.values, effects);
  }
}

function encoded(value: number, encoding: CategoryMeans | undefined): number {
  return encoding ? (meanOfCategory(encoding, value) ?? Number.NaN) : value;
}
