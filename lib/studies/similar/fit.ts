import type { Random } from "../../ml/random.ts";
import { highest } from "../../ml/search/highest.ts";
import { kMeans } from "../../ml/vectors/kmeans.ts";
import { trainSkipGram } from "../../ml/vectors/skip-gram.ts";
import { countOf, joinVectors, normalise, type Vectors, vectorAt } from "../../ml/vectors/vectors.ts";
import { fitWhitening } from "../../ml/vectors/whitening.ts";
import { termHash } from "../../text/terms.ts";
import { hashesOf, type Sample } from "../sample.ts";
import { tellingWords } from "./clusters.ts";
import type { SimilarFit } from "./model.ts";
import { countFrequencies, type SongTerms, ThemeSpace, type ThemeWords, termsOfHashes, WordSpace } from "./spaces.ts";

const MOST_WORDS = 30_000;
/** In a sample with fewer different words than this, even one that occurs once gets a vector. */
const FEW_WORDS = 2000;

interface FitOptions {
  size: number;
  epochs: number;
  clusters: number;
  withPairs: boolean;
}

export function fitSimilar(sample: Sample, options: FitOptions, random: Random): SimilarFit {
  const { size, epochs, clusters, withPairs } = options;
  const hashes = Uint32Array.from(sample.words, termHash);
  const songs = sample.texts.map((text) => termsOfHashes(hashesOf(text, hashes), withPairs));
  const frequencies = countFrequencies(songs.map(({ terms }) => terms));

  const { words, texts } = withoutRareWords(sample);
  const themeWords = {
    hashes: Uint32Array.from(words, termHash),
    vectors: trainSkipGram(texts, { vocabulary: words.length, size, epochs }, random),
  };
  weigh(themeWords, texts, new WordSpace(frequencies));
  themeWords.vectors = fitWhitening(themesOf(songs, themeWords))(themeWords.vectors);

  const themes = themesOf(songs, themeWords);
  const centres = kMeans(themes, clusters, random);
  return { withPairs, frequencies, themeWords, centres, clusterWords: tellingWords({ words, texts }, themes, centres) };
}

function withoutRareWords({ words, texts }: Sample): Sample {
  const counts = new Uint32Array(words.length);
  for (const text of texts) for (let at = 0; at < text.length; at++) counts[text[at]]++;
  const kept = highest(counts, MOST_WORDS, words.length < FEW_WORDS ? 0 : 1);
  const places = new Int32Array(words.length).fill(-1);
  for (const [place, word] of kept.entries()) places[word] = place;
  return {
    words: kept.map((word) => words[word]),
    texts: texts.map((text) => renumbered(text, places)),
  };
}

/** Leaves out the words whose place is -1. */
function renumbered(text: Uint32Array, places: Int32Array): Uint32Array {
  const kept = new Uint32Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) if (places[text[at]] >= 0) kept[length++] = places[text[at]];
  return kept.subarray(0, length);
}

/**
 * Skip-gram vectors all lean one way, which would make every song like every other. So they are centred on the mean
 * word of the sample, and then each is given the length of its inverse document frequency.
 */
function weigh({ hashes, vectors }: ThemeWords, texts: readonly Uint32Array[], space: WordSpace): void {
  const idfs = Float32Array.from(hashes, (hash) => space.idfOf(hash));
  const masses = new Float64Array(hashes.length);
  for (const text of texts) for (let at = 0; at < text.length; at++) masses[text[at]] += idfs[text[at]];
  centre(vectors, masses);
  for (let word = 0; word < countOf(vectors); word++) normalise(vectorAt(vectors, word));
  centre(vectors, masses);
  for (let at = 0; at < vectors.values.length; at++) vectors.values[at] *= idfs[Math.floor(at / vectors.size)];
}

function centre({ size, values }: Vectors, masses: Float64Array): void {
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  const mean = new Float64Array(size);
  for (let at = 0; at < values.length; at++) mean[at % size] += (values[at] * masses[Math.floor(at / size)]) / total;
  for (let at = 0; at < values.length; at++) values[at] -= mean[at % size];
}

/** A song without a theme gets zeros. */
function themesOf(songs: readonly SongTerms[], words: ThemeWords): Vectors {
  const space = new ThemeSpace(words);
  return joinVectors(
    words.vectors.size,
    songs.map((song) => space.themeOf(song) ?? []),
  );
}
