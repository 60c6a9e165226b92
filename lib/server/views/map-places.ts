import { grouped, total } from "../../report/rows.ts";

type Place = [x: number, y: number];

interface Themed {
  cluster: number;
  vector: readonly number[];
}

export interface MapPlaces {
  /** Of each song, between 0 and 1. */
  places: Place[];
  centres: { cluster: number; place: Place }[];
}

const ROUNDS = 300;
/** How much more a centre pulls for each unit of cosine. */
const SHARPNESS = 14;
/** How far a song strays from where the centres pull it, along the first two axes of its theme. */
const SPREAD = 1.1;

const kept = new WeakMap<object, MapPlaces>();

/**
 * The axes of a theme are whitened, so any two of them show one blob. Here the clusters' centres are placed by their
 * distances, and each song at a mean of those places that favours the centres nearest to it.
 */
export function placesOf(songs: readonly Themed[]): MapPlaces {
  const known = kept.get(songs);
  if (known) return known;
  const clusters = [...grouped(songs, ({ cluster }) => cluster)].sort(([a], [b]) => a - b);
  const centres = clusters.map(([, members]) =>
    unit(members[0].vector.map((_, axis) => total(members, ({ vector }) => vector[axis]))),
  );
  const anchors = scaleToPlane(centres);
  const rough = songs.map(({ vector }): Place => {
    const cosines = centres.map((centre) => cosine(centre, vector));
    const weights = cosines.map((value) => Math.exp(SHARPNESS * value));
    const own = cosines.indexOf(Math.max(...cosines));
    const along = (axis: number): number =>
      total([...weights.keys()], (at) => weights[at] * anchors[at][axis]) / total(weights, (weight) => weight) +
      (SPREAD * (vector[axis] - cosines[own] * centres[own][axis])) / Math.sqrt(centres.length);
    return [along(0), along(1)];
  });
  const [fitX, fitY] = [0, 1].map((axis) => fitting(rough.map((place) => place[axis])));
  const places = rough.map(([x, y]): Place => [fitX(x), fitY(y)]);
  const middleOf = (cluster: number, axis: number): number => {
    const values = places
      .flatMap((place, at) => (songs[at].cluster === cluster ? place[axis] : []))
      .sort((a, b) => a - b);
    return values[values.length >> 1];
  };
  const bySize = clusters.toSorted(([, a], [, b]) => b.length - a.length);
  const result = {
    places,
    centres: bySize.map(([cluster]) => ({ cluster, place: [middleOf(cluster, 0), middleOf(cluster, 1)] as Place })),
  };
  kept.set(songs, result);
  return result;
}

/** Multidimensional scaling by stress majorisation, from a spiral. */
function scaleToPlane(vectors: number[][]): Place[] {
  const wanted = vectors.map((a) => vectors.map((b) => 1 - cosine(a, b)));
  const places = vectors.map(
    (_, at): Place => [Math.sqrt(at) * Math.cos(2.4 * at), Math.sqrt(at) * Math.sin(2.4 * at)],
  );
  for (let round = 0; round < ROUNDS && places.length > 1; round++) {
    for (const [own, [x, y]] of places.entries()) {
      let [sumX, sumY] = [0, 0];
      for (const [other, [otherX, otherY]] of places.entries()) {
        if (other === own) continue;
        const stretch = wanted[own][other] / (Math.hypot(x - otherX, y - otherY) || 1);
        sumX += otherX + stretch * (x - otherX);
        sumY += otherY + stretch * (y - otherY);
      }
      places[own] = [sumX / (places.length - 1), sumY / (places.length - 1)];
    }
  }
  return places;
}

function cosine(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, axis) => sum + value * b[axis], 0);
}

function unit(vector: number[]): number[] {
  const length = Math.hypot(...vector) || 1;
  return vector.map((value) => value / length);
}

function fitting(values: number[]): (value: number) => number {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return (value) => (high > low ? Number(((value - low) / (high - low)).toFixed(4)) : 0.5);
}
