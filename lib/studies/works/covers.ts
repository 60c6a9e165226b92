import { asBuffer, bytesOf } from "../../bytes.ts";
import { songs } from "../../datasets/songs.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { allRows, type Rows, rowsWhere } from "../../ml/learner.ts";
import { CellList } from "../../ml/search/cell-list.ts";
import { MinHashIndex, type PairLimits, SIGNATURE_CELLS } from "../../ml/search/min-hash.ts";
import type { Row } from "../../parquet/columns.ts";
import { creditedArtists } from "../../text/identity.ts";
import { ShingleSet } from "../../text/shingles.ts";
import { isSameTitle } from "../../text/titles.ts";
import { TableWriter } from "../table-writer.ts";
import { type Credit, compareCredits, readCredit } from "./credits.ts";
import { indexSongs } from "./signatures.ts";
import { covers } from "./tables.ts";

/** Two transcriptions of one song often score no more than this, and two songs hardly ever a half of it. */
export const LEAST_SCORE = 0.4;
/** Shorter texts are equal by chance, or are a site's note: "Instrumental", "Lyrics coming soon". */
export const LEAST_SHINGLES = 20;
/** Under unlike titles, a shorter text is taken for a site's notice, and a longer one for a page scraped by mistake. */
const RETITLED_SHINGLES = { least: 40, most: 1000 };
/** The estimate of a pair that just reaches `LEAST_SCORE` falls below this once in a hundred times. */
const LEAST_AGREEMENT = 0.26;
const MOST_PARTNERS = 50;
/** Keeps the time linear where most songs are put together from the same stanzas. */
const MOST_PAIRS = { base: 100_000, perSong: 0.1 };
/** 256 MB, of which a small lake touches little. */
const LEAST_CELLS = 2 ** 26;
/** Room for the longest song. */
const SPARE_CELLS = 2 ** 16;
const COLUMNS = ["song_id", "title", "artist", "featured_artists", "year", "lyrics"] as const;

type Song = Row<Pick<typeof songs.columns, (typeof COLUMNS)[number]>>;
type Cover = Row<typeof covers.columns>;
type Label = [id: string | null, year: number | null, title: string, artist: string, guests: string[]];

export interface CoverFacts {
  covers: number;
  /** Songs that may lack some of their pairs, because too many share their text. Absent if there are none. */
  songsWithCoversCapped?: number;
}

/** The Parquet files of the table `covers`. */
export async function coverParts(data: LakeData): Promise<{ parts: Uint8Array[]; facts: CoverFacts }> {
  const parts: Uint8Array[] = [];
  const table = new TableWriter({ addPart: async (_, part) => void parts.push(part) }, covers);
  const facts = await findCovers(data, (cover) => table.add(cover));
  await table.flush();
  return { parts, facts };
}

/** Signatures propose the pairs, and the lyrics themselves decide and give the score. */
export async function findCovers(
  data: LakeData,
  found: (cover: Cover) => unknown,
  { limits, heldCells = LEAST_CELLS }: { limits?: Partial<PairLimits>; heldCells?: number } = {},
): Promise<CoverFacts> {
  // First the signatures lie here, and then the songs that wait to be compared.
  const memory = new Uint32Array(Math.max(heldCells + SPARE_CELLS, data.count(songs) * SIGNATURE_CELLS));
  const index = new MinHashIndex(memory);
  const { rows, artists } = await indexSongs(data, index);
  const { pairs, capped } = index.candidates(artists, {
    agreement: LEAST_AGREEMENT,
    partners: MOST_PARTNERS,
    pairs: MOST_PAIRS.base + MOST_PAIRS.perSong * rows.length,
    ...limits,
  });
  let count = 0;
  await verify(data, rows, pairs, new HeldSongs(memory, rows.length), (cover) => {
    count++;
    return found(cover);
  });
  return { covers: count, ...(capped > 0 && { songsWithCoversCapped: capped }) };
}

/**
 * Reads the songs in order, and holds the earlier one of each pair until the later one comes. The pairs of songs that
 * it has no room for are left to another pass.
 */
async function verify(
  data: LakeData,
  rows: Rows,
  candidates: Float64Array,
  held: HeldSongs,
  found: (cover: Cover) => unknown,
): Promise<void> {
  const size = rows.length;
  const [isEarlier, isLater] = [new Uint8Array(size), new Uint8Array(size)];
  const shingles = new ShingleSet();
  for (let pairs = candidates; pairs.length > 0; ) {
    for (const pair of pairs) isEarlier[pair % size] = isLater[Math.floor(pair / size)] = 1;
    const involved = rowsWhere(allRows(size), (song) => isEarlier[song] + isLater[song] > 0);
    let [next, left] = [0, 0];
    await data.scan({ table: songs, columns: COLUMNS, rows: involved.map((song) => rows[song]) }, (record, at) => {
      const song = involved[at];
      const partners: number[] = [];
      for (; next < pairs.length && pairs[next] < (song + 1) * size; next++) {
        const earlier = pairs[next] - song * size;
        if (held.has(earlier)) partners.push(earlier);
        else pairs[left++] = pairs[next];
      }
      const isKept = isEarlier[song] === 1 && !held.isFull();
      if (!isKept && partners.length === 0) return;
      shingles.fill(record.lyrics ?? new Uint8Array());
      const label = labelOf(record);
      if (isKept) held.add(song, shingles.members, label);
      const later = new Credited(label);
      const confirmed: Cover[] = [];
      for (const earlier of partners) {
        const cover = coverOf(held, earlier, shingles, later);
        if (cover) confirmed.push(cover);
      }
      return confirmed.length > 0 && inTurn(confirmed, found);
    });
    pairs = pairs.subarray(0, left);
    held.clear();
    isEarlier.fill(0);
    isLater.fill(0);
  }
}

async function inTurn(confirmed: Cover[], found: (cover: Cover) => unknown): Promise<void> {
  for (const cover of confirmed) await found(cover);
}

function labelOf({ song_id, title, artist, featured_artists, year }: Song): Label {
  return [song_id, year, title ?? "", artist ?? "", featured_artists ?? []];
}

/** A song's credit is read only once its lyrics have been found in another's. */
class Credited {
  private known?: Credit;

  constructor(readonly label: Label) {}

  /** With its guests among the names. */
  get credit(): Credit {
    if (this.known) return this.known;
    const [, , title, artist, guests] = this.label;
    const credit = readCredit(artist, title);
    this.known =
      guests.length === 0 ? credit : { ...credit, names: [...credit.names, ...guests.flatMap(creditedArtists)] };
    return this.known;
  }
}

/** As a lead or as a guest, however the files spell them. A guest's verse on two records is no cover either. */
function shareAnArtist(one: Credit, other: Credit): boolean {
  // "Jeezy" and "Young Jeezy" is too little to link two titles, but enough where the lyrics are the same.
  const isShortFor = ({ words }: Credit, full: Credit): boolean =>
    words.length === 1 && full.parts[0].includes(words[0]);
  return (
    one.names.some((name) => other.names.includes(name)) ||
    isShortFor(one, other) ||
    isShortFor(other, one) ||
    compareCredits(one, other, false) !== undefined
  );
}

function coverOf(held: HeldSongs, earlier: number, shingles: ShingleSet, later: Credited): Cover | undefined {
  const members = held.shinglesOf(earlier);
  const size = Math.min(members.length, shingles.members.length);
  if (size < LEAST_SHINGLES) return undefined;
  const score = shingles.jaccard(members);
  if (score < LEAST_SCORE) return undefined;
  const earlierLabel = held.labelOf(earlier);
  if (shareAnArtist(new Credited(earlierLabel).credit, later.credit)) return undefined;
  const [[earlierId, earlierYear, earlierTitle], [id, year, title]] = [earlierLabel, later.label];
  const mayBeRetitled = size >= RETITLED_SHINGLES.least && size <= RETITLED_SHINGLES.most;
  if (!mayBeRetitled && title && earlierTitle && !isSameTitle(earlierTitle, title, { glued: false })) return undefined;
  const isOlder = year !== null && earlierYear !== null && year < earlierYear;
  return {
    song_id: isOlder ? id : earlierId,
    other_song_id: isOlder ? earlierId : id,
    score: Math.round(score * 1000) / 1000,
  };
}

/** Songs outside the JavaScript heap, each as two lengths, then its shingles and its label as JSON. */
class HeldSongs {
  private readonly cells: CellList;
  /** Where each song's shingles start, or 0. */
  private readonly starts: Uint32Array;

  constructor(
    private readonly memory: Uint32Array,
    songs: number,
  ) {
    this.cells = new CellList(memory);
    this.starts = new Uint32Array(songs);
  }

  isFull(): boolean {
    return this.cells.length > this.memory.length - SPARE_CELLS;
  }

  has(song: number): boolean {
    return this.starts[song] > 0;
  }

  add(song: number, shingles: Uint32Array, label: Label): void {
    const json = JSON.stringify(label);
    this.cells.push(shingles.length);
    this.cells.push(Buffer.byteLength(json));
    this.starts[song] = this.cells.length;
    this.cells.append(shingles);
    this.cells.appendText(json);
  }

  shinglesOf(song: number): Uint32Array {
    const [cells, start] = [this.cells.view(), this.starts[song]];
    return cells.subarray(start, start + cells[start - 2]);
  }

  labelOf(song: number): Label {
    const [cells, start] = [this.cells.view(), this.starts[song]];
    return JSON.parse(
      asBuffer(bytesOf(cells.subarray(start + cells[start - 2]))).toString("utf8", 0, cells[start - 1]),
    );
  }

  clear(): void {
    this.cells.clear();
    this.starts.fill(0);
  }
}
