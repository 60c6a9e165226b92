import type { DenseFit } from "../../ml/dense/model.ts";
import type { LinearModel } from "../../ml/sparse/linear-model.ts";
import { type Encoding, type Spline, WORD_BUCKETS } from "../../ml/text/encodings.ts";
import type { KnownWords } from "../../ml/text/known-words.ts";
import { Design, type Part, type TextFit } from "../../ml/text/linear.ts";
import { loadModel, saveModel } from "../model-file.ts";
import type { ModelOutput, StoredModel } from "../study.ts";
import { ARTIST, ERA, styleEncoding } from "./songs.ts";

/** All that predicting needs of one task. */
export interface SavedTask {
  labels?: readonly string[];
  range?: readonly [number, number];
  /** For a model of balanced classes: the true share of the second. */
  share?: number;
  /** For other classes: the share of each among the training rows. Older models lack it. */
  shares?: readonly number[];
  /** For a task that reads lyrics. Older models lack it. */
  knownWords?: KnownWords;
  /** A task that was skipped has none, and its share alone speaks. */
  fit?: DenseFit | TextFit;
}

const MIGRATIONS = [fromFormat1];

export function saveTasks(output: ModelOutput, tasks: readonly SavedTask[]): Promise<void> {
  return saveModel(output, tasks, MIGRATIONS);
}

export function loadTasks(stored: StoredModel): Promise<SavedTask[]> {
  return loadModel(stored, MIGRATIONS);
}

/** In format 1, `genre`, the two other studies of songs and `popularity` each had a shape of their own. */
type Format1 =
  | { labels: string[]; offsets: number[]; parts: { block: Block1; linear: LinearModel }[] }
  | { labels: string[]; fit: Dense1 | Words1 }
  | { regression: Dense1; classifier?: Dense1; popularShare: number };

type Dense1 = Omit<DenseFit, "formulas" | "outputs"> & { formula: DenseFit["formulas"][number] };

type Block1 =
  | { kind: "words" | "pairs" | "pieces"; tfIdf: Extract<Encoding, { kind: "tf-idf" }>["vocabulary"] }
  | { kind: "style"; knots: number[][] }
  | { kind: "context"; choice: { artist: boolean } };

/** Weights of the log odds of the second class. */
interface Words1 {
  kind: "words";
  intercept: number;
  texts: { name: string; buckets: Uint32Array; idf: Float32Array; weights: Float32Array }[];
  numbers: { name: string; spline: Omit<Spline, "column">; weights: Float32Array }[];
  adviser?: { fit: Dense1; weight: number };
}

function fromFormat1(model: Format1): SavedTask[] {
  if ("regression" in model) {
    const { regression, classifier, popularShare: share } = model;
    const classes = { labels: ["not popular", "popular"], share, fit: classifier && fromDense(classifier, 2) };
    return [{ range: [0, 100], fit: fromDense(regression, 1) }, classes];
  }
  const { labels } = model;
  if ("fit" in model)
    return [{ labels, fit: model.fit.kind === "dense" ? fromDense(model.fit, 2) : fromWords(model.fit) }];
  const parts = model.parts.flatMap(({ block, linear }) => fromBlock(block, linear));
  return [{ labels, fit: { kind: "text", offsets: model.offsets, parts } }];
}

function fromDense({ formula, ...fit }: Dense1, outputs: number): DenseFit {
  return { ...fit, outputs, formulas: [formula] };
}

function fromWords({ intercept, texts, numbers, adviser }: Words1): TextFit {
  const part = (encoding: Encoding, ofSecond: Float32Array): Part => {
    const weights = new Float32Array(2 * ofSecond.length).map((_, at) => (at % 2) * ofSecond[at >> 1]);
    return { encoding, linear: { weights, intercepts: new Float32Array(2) } };
  };
  const parts = [
    ...texts.map(({ name, buckets, idf, weights }) =>
      part({ kind: "tf-idf", text: name, vocabulary: { buckets, idf, bucketCount: WORD_BUCKETS } }, weights),
    ),
    ...numbers.map(({ name, spline, weights }) =>
      part({ kind: "splines", splines: [{ ...spline, column: name }], scale: 1, bounds: [] }, weights),
    ),
  ];
  const dense = adviser && { fit: fromDense(adviser.fit, 2), weight: adviser.weight };
  return { kind: "text", offsets: [0, intercept], parts, dense };
}

function fromBlock(block: Block1, linear: LinearModel): Part[] {
  if (block.kind === "style")
    return [{ encoding: styleEncoding(block.knots.map((knots) => knots.map(Math.fround))), linear }];
  if (block.kind !== "context") {
    const text = block.kind === "words" ? "lyrics" : block.kind;
    return [{ encoding: { kind: "tf-idf", text, vocabulary: block.tfIdf }, linear }];
  }
  // The first column was kept for a sentiment that no stored model used.
  const weights = linear.weights.subarray(linear.intercepts.length);
  return new Design(block.choice.artist ? [ERA, ARTIST] : [ERA]).partsOf({ ...linear, weights });
}
