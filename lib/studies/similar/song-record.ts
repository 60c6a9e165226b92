import { asBuffer, bytesOf } from "../../bytes.ts";
import type { CellList } from "../../ml/search/cell-list.ts";
import type { SongTerms } from "./song-terms.ts";

export interface SongName {
  title: string | null;
  artist: string | null;
  /** The index keeps it only for a song without a title, which has no other name. */
  id?: string | null;
}

/** All that a look-up knows of a song. Stored as its counts of words and terms, its terms, and its name as JSON. */
export type SongRecord = SongName & SongTerms;

const HEADER_CELLS = 2;

export function writeRecord(cells: CellList, { title, artist, id, terms, words }: SongRecord): void {
  cells.push(words);
  cells.push(terms.length);
  cells.append(terms);
  cells.appendText(JSON.stringify(title === null ? [title, artist, id] : [title, artist]));
}

export function readRecord(cells: Uint32Array): SongRecord {
  const end = HEADER_CELLS + cells[1];
  const [title, artist, id] = JSON.parse(asBuffer(bytesOf(cells.subarray(end))).toString());
  return { title, artist, id, words: cells[0], terms: cells.subarray(HEADER_CELLS, end) };
}
