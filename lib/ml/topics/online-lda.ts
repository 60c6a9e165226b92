import type { Random } from "../random.ts";
import type { SparseRow } from "../sparse/linear-model.ts";
import { kMeans, labelsOf } from "../vectors/kmeans.ts";
import { joinVectors, normalise, type Vectors } from "../vectors/vectors.ts";
import { TopicModel } from "./topic-model.ts";

const BATCH_DOCUMENTS = 128;
/** The rate of update t is (DELAY + t) ^ -DECAY. */
const DELAY = 2;
const DECAY = 0.6;
/** Each start gets a short trial, and the likeliest goes on: a poor start merges two topics and never parts them. */
const STARTS = 3;
const TRIAL_UPDATES = 60;
const LEAST_UPDATES = 400;
const LEAST_PASSES = 5;
const JUDGED_DOCUMENTS = 1000;

/** Fits topics by online variational Bayes (Hoffman, Blei and Bach, 2010). No document may be empty. */
export function fitTopics(
  documents: readonly SparseRow[],
  { words, topics }: { words: number; topics: number },
  random: Random,
): TopicModel {
  const batches = batchesOf(documents, random);
  const train = (model: TopicModel, from: number, to: number): void => {
    for (let update = from; update < to; update++) {
      const batch = batches.next().value;
      model.learn(batch, documents.length / batch.length, (DELAY + update) ** -DECAY);
    }
  };
  const judged = random.shuffle([...documents]).slice(0, JUDGED_DOCUMENTS);
  const [{ model }] = Array.from({ length: STARTS }, () => {
    const model = new TopicModel(firstCounts(judged, { words, topics }, random));
    train(model, 0, TRIAL_UPDATES);
    return { model, perplexity: perplexityOf(model, judged) };
  }).sort((a, b) => a.perplexity - b.perplexity);
  train(model, TRIAL_UPDATES, Math.max(LEAST_UPDATES, (LEAST_PASSES * documents.length) / BATCH_DOCUMENTS));
  return model;
}

/** Without end, in a new order on each pass. A pass's batches are of even size, so that each update is as sure. */
function* batchesOf(documents: readonly SparseRow[], random: Random): Generator<SparseRow[], never> {
  const order = [...documents];
  const size = order.length / Math.ceil(order.length / BATCH_DOCUMENTS);
  for (;;) {
    random.shuffle(order);
    for (let start = 0; Math.round(start) < order.length; start += size) {
      yield order.slice(Math.round(start), Math.round(start + size));
    }
  }
}

/** How many words the model hesitates between, given each document's own mix. */
function perplexityOf(model: TopicModel, documents: readonly SparseRow[]): number {
  const probabilities = model.probabilities();
  let logLikelihood = 0;
  let total = 0;
  for (const document of documents) {
    const mix = model.mixOf(document);
    const { columns, values } = document;
    for (let at = 0; at < columns.length; at++) {
      let chance = 0;
      for (let topic = 0; topic < mix.length; topic++) chance += mix[topic] * probabilities[topic][columns[at]];
      logLikelihood += values[at] * Math.log(chance);
      total += values[at];
    }
  }
  return Math.exp(-logLikelihood / total);
}

const SKETCH_SIZE = 64;
/** How far a count strays from 1, so that topics without a cluster differ too. */
const JITTER = 0.2;

/**
 * Starts each topic as the words of a cluster of documents. From noise alone, two topics often end up merged into one.
 * The documents are clustered by random projections, which keep their angles and are far shorter.
 */
function firstCounts(
  documents: readonly SparseRow[],
  { words, topics }: { words: number; topics: number },
  random: Random,
): Vectors {
  const directions = new Float32Array(words * SKETCH_SIZE).map(() => 2 * random.below(2) - 1);
  const sketches = joinVectors(
    SKETCH_SIZE,
    documents.map((document) => sketchOf(document, directions)),
  );
  const labels = labelsOf(sketches, kMeans(sketches, topics, random));
  const counts = new Float32Array(words * topics).map(() => 1 + JITTER * (2 * random.next() - 1));
  for (const [index, { columns, values }] of documents.entries()) {
    const topic = labels[index];
    for (let at = 0; at < columns.length; at++) counts[columns[at] * topics + topic] += values[at];
  }
  return { size: topics, values: counts };
}

function sketchOf({ columns, values }: SparseRow, directions: Float32Array): Float32Array {
  const sketch = new Float32Array(SKETCH_SIZE);
  for (let at = 0; at < columns.length; at++) {
    const start = columns[at] * SKETCH_SIZE;
    for (let axis = 0; axis < SKETCH_SIZE; axis++) sketch[axis] += values[at] * directions[start + axis];
  }
  normalise(sketch);
  return sketch;
}
