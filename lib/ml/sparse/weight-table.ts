import { type Kernel, loadKernel, padded } from "../kernel.ts";
import base64 from "./kernel.wasm";
import type { SparseRow } from "./linear-model.ts";
import type { TermVector } from "./term-vector.ts";
import { DAMPED_COUNTS, type TfIdf } from "./tf-idf.ts";

type RowFunction = (
  weights: number,
  stride: number,
  columns: number,
  values: number,
  length: number,
  at: number,
) => void;

interface Functions {
  score: RowFunction;
  add: RowFunction;
  weigh(terms: number, values: number, length: number, buckets: number, mask: number, damped: number): void;
}

/** A vector of weights for each column. They live in WebAssembly's memory, where one instruction serves four classes. */
export class WeightTable {
  /** Room for the row at hand. `score` and `add` are told how many of its cells are in use. */
  readonly row: SparseRow;
  /** The row's score for each class after `score`, and each class's step before `add`. */
  readonly perClass: Float32Array;
  private readonly kernel: Kernel<Functions, "weights" | "perClass" | "values" | "damped", "columns" | "buckets">;

  /** `tfIdf` is for `loadTerms`. Its columns are the table's first. */
  constructor(
    private readonly width: number,
    classes: number,
    longestRow: number,
    tfIdf?: TfIdf,
  ) {
    this.kernel = loadKernel(base64, {
      floats: { weights: width * padded(classes), perClass: classes, values: longestRow, damped: DAMPED_COUNTS.length },
      integers: { columns: longestRow, buckets: 2 * (tfIdf?.bucketCount ?? 0) },
    });
    const { floats, integers } = this.kernel;
    this.perClass = floats.perClass;
    this.row = { columns: integers.columns, values: floats.values };
    floats.damped.set(DAMPED_COUNTS);
    // Each bucket holds its column, and then its inverse frequency.
    const asFloats = new Float32Array(integers.buckets.buffer, integers.buckets.byteOffset);
    tfIdf?.buckets.forEach((bucket, column) => {
      integers.buckets[2 * bucket] = column;
      asFloats[2 * bucket + 1] = tfIdf.idf[column];
    });
  }

  /** Does what `TfIdf.transform` does, into the first `terms.length` cells of `row`. */
  loadTerms(terms: TermVector): void {
    const { functions, floats, integers } = this.kernel;
    const { columns, buckets } = integers;
    columns.set(terms);
    const mask = (buckets.length >> 1) - 1;
    functions.weigh(
      columns.byteOffset,
      floats.values.byteOffset,
      terms.byteLength,
      buckets.byteOffset,
      mask,
      floats.damped.byteOffset,
    );
  }

  score(length: number): void {
    this.run(this.kernel.functions.score, length);
  }

  add(length: number): void {
    this.run(this.kernel.functions.add, length);
  }

  /** Takes weights that are laid out as in a `LinearModel`. */
  setWeights(weights: Float32Array): void {
    const classes = this.perClass.length;
    for (let column = 0; column < this.width; column++) {
      this.kernel.floats.weights.set(
        weights.subarray(column * classes, (column + 1) * classes),
        column * padded(classes),
      );
    }
  }

  /** A copy without the padding, laid out as in a `LinearModel`. */
  copyWeights(): Float32Array {
    const { weights } = this.kernel.floats;
    const classes = this.perClass.length;
    const stride = padded(classes);
    const copy = new Float32Array(this.width * classes);
    for (let column = 0; column < this.width; column++) {
      for (let label = 0; label < classes; label++) copy[column * classes + label] = weights[column * stride + label];
    }
    return copy;
  }

  /** The weights lie first in memory. */
  private run(operation: RowFunction, length: number): void {
    const { perClass, row } = this;
    const cell = Float32Array.BYTES_PER_ELEMENT;
    const stride = padded(perClass.length) * cell;
    operation(0, stride, row.columns.byteOffset, row.values.byteOffset, length * cell, perClass.byteOffset);
  }
}
