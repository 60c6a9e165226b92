import { countIn, countTerms, hashOf, TermPlaces, type TermVector } from "../../ml/sparse/term-vector.ts";
import { DAMPED_COUNTS, inverseFrequency } from "../../ml/sparse/tf-idf.ts";
import { WeightTable } from "../../ml/sparse/weight-table.ts";
import { normalise, type Vectors } from "../../ml/vectors/vectors.ts";
import { pairHash } from "../../text/ngrams.ts";
import { termHashesOf } from "../../text/words.ts";

/** What is compared of a song: its words and then, where the model has them, its pairs of neighbouring words. */
export interface SongTerms {
  terms: TermVector;
  /** How many of the terms are words. */
  words: number;
}

export function termsOfLyrics(lyrics: string | Uint8Array, withPairs: boolean): SongTerms {
  return termsOfHashes(termHashesOf(lyrics), withPairs);
}

export function termsOfHashes(hashes: Uint32Array, withPairs: boolean): SongTerms {
  const words = countTerms(hashes);
  if (!withPairs || hashes.length === 0) return { terms: words, words: words.length };
  const all = new Uint32Array(2 * hashes.length - 1);
  all.set(hashes);
  for (let at = 1; at < hashes.length; at++) all[hashes.length + at - 1] = pairHash(hashes[at - 1], hashes[at]);
  // Terms come out in the order in which they first appear, so the words lead.
  return { terms: countTerms(all), words: words.length };
}

/** In how many songs of a sample each term is found. A term that is not listed counts as found in one. */
export interface TermFrequencies {
  songs: number;
  hashes: Uint32Array;
  counts: Uint32Array;
}

export function countFrequencies(songs: readonly TermVector[]): TermFrequencies {
  const all = new Uint32Array(songs.reduce((sum, terms) => sum + terms.length, 0));
  let length = 0;
  for (const terms of songs) for (let at = 0; at < terms.length; at++) all[length++] = hashOf(terms[at]);
  all.sort();
  const hashes: number[] = [];
  const counts: number[] = [];
  for (let start = 0, end = 0; start < all.length; start = end) {
    while (end < all.length && all[end] === all[start]) end++;
    if (end - start === 1) continue;
    hashes.push(all[start]);
    counts.push(end - start);
  }
  return { songs: songs.length, hashes: Uint32Array.from(hashes), counts: Uint32Array.from(counts) };
}

/** Compares songs by the cosine of their TF-IDF vectors. Unlike a model's `TfIdf` it keeps rare terms, which find a cover. */
export class WordSpace {
  private readonly places: TermPlaces;
  /** Shifted by one: a term that is not listed comes first. */
  private readonly idfs: Float32Array;
  private last = { weights: new Float32Array(), idfs: new Float32Array() };

  constructor(private readonly frequencies: TermFrequencies) {
    this.places = new TermPlaces(frequencies.hashes);
    this.idfs = new Float32Array(frequencies.counts.length + 1).map((_, place) =>
      this.idfAt(place === 0 ? 1 : frequencies.counts[place - 1]),
    );
  }

  /** The inverse document frequency of a term that is found in this many of the sample's songs. */
  idfAt(songs: number): number {
    return inverseFrequency(songs, this.frequencies.songs);
  }

  idfOf(term: number): number {
    return this.idfs[this.places.placeOf(term) + 1];
  }

  /** A weight for each term. Together they have length 1. */
  weightsOf(terms: TermVector): Float32Array {
    return this.weigh(terms).weights.slice(0, terms.length);
  }

  /** The same, with each term's inverse frequency, at the start of two arrays that last until the next call. */
  weigh(terms: TermVector): { weights: Float32Array; idfs: Float32Array } {
    if (terms.length > this.last.weights.length) {
      this.last = { weights: new Float32Array(2 * terms.length), idfs: new Float32Array(2 * terms.length) };
    }
    const { weights, idfs } = this.last;
    let squares = 0;
    for (let at = 0; at < terms.length; at++) {
      idfs[at] = this.idfOf(terms[at]);
      weights[at] = DAMPED_COUNTS[countIn(terms[at])] * idfs[at];
      squares += weights[at] * weights[at];
    }
    const scale = 1 / Math.sqrt(squares);
    for (let at = 0; at < terms.length; at++) weights[at] *= scale;
    return this.last;
  }

  /** A function that gives a song's cosine with this one. */
  similarityTo(query: TermVector): (terms: TermVector) => number {
    const places = new TermPlaces(query.map(hashOf));
    const queryWeights = this.weightsOf(query);
    return (terms) =>
      this.weightsOf(terms).reduce((sum, weight, at) => {
        const place = places.placeOf(terms[at]);
        return place < 0 ? sum : sum + weight * queryWeights[place];
      }, 0);
  }
}

/** The words that themes are made of. Their weighting, centring and whitening are linear, and built into the vectors. */
export interface ThemeWords {
  hashes: Uint32Array;
  vectors: Vectors;
}

/** A song's theme is the direction of the sum of its words' vectors. */
export class ThemeSpace {
  private readonly places: TermPlaces;
  private readonly table: WeightTable;

  constructor({ hashes, vectors }: ThemeWords) {
    this.places = new TermPlaces(hashes);
    this.table = new WeightTable(hashes.length, vectors.size, hashes.length + 1);
    this.table.setWeights(vectors.values);
  }

  /** Of length 1, or undefined for a song without a known word. */
  themeOf({ terms, words }: SongTerms): Float32Array | undefined {
    const { columns, values } = this.table.row;
    let known = 0;
    for (let at = 0; at < words; at++) {
      const place = this.places.placeOf(terms[at]);
      columns[known] = place;
      values[known] = countIn(terms[at]);
      known += ~place >>> 31;
    }
    this.table.score(known);
    const theme = this.table.perClass.slice();
    return normalise(theme) ? theme : undefined;
  }
}
