import { CellList } from "../../ml/search/cell-list.ts";
import { highest } from "../../ml/search/highest.ts";
import { labelsOf } from "../../ml/vectors/kmeans.ts";
import { countOf, type Vectors } from "../../ml/vectors/vectors.ts";
import { isStopWord } from "../../text/stop-words.ts";
import type { Sample } from "../sample.ts";
import type { ClusterSummary, MapPoint, SimilarDetails } from "./model.ts";
import type { SongName } from "./song-index.ts";

const WORDS_A_CLUSTER = 30;

/**
 * For each cluster, the words that many of its songs have and few others do: p ln(p / q), where p is the share of its
 * songs with the word, and q the share of the rest.
 */
export function tellingWords({ words, texts }: Sample, themes: Vectors, centres: Vectors): ClusterSummary["words"][] {
  const clusters = Array.from({ length: countOf(centres) }, () => ({
    songs: 0,
    withWord: new Uint32Array(words.length),
  }));
  const withWord = new Uint32Array(words.length);
  const lastSong = new Int32Array(words.length).fill(-1);
  const labels = labelsOf(themes, centres);
  for (const [song, text] of texts.entries()) {
    const cluster = clusters[labels[song]];
    cluster.songs++;
    for (let at = 0; at < text.length; at++) {
      const word = text[at];
      if (lastSong[word] === song) continue;
      lastSong[word] = song;
      cluster.withWord[word]++;
      withWord[word]++;
    }
  }
  const isEmpty = words.map(isStopWord);
  return clusters.map((cluster) => {
    const weights = words.map((_, word) => {
      const inside = cluster.withWord[word] / cluster.songs;
      const outside = (withWord[word] - cluster.withWord[word] + 1) / (texts.length - cluster.songs + 2);
      return inside === 0 || isEmpty[word] ? 0 : inside * Math.log(inside / outside);
    });
    return highest(weights, WORDS_A_CLUSTER, 0).map((word) => ({ word: words[word], weight: weights[word] }));
  });
}

const ARTISTS_A_CLUSTER = 10;
const MAP_POINTS = 1500;

/** Counts each cluster's songs and artists, and keeps evenly spaced songs for the map. */
export class ClusterTally {
  private readonly artistNumbers = new Map<string, number>();
  private readonly clusters: { words: ClusterSummary["words"]; songs: number; artists: CellList }[];
  private readonly points: MapPoint[] = [];
  private seen = 0;

  constructor(
    clusterWords: ClusterSummary["words"][],
    private readonly expectedSongs: number,
  ) {
    this.clusters = clusterWords.map((words) => ({ words, songs: 0, artists: new CellList() }));
  }

  /** Clusters are numbered from 1. */
  add({ title, artist }: SongName, theme: Float32Array, cluster: number): void {
    const tally = this.clusters[cluster - 1];
    tally.songs++;
    if (artist !== null) {
      const numbers = this.artistNumbers;
      tally.artists.push(numbers.get(artist) ?? numbers.set(artist, numbers.size).size - 1);
    }
    if (this.points.length * this.expectedSongs <= this.seen++ * MAP_POINTS) {
      // Whitening puts the two principal axes first.
      this.points.push({ x: rounded(theme[0]), y: rounded(theme[1]), cluster, title, artist });
    }
  }

  details(): SimilarDetails {
    const names = [...this.artistNumbers.keys()];
    const clusters = this.clusters.map(({ words, songs, artists }, index) => {
      const counts = new Uint32Array(names.length);
      for (const artist of artists.view()) counts[artist]++;
      const top = highest(counts, ARTISTS_A_CLUSTER, 0).map((at) => ({ artist: names[at], songs: counts[at] }));
      return { cluster: index + 1, songs, words, artists: top };
    });
    return { clusters, map: this.points };
  }
}

function rounded(value: number): number {
  return Number(value.toFixed(3));
}
