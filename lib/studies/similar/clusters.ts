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

/** What one slice has of each cluster. */
export interface SliceClusters {
  artists: string[];
  /** Each song's artist is a place in `artists`. */
  clusters: { songs: number; artists: number[] }[];
  points: MapPoint[];
}

/** Counts each cluster's songs and artists, and keeps evenly spaced songs for the map. */
export class ClusterTally {
  private readonly artistNumbers = new Map<string, number>();
  private readonly clusters: SliceClusters["clusters"];
  private readonly points: MapPoint[] = [];
  private seen = 0;

  constructor(
    clusters: number,
    private readonly expectedSongs: number,
  ) {
    this.clusters = Array.from({ length: clusters }, () => ({ songs: 0, artists: [] }));
  }

  /** Clusters are numbered from 1. */
  add({ title, artist }: SongName, theme: Float32Array, cluster: number): void {
    const tally = this.clusters[cluster - 1];
    tally.songs++;
    if (artist !== null) tally.artists.push(numberOf(this.artistNumbers, artist));
    if (this.points.length * this.expectedSongs <= this.seen++ * MAP_POINTS) {
      // Whitening puts the two principal axes first.
      this.points.push({ x: rounded(theme[0]), y: rounded(theme[1]), cluster, title, artist });
    }
  }

  counts(): SliceClusters {
    return { artists: [...this.artistNumbers.keys()], clusters: this.clusters, points: this.points };
  }
}

/** Adds up the slices, one at a time. Each has as many of the map's points as is its share of the songs. */
export async function describeClusters<Slice extends { summary: { songs: number } }>(
  clusterWords: ClusterSummary["words"][],
  slices: readonly Slice[],
  read: (slice: Slice) => Promise<SliceClusters>,
): Promise<SimilarDetails> {
  const artistNumbers = new Map<string, number>();
  const totals = clusterWords.map((words) => ({ words, songs: 0, artists: new CellList() }));
  const allSongs = slices.reduce((sum, { summary }) => sum + summary.songs, 0);
  const map: MapPoint[] = [];
  let seen = 0;
  for (const slice of slices) {
    const { artists, clusters, points } = await read(slice);
    const numbers = artists.map((artist) => numberOf(artistNumbers, artist));
    for (const [at, cluster] of clusters.entries()) {
      totals[at].songs += cluster.songs;
      for (const artist of cluster.artists) totals[at].artists.push(numbers[artist]);
    }
    seen += slice.summary.songs;
    const wanted = Math.min(points.length, Math.round((MAP_POINTS * seen) / allSongs) - map.length);
    for (let point = 0; point < wanted; point++) map.push(points[Math.floor((point * points.length) / wanted)]);
  }
  const names = [...artistNumbers.keys()];
  const clusters = totals.map(({ words, songs, artists }, index) => {
    const counts = new Uint32Array(names.length);
    for (const artist of artists.view()) counts[artist]++;
    const top = highest(counts, ARTISTS_A_CLUSTER, 0).map((at) => ({ artist: names[at], songs: counts[at] }));
    return { cluster: index + 1, songs, words, artists: top };
  });
  return { clusters, map };
}

function numberOf(numbers: Map<string, number>, name: string): number {
  return numbers.get(name) ?? numbers.set(name, numbers.size).size - 1;
}

function rounded(value: number): number {
  return Number(value.toFixed(3));
}
