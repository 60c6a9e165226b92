// Compares the look-ups in a laptop lake with an exact search that scores every song.
import { FolderStore } from "../../lib/lake/local/folder-store.ts";
import { highest } from "../../lib/ml/search/highest.ts";
import { readLists } from "../../lib/ml/search/list-file.ts";
import { dot } from "../../lib/ml/vectors/vectors.ts";
import { currentModel } from "../../lib/studies/model-store.ts";
import { NeighbourSearch } from "../../lib/studies/similar/neighbours.ts";
import { readRecord, SongIndex, type SongRecord } from "../../lib/studies/similar/song-index.ts";
import { ThemeSpace, WordSpace } from "../../lib/studies/similar/spaces.ts";
import type { StoredModel } from "../../lib/studies/study.ts";

const TOP = 10;
/** Scores are printed to six places, and songs that tie are equally right. */
const TIE = 2e-6;

const [folder, queries] = [process.argv[2], Number(process.argv[3])];
const zone = (name: string): FolderStore => new FolderStore(folder, name);
const stored = await currentModel(
  { cleaned: zone("cleaned"), trusted: zone("trusted"), models: zone("models") },
  "similar",
);
if (!stored) throw new Error(`${folder} has no similar model.`);
const { model, segments } = await SongIndex.open(stored);

const songs: SongRecord[] = [];
for (const segment of segments) {
  const lists = await readLists(await segment.open("songs"), segment.songs, [...Array(segment.songs).keys()]);
  for (const list of lists) songs.push(readRecord(list));
}
const words = new WordSpace(model.frequencies);
const themeSpace = new ThemeSpace(model.themeWords);
const themes = songs.map((song) => themeSpace.themeOf(song) ?? new Float32Array(model.centres.size));
const exactScores = {
  words(query: number): number[] {
    const similarity = words.similarityTo(songs[query].terms);
    return songs.map(({ terms }) => similarity(terms));
  },
  theme: (query: number): number[] => themes.map((theme) => dot(theme, themes[query])),
};

const traffic = { reads: 0, bytes: 0 };
function counted(bytes: Uint8Array): Uint8Array {
  traffic.reads++;
  traffic.bytes += bytes.length;
  return bytes;
}
function watch<Files extends Pick<StoredModel, "get" | "open">>(files: Files): Files {
  return {
    ...files,
    get: async (file: string) => counted(await files.get(file)),
    async open(file: string) {
      const source = await files.open(file);
      return { size: source.size, read: async (start: number, end: number) => counted(await source.read(start, end)) };
    },
  };
}
const watched: StoredModel = { ...watch(stored), slices: stored.slices.map(watch) };

const results = [];
for (const by of ["words", "theme"] as const) {
  Object.assign(traffic, { reads: 0, bytes: 0 });
  let hits = 0;
  for (let turn = 0; turn < queries; turn++) {
    const query = Math.floor((turn * songs.length) / queries);
    const scores = exactScores[by](query);
    scores[query] = Number.NEGATIVE_INFINITY;
    const least = scores[highest(scores, TOP)[TOP - 1]];
    const subject = { title: songs[query].title ?? "", artist: songs[query].artist ?? undefined };
    const found = await (await NeighbourSearch.open(watched)).nearest(subject, { by, top: TOP });
    hits += found.filter(({ score }) => score >= least - TIE).length;
  }
  results.push({ by, recall: hits / (queries * TOP), reads: traffic.reads / queries, bytes: traffic.bytes / queries });
}
console.log(JSON.stringify(results));
