import { medianOf, sortedSample } from "../dense/table.ts";
import { columnAt, type Examples, type Features, type Needs, type Rows, valuesAt } from "../learner.ts";
import type { SparseRow } from "../sparse/linear-model.ts";
import type { TermVector } from "../sparse/term-vector.ts";
import { TfIdf } from "../sparse/tf-idf.ts";

/** How some features become columns of a linear model. Plain data, so that it can be stored. */
export type Encoding =
  | { kind: "tf-idf"; text: string; vocabulary: Pick<TfIdf, "buckets" | "idf" | "bucketCount"> }
  | { kind: "splines"; splines: Spline[]; scale: number; bounds: Bound[] }
  /** A column of whole numbers below `width`. Each has a column of its own, and may have a name. */
  | { kind: "one-hot"; column: string; width: number; value: number; names?: readonly string[] }
  | { kind: "number"; column: string };

/** Spreads a number over a column per knot, so that a linear model can learn a curve of straight pieces in it. */
export interface Spline {
  column: string;
  /** In rising order. Beyond the outer ones the curve is flat, which tames outliers. */
  knots: number[];
  /** Stands in for a missing value, and is what an effect is measured from. */
  median?: number;
}

/** A row that is outside it gets no cells from any of the splines. */
interface Bound {
  column: string;
  least?: number;
  most?: number;
}

/** An encoding that is yet to be fitted to the training rows. */
export interface Feature {
  readonly needs: Needs;
  fit(examples: Examples, rows: Rows): Encoding;
}

export interface Encoder {
  readonly width: number;
  /** The next call may overwrite the row. */
  encode(features: Features, row: number): SparseRow;
  /** What a column stands for, unless it is a bucket of terms. */
  nameOf?(column: number): string;
  readonly tfIdf?: TfIdf;
}

export const WORD_BUCKETS = 2 ** 18;
/** Keeps a word that all classes use equally from weighing nothing, which could leave a song with no length. */
const LEAST_CONTRAST = 0.01;
const OUTER_QUANTILE = 0.01;
const NO_CELLS: SparseRow = { columns: new Uint32Array(0), values: new Float32Array(0) };

/** With `contrast`, and two classes, a term weighs more the more unevenly they use it. */
export function tfIdf(text: string, { buckets = WORD_BUCKETS, contrast = false } = {}): Feature {
  return {
    needs: { texts: [text] },
    fit({ features, targets, outputs }, rows) {
      const documents = Array.from(rows, (row) => features.text(text).termsOf(row));
      const plain = TfIdf.fit(documents, buckets);
      const idf = contrast && outputs === 2 ? contrasted(plain, documents, valuesAt(targets, rows)) : plain.idf;
      return { kind: "tf-idf", text, vocabulary: { ...plain, idf } };
    },
  };
}

/** A curve in each column, of at most so many knots at evenly spaced quantiles. Two make a straight line. */
export function splines(knotCounts: Readonly<Record<string, number>>): Feature {
  return {
    needs: { columns: Object.keys(knotCounts) },
    fit({ features }, rows) {
      const fitted = Object.entries(knotCounts).map(([column, length]): Spline => {
        const values = columnAt(features, column, rows);
        const quantiles = Array.from(
          { length },
          (_, at) => OUTER_QUANTILE + ((1 - 2 * OUTER_QUANTILE) * at) / (length - 1),
        );
        return { column, knots: [...new Set(knotsAt(values, quantiles))], median: medianOf(values) };
      });
      return { kind: "splines", splines: fitted, scale: 1, bounds: [] };
    },
  };
}

/** An encoding that learns nothing from the training rows. */
export function fixed(encoding: Extract<Encoding, { column: string }>): Feature {
  return { needs: { columns: [encoding.column] }, fit: () => encoding };
}

export function knotsAt(values: Float32Array, quantiles: readonly number[]): number[] {
  const sorted = sortedSample(values);
  return quantiles.map((quantile) => sorted[Math.round(quantile * (sorted.length - 1))] ?? 0);
}

export function encoderOf(encoding: Encoding): Encoder {
  if (encoding.kind === "splines") return splineEncoder(encoding);
  if (encoding.kind === "tf-idf") {
    const { buckets, idf, bucketCount } = encoding.vocabulary;
    const tfIdf = new TfIdf(buckets, idf, bucketCount);
    const encode = (features: Features, row: number): SparseRow =>
      tfIdf.transform(features.text(encoding.text).termsOf(row));
    return { width: tfIdf.width, encode, tfIdf };
  }
  const oneHot = encoding.kind === "one-hot" ? encoding : undefined;
  const cell = { columns: new Uint32Array(1), values: Float32Array.of(oneHot?.value ?? 0) };
  return {
    width: oneHot?.width ?? 1,
    encode(features, row) {
      const value = features.column(encoding.column)[row];
      (oneHot ? cell.columns : cell.values)[0] = value;
      return Number.isNaN(value) ? NO_CELLS : cell;
    },
    nameOf: (column) => oneHot?.names?.[column] ?? encoding.column,
  };
}

/** The two knots around a value share its weight, the nearer getting more. */
function splineEncoder({ splines, scale, bounds }: Extract<Encoding, { kind: "splines" }>): Encoder {
  const names = splines.flatMap(({ column, knots }) => knots.map(() => column));
  const columns = new Uint32Array(2 * splines.length);
  const values = new Float32Array(columns.length);
  return {
    width: names.length,
    encode(features, row) {
      for (const { column, least = Number.NEGATIVE_INFINITY, most = Number.POSITIVE_INFINITY } of bounds) {
        if (features.column(column)[row] < least || features.column(column)[row] > most) return NO_CELLS;
      }
      let cells = 0;
      let first = 0;
      for (const { column, knots, median } of splines) {
        const given = features.column(column)[row];
        const value = Number.isNaN(given) ? median : given;
        if (value !== undefined) {
          let below = 0;
          while (below < knots.length - 2 && value > knots[below + 1]) below++;
          const above = Math.min(below + 1, knots.length - 1);
          const span = knots[above] - knots[below];
          const share = span > 0 ? Math.min(1, Math.max(0, (value - knots[below]) / span)) : 0;
          columns.set([first + below, first + above], cells);
          values.set([scale * (1 - share), scale * share], cells);
          cells += 2;
        }
        first += knots.length;
      }
      return { columns: columns.subarray(0, cells), values: values.subarray(0, cells) };
    },
    nameOf: (column) => names[column],
  };
}

/**
 * Inverse frequencies times the square root of naive Bayes's log ratio. A penalty then shrinks telling words less than
 * idle ones, which helps most where songs are few.
 */
function contrasted(tfIdf: TfIdf, documents: readonly TermVector[], labels: Float64Array): Float32Array {
  const counts = [0, 1].map(() => new Float64Array(tfIdf.width).fill(1));
  documents.forEach((terms, index) => {
    const ofClass = counts[labels[index]];
    for (let at = 0; at < terms.length; at++) {
      const column = tfIdf.columnOf(terms[at]);
      if (column >= 0) ofClass[column]++;
    }
  });
  const totals = counts.map((ofClass) => ofClass.reduce((sum, count) => sum + count, 0));
  return tfIdf.idf.map((weight, column) => {
    const logRatio = Math.log(counts[1][column] / totals[1] / (counts[0][column] / totals[0]));
    return weight * Math.sqrt(Math.abs(logRatio) + LEAST_CONTRAST);
  });
}
