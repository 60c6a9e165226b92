import { asBuffer, type ByteSource, bytesOf } from "../../bytes.ts";
import type { CellList } from "../../ml/search/cell-list.ts";
import { highest } from "../../ml/search/highest.ts";
import { scoreByTerms, type WeightedTerm } from "../../ml/search/inverted-index.ts";
import { readLists } from "../../ml/search/list-file.ts";
import { scoreByCodes } from "../../ml/search/vector-codes.ts";
import { loadModel } from "../model-file.ts";
import type { StoredModel } from "../study.ts";
import { type Segment, type SegmentContent, type SimilarModel, type SimilarSlice, segmentFile } from "./model.ts";
import type { SongTerms } from "./spaces.ts";

export interface SongName {
  title: string | null;
  artist: string | null;
  /** An index of the first release has it only for a song without a title. */
  id?: string | null;
}

/** All that a look-up knows of a song. Stored as its counts of words and terms, its terms, and its name as JSON. */
export type SongRecord = SongName & SongTerms;

const HEADER_CELLS = 2;

export function writeRecord(cells: CellList, { title, artist, id, terms, words }: SongRecord): void {
  cells.push(words);
  cells.push(terms.length);
  cells.append(terms);
  cells.appendText(JSON.stringify([title, artist, id]));
}

export function readRecord(cells: Uint32Array): SongRecord {
  const end = HEADER_CELLS + cells[1];
  const [title, artist, id] = JSON.parse(asBuffer(bytesOf(cells.subarray(end))).toString());
  return { title, artist, id, words: cells[0], terms: cells.subarray(HEADER_CELLS, end) };
}

export interface IndexedSong extends SongRecord {
  segment: number;
  /** Its number in the segment. */
  place: number;
}

interface StoredSegment extends Segment {
  get(content: SegmentContent): Promise<Uint8Array>;
  open(content: SegmentContent): Promise<ByteSource>;
}

/** Reads the stored index. Each search gives the `count` songs that it rates highest, best first. */
export class SongIndex {
  private constructor(
    readonly model: SimilarModel,
    readonly segments: readonly StoredSegment[],
  ) {}

  static async open(stored: StoredModel): Promise<SongIndex> {
    const model = await loadModel<SimilarModel>(stored);
    const folders = model.segments
      ? [{ files: stored, segments: model.segments }]
      : stored.slices.map((slice) => ({ files: slice, segments: (slice.summary as SimilarSlice).segments }));
    const segments = folders.flatMap(({ files, segments }) =>
      segments.map(
        (segment, number): StoredSegment => ({
          ...segment,
          get: (content) => files.get(segmentFile(number, content)),
          open: (content) => files.open(segmentFile(number, content)),
        }),
      ),
    );
    return new SongIndex(model, segments);
  }

  /** Leaves out the songs that have none of the terms. */
  withTerms(index: "words" | "titles", query: readonly WeightedTerm[], count: number): Promise<IndexedSong[]> {
    return this.best(count, 0, async (segment) => scoreByTerms(await segment.open(index), segment[index], query));
  }

  nearTheme(theme: Float32Array, count: number): Promise<IndexedSong[]> {
    return this.best(count, Number.NEGATIVE_INFINITY, async (segment) =>
      scoreByCodes(await segment.get("themes"), theme),
    );
  }

  private async best(
    count: number,
    floor: number,
    scoresIn: (segment: StoredSegment) => Promise<Float32Array>,
  ): Promise<IndexedSong[]> {
    const bySegment = this.segments.map(async (stored, segment) => {
      const scores = await scoresIn(stored);
      return highest(scores, count, floor).map((place) => ({ segment, place, score: scores[place] }));
    });
    const best = (await Promise.all(bySegment))
      .flat()
      .sort((a, b) => b.score - a.score)
      .slice(0, count);

    const songs: IndexedSong[] = new Array(best.length);
    const reads = this.segments.map(async (stored, segment) => {
      const ranks = [...best.keys()].filter((rank) => best[rank].segment === segment);
      if (ranks.length === 0) return;
      const places = ranks.map((rank) => best[rank].place);
      const records = await readLists(await stored.open("songs"), stored.songs, places);
      for (const [at, rank] of ranks.entries())
        songs[rank] = { ...readRecord(records[at]), segment, place: places[at] };
    });
    await Promise.all(reads);
    return songs;
  }
}
