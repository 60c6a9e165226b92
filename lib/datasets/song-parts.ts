import { InputError } from "../errors.ts";
import type { FileRecord } from "../formats/records.ts";
import { quoted } from "../text/shorten.ts";
import { trimText } from "../text/trim.ts";
import type { FileSample } from "./dataset.ts";
import { plainName } from "./header/names.ts";

/** What one row of a file of lyrics holds. */
export type RowUnit = "song" | "line";

/** How a file that has a row per line or per section is put together again. Numbers are positions of columns. */
export interface SongParts {
  lyrics: number;
  /** Neighbouring rows that agree in these are of one song. */
  key: number[];
  /** Only a song's first row has the first of `key`, as merged cells are saved. A row without it goes on with the song. */
  isNamedOnce?: boolean;
  /** A column that counts a song's parts. Where it starts again, so does a song. */
  numbering?: number;
  /** The columns that differ from part to part. A song has each as a list. */
  varying: number[];
  separator: "\n" | "\n\n";
}

/** A record that outlasts its batch. */
export interface SongPart {
  offset: number;
  names: readonly string[];
  cells: string[];
}

const NUMBERING_NAME =
  /^(?:lyrics?|song)?(?:line|verse|stanza|section|sentence|paragraph|part)(?:n|no|nr|num|number|id|idx|index|order)?$/;
const SECTION_NAME =
  /^\[.*\]$|^(?:(?:pre|post)[- ]?)?(?:intro|verse|chorus|bridge|outro|hook|refrain|interlude|break(?:down)?)\b/i;
const ALBUM_NAME = /^album(?:name|title)?$/;
/** The share of the cases in which a rule must hold. */
const MOSTLY = 0.8;
/** Where no column numbers or names the parts, it takes this many songs of this many short rows each. */
const FEWEST_SONGS = 3;
const FEWEST_PARTS = 4;
const LONGEST_USUAL_PART = 400;
const MOST_SONG_CHARACTERS = 16 * 1024 * 1024;

/** Tells from a file's first rows whether each is only a part of a song, unless `unit` settles it. */
export function findSongParts(
  { header, rows, positions }: FileSample,
  unit: RowUnit | undefined,
): SongParts | undefined {
  const [lyrics, name] = [positions.get("lyrics"), positions.get("title") ?? positions.get("source_id")];
  if (unit === "song") return undefined;
  if (lyrics === undefined || name === undefined) {
    if (unit) throw new InputError("--row-per line needs lyrics, and a title or an id that tells the songs apart.");
    return undefined;
  }
  const named = (pattern: RegExp): number[] => [...header.keys()].filter((at) => pattern.test(plainName(header[at])));
  const key = [name, positions.get("artist"), ...named(ALBUM_NAME)].filter((at) => at !== undefined);
  const afterNames = rows.filter((_, at) => at > 0 && rows[at - 1][name] !== "");
  const isNamedOnce = mostly(afterNames, (row) => row[name] === "");
  const keys: string[] = [];
  for (const [at, row] of rows.entries()) {
    keys.push(isNamedOnce && at > 0 && row[name] === "" ? keys[at - 1] : JSON.stringify(key.map((cell) => row[cell])));
  }
  const byKey = new Map<string, string[][]>();
  for (const [at, row] of rows.entries()) {
    const song = byKey.get(keys[at]) ?? [];
    song.push(row);
    byKey.set(keys[at], song);
  }
  const songs = [...byKey.values()];
  const several = songs.filter((song) => song.length > 1);
  const varies = (at: number) => (song: string[][]) =>
    song.some((row) => row[at] !== song[0][at] && (row[at] !== "" || !isNamedOnce));
  const numberings = named(NUMBERING_NAME).filter(
    (at) => mostly(rows, (row) => /^\d+(?:\.0)?$/.test(row[at])) && mostly(several, varies(at)),
  );
  const sections = [...header.keys()].filter(
    (at) => at !== lyrics && !key.includes(at) && mostly(rows, (row) => SECTION_NAME.test(row[at])),
  );

  if (!unit) {
    const isMarked = numberings.length + sections.length > 0;
    const isShort = mostly(rows, (row) => row[lyrics].length <= LONGEST_USUAL_PART);
    const isRepetitive = songs.length >= FEWEST_SONGS && rows.length >= FEWEST_PARTS * songs.length && isShort;
    if (!mostly(several, varies(lyrics)) || !(isMarked || isRepetitive)) return undefined;
    const neighbours = keys.filter((own, at) => own === keys[at - 1]).length;
    if (neighbours < MOSTLY * (rows.length - songs.length)) {
      if (!isMarked) return undefined;
      throw new InputError(
        `it has a row per line or section (${quoted(header[numberings[0] ?? sections[0]])}), and a song's rows do not follow one another.\n` +
          `Sort it by ${quoted(header[name])}, or add --row-per song if each row is a whole song.`,
      );
    }
  }
  const rises = (at: number): boolean =>
    mostly(several, (song) => song.every((row, index) => index === 0 || Number(row[at]) > Number(song[index - 1][at])));
  const others = [...header.keys()].filter((at) => at !== lyrics && !key.includes(at));
  return {
    lyrics,
    key,
    isNamedOnce,
    numbering: numberings.find(rises),
    varying: others.filter((at) => sections.includes(at) || mostly(several, varies(at))),
    separator: rows.some((row) => row[lyrics].includes("\n")) ? "\n\n" : "\n",
  };
}

export function partOf(record: FileRecord): SongPart {
  const { offset, names } = record;
  return { offset, names, cells: names.map((_, cell) => trimText(record.text(cell))) };
}

/** Gathers neighbouring parts into the record of a song. */
export class SongJoiner {
  /** How many parts went into the songs that it has given. */
  joined = 0;
  private previous: SongPart | undefined;
  private open: SongPart[] | undefined;
  private characters = 0;

  /** A range that is not the file's first may start inside a song, and leaves its first song to the range before. */
  constructor(
    private readonly parts: SongParts,
    private readonly isAtFileStart: boolean,
    private readonly mapped: readonly number[],
  ) {}

  get hasOpenSong(): boolean {
    return this.open !== undefined;
  }

  /** Gives the song that this part ends, if any. Unless `mayStart`, the part starts no song of its own. */
  add(part: SongPart, mayStart: boolean): FileRecord | undefined {
    const { previous } = this;
    this.previous = part;
    if (previous ? this.startsSong(part, previous) : this.isAtFileStart) {
      const ended = this.end();
      if (mayStart) this.open = [];
      this.append(part);
      return ended;
    }
    this.append(part);
    return undefined;
  }

  /** The open song. A mapped column has its first filled cell, and another column a list of its cells if they differ. */
  end(): FileRecord | undefined {
    const { open: song, parts, mapped } = this;
    this.open = undefined;
    this.characters = 0;
    if (!song) return undefined;
    this.joined += song.length;
    const { names } = song[song.length - 1];
    const cells = names.map((_, at) => {
      const all = song.map(({ cells }) => cells[at] ?? "");
      const filled = all.filter((cell) => cell !== "");
      if (at === parts.lyrics) return all.join(parts.separator);
      const isSingle =
        mapped.includes(at) || (!parts.varying.includes(at) && filled.every((cell) => cell === filled[0]));
      return isSingle || filled.length === 0 ? (filled[0] ?? "") : JSON.stringify(all);
    });
    return recordOf({ offset: song[0].offset, names, cells });
  }

  private startsSong({ cells }: SongPart, { cells: before }: SongPart): boolean {
    const { key, isNamedOnce, numbering } = this.parts;
    if (isNamedOnce ? cells[key[0]] !== "" : key.some((at) => cells[at] !== before[at])) return true;
    return numbering !== undefined && cells[numbering] !== "" && Number(cells[numbering]) < Number(before[numbering]);
  }

  private append(part: SongPart): void {
    if (!this.open) return;
    this.open.push(part);
    for (const cell of part.cells) this.characters += cell.length;
    if (this.characters > MOST_SONG_CHARACTERS) {
      throw new InputError(
        `the rows from offset ${this.open[0].offset} on would make one song of over ${MOST_SONG_CHARACTERS / 2 ** 20} MiB. ` +
          "If each row is a whole song, add --row-per song.",
      );
    }
  }
}

function recordOf({ offset, names, cells }: SongPart): FileRecord {
  const bytes = (cell: number): Buffer => Buffer.from(cells[cell] ?? "");
  return {
    offset,
    names,
    count: cells.length,
    lacks: (cell) => !cells[cell],
    text: (cell) => cells[cell] ?? "",
    bytes,
    lookUp(cell, cache) {
      const own = bytes(cell);
      return cache.get(own, 0, own.length);
    },
  };
}

/** False where there are no items. */
function mostly<Item>(items: readonly Item[], holds: (item: Item) => boolean): boolean {
  return items.length > 0 && items.filter(holds).length >= MOSTLY * items.length;
}
