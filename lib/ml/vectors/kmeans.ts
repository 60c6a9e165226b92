import type { Random } from "../random.ts";
import { Distances } from "./distances.ts";
import { countOf, joinVectors, type Vectors, vectorAt } from "./vectors.ts";

const STARTS = 3;
const MOST_ROUNDS = 30;
/** Above this many points, centres move by mini-batches, whose cost does not grow with the points. */
const MOST_POINTS_IN_FULL = 5000;
const BATCH_POINTS = 1024;
const BATCHES = 100;

/** The centres of at most `clusters` clusters, each the nearest to some point: the best of a few k-means++ starts. */
export function kMeans(points: Vectors, clusters: number, random: Random): Vectors {
  const refine = countOf(points) > MOST_POINTS_IN_FULL ? refineByBatches : refineInFull;
  const toPoints = new Distances(points);
  const [{ centres, labels }] = Array.from({ length: STARTS }, () => {
    const centres = seedCentres(points, toPoints, clusters, random);
    refine(points, centres, random);
    const labels = labelsOf(points, centres);
    const spread = labels.reduce((sum, label, point) => sum + squaredDistance(points, point, centres, label), 0);
    return { centres, labels, spread };
  }).sort((a, b) => a.spread - b.spread);

  const sizes = new Uint32Array(countOf(centres));
  for (const label of labels) sizes[label]++;
  const largestFirst = [...sizes.keys()].filter((label) => sizes[label] > 0).sort((a, b) => sizes[b] - sizes[a]);
  return joinVectors(
    points.size,
    largestFirst.map((label) => vectorAt(centres, label)),
  );
}

/** Each point's nearest centre. */
export function labelsOf(points: Vectors, centres: Vectors): Uint32Array {
  return nearestOf(points, new Distances(centres));
}

function nearestOf(points: Vectors, toCentres: Distances): Uint32Array {
  const labels = new Uint32Array(countOf(points));
  for (let point = 0; point < labels.length; point++) labels[point] = toCentres.nearestTo(vectorAt(points, point));
  return labels;
}

function squaredDistance(a: Vectors, rowOfA: number, b: Vectors, rowOfB: number): number {
  const { size, values: left } = a;
  const right = b.values;
  let sum = 0;
  for (let at = rowOfA * size, end = at + size, other = rowOfB * size; at < end; at++, other++) {
    const difference = left[at] - right[other];
    sum += difference * difference;
  }
  return sum;
}

/** Greedy k-means++: of a few points drawn by their squared distance, the one that helps most becomes a centre. */
function seedCentres(points: Vectors, toPoints: Distances, clusters: number, random: Random): Vectors {
  const draws = 2 + Math.floor(Math.log(clusters));
  const withCentre = (before: Float32Array, centre: number): Seeding => {
    const distances = toPoints.squaredFrom(vectorAt(points, centre)).slice();
    let total = 0;
    for (let point = 0; point < distances.length; point++) {
      distances[point] = Math.min(distances[point], before[point]);
      total += distances[point];
    }
    return { centre, distances, total };
  };
  const count = countOf(points);
  let best = withCentre(new Float32Array(count).fill(Number.POSITIVE_INFINITY), random.below(count));
  const chosen = [vectorAt(points, best.centre)];
  while (chosen.length < clusters && best.total > 0) {
    const { distances, total } = best;
    const tried = Array.from({ length: draws }, () => withCentre(distances, indexAt(distances, random.next() * total)));
    best = tried.reduce((a, b) => (b.total < a.total ? b : a));
    chosen.push(vectorAt(points, best.centre));
  }
  return joinVectors(points.size, chosen);
}

interface Seeding {
  centre: number;
  /** From each point to its nearest centre, squared. */
  distances: Float32Array;
  total: number;
}

/** Where the running sum of the weights passes `position`. */
function indexAt(weights: Float32Array, position: number): number {
  let index = 0;
  for (let sum = weights[0]; sum <= position && index < weights.length - 1; sum += weights[index]) index++;
  return index;
}

/** Lloyd's algorithm. */
function refineInFull(points: Vectors, centres: Vectors): void {
  const toCentres = new Distances(centres);
  let before: Uint32Array | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    toCentres.moveTo(centres);
    const labels = nearestOf(points, toCentres);
    if (before?.every((label, point) => label === labels[point])) return;
    const sizes = new Uint32Array(countOf(centres));
    for (let at = 0; at < labels.length; at++) absorb(centres, labels[at], points, at, ++sizes[labels[at]]);
    before = labels;
  }
}

/** Sculley's mini-batch k-means. */
function refineByBatches(points: Vectors, centres: Vectors, random: Random): void {
  const sizes = new Uint32Array(countOf(centres));
  const toCentres = new Distances(centres);
  for (let round = 0; round < BATCHES; round++) {
    toCentres.moveTo(centres);
    const batch = new Uint32Array(BATCH_POINTS).map(() => random.below(countOf(points)));
    const labels = batch.map((point) => toCentres.nearestTo(vectorAt(points, point)));
    for (let at = 0; at < labels.length; at++) absorb(centres, labels[at], points, batch[at], ++sizes[labels[at]]);
  }
}

/** Keeps a centre at the mean of the `members` points that it has taken in, this one the last. */
function absorb(centres: Vectors, centre: number, points: Vectors, point: number, members: number): void {
  const { size, values } = centres;
  const [from, share] = [points.values, 1 / members];
  for (let at = centre * size, end = at + size, other = point * size; at < end; at++, other++) {
    values[at] += (from[other] - values[at]) * share;
  }
}
