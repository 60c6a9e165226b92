import { type LinearModel, type SparseRow, softmax } from "./linear-model.ts";
import type { TermVector } from "./term-vector.ts";
import type { TfIdf } from "./tf-idf.ts";
import { WeightTable } from "./weight-table.ts";

/** Every row moves the intercepts, so they take smaller steps than the weights. */
const INTERCEPT_STEP = 0.05;
/** A row whose class already gets this much has nothing to teach that is worth the writing. */
const CERTAIN = 0.999;
/** Log loss curves a quarter as much as squared error, so that with this factor the same learning rates suit both. */
const SQUARED_ERROR_SCALE = 0.25;

/**
 * Stochastic gradient descent, for multinomial logistic regression or, with one output, least squares. It holds the
 * weights and one row, no more.
 */
export class Sgd {
  private readonly table: WeightTable;
  private readonly intercepts: Float32Array;

  /** Its columns are those of `tfIdf`, and then more up to `width`. */
  constructor(tfIdf: TfIdf, width: number, startingIntercepts: Float32Array, longestRow: number) {
    this.table = new WeightTable(width, startingIntercepts.length, longestRow, tfIdf);
    this.intercepts = startingIntercepts.slice();
  }

  /** Starts the next row with a cell for each term. The caller may write more cells after them. */
  load(terms: TermVector): SparseRow {
    this.table.loadTerms(terms);
    return this.table.row;
  }

  /** Takes one step on the first `length` cells of the loaded row. */
  learn(length: number, actual: number, rate: number): void {
    const { table, intercepts } = this;
    const { perClass } = table;
    table.score(length);
    for (let label = 0; label < perClass.length; label++) perClass[label] += intercepts[label];
    if (perClass.length === 1) perClass[0] = SQUARED_ERROR_SCALE * (perClass[0] - actual);
    else if (softmax(perClass)[actual] > CERTAIN) return;
    else perClass[actual] -= 1;
    for (let label = 0; label < perClass.length; label++) {
      perClass[label] *= -rate;
      intercepts[label] += INTERCEPT_STEP * perClass[label];
    }
    table.add(length);
  }

  /** A copy, which further learning leaves alone. */
  model(): LinearModel {
    return { weights: this.table.copyWeights(), intercepts: this.intercepts.slice() };
  }
}
