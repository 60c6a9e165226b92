import { bytesOf } from "../../bytes.ts";
import { songs } from "../../datasets/songs.ts";
import { CellList } from "../../ml/search/cell-list.ts";
import { PositionsBuilder } from "../../ml/search/positions.ts";
import { joinSections } from "../../ml/search/sections.ts";
import { column } from "../../parquet/columns.ts";
import { readBatches } from "../../parquet/reader.ts";
import { spacedOut } from "../../text/unspaced.ts";
import { transientWordsOf } from "../../text/words.ts";
import type { SongPart } from "./parts.ts";
import type { Field, Group } from "./segment.ts";

const COLUMNS = { ...songs.columns, title: column("text", "As bytes, which are not decoded.") };
const READ = ["byte_offset", "title", "genre", "year", "views", "language", "lyrics", "is_song"] as const;
const MOST_VIEWS = 2 ** 32 - 1;
/** Compressed lyrics rarely hold more words than this. */
const WORDS_PER_BYTE = 0.5;

/** Indexes some parts, as `Segment` reads them. It also returns how many rows each has. */
export async function writeSegment(
  parts: readonly SongPart[],
  signal?: AbortSignal,
): Promise<{ bytes: Uint8Array; rows: number[] }> {
  const fields: Record<Field, PositionsBuilder> = {
    words: new PositionsBuilder(Math.ceil(WORDS_PER_BYTE * parts.reduce((sum, { size }) => sum + size, 0))),
    letters: new PositionsBuilder(),
    titles: new PositionsBuilder(),
  };
  const groups = new Groups();
  const views = new CellList();
  const offsets: number[] = [];
  const rows: number[] = [];
  for (const { source, open } of parts) {
    const before = offsets.length;
    for await (const batch of readBatches(await open(), COLUMNS, READ, { transient: true })) {
      signal?.throwIfAborted();
      for (let row = 0; row < batch.lyrics.length; row++) {
        const isSong = batch.is_song[row] === true;
        addSong(fields, isSong ? batch.lyrics[row] : null, isSong ? batch.title[row] : null);
        if (isSong) groups.add(source, batch.year[row], batch.genre[row], batch.language[row]);
        else groups.ofRow.push(0);
        views.push(Math.min(MOST_VIEWS, Number(batch.views[row] ?? 0)));
        offsets.push(Number(batch.byte_offset[row]));
      }
    }
    rows.push(offsets.length - before);
  }
  const filled = Object.entries(fields).filter(([, builder]) => !builder.isEmpty);
  const bytes = joinSections({
    ...Object.fromEntries(filled.map(([field, builder]) => [field, builder.positions()])),
    ...Object.fromEntries(filled.map(([field, builder]) => [`${field}.starts`, bytesOf(builder.starts)])),
    groups: Buffer.from(JSON.stringify(groups.list)),
    groupOfRow: bytesOf(groups.ofRow.view()),
    views: bytesOf(views.view()),
    offsets: bytesOf(Float64Array.from(offsets)),
    counts: fields.words.countsByGroup(groups.rows),
  });
  return { bytes, rows };
}

function addSong(fields: Record<Field, PositionsBuilder>, lyrics: Uint8Array | null, title: Uint8Array | null): void {
  const letters = lyrics && spacedOut(lyrics);
  fields.words.add(lyrics ? transientWordsOf(lyrics) : undefined);
  fields.letters.add(letters ? transientWordsOf(letters) : undefined);
  fields.titles.add(title ? transientWordsOf(spacedOut(title) ?? title) : undefined);
}

/** Sorts songs into groups, which are numbered from 1. */
class Groups {
  readonly list: Group[] = [["", null, null, null, 0]];
  readonly rows: number[][] = [[]];
  readonly ofRow = new CellList();
  private readonly numbers = new Map<string, number>();

  add(source: string, year: number | null, genre: string | null, language: string | null): void {
    const key = JSON.stringify([source, year, genre, language]);
    let group = this.numbers.get(key);
    if (group === undefined) {
      group = this.list.push([source, year, genre, language, 0]) - 1;
      this.rows.push([]);
      this.numbers.set(key, group);
    }
    this.list[group][4] = this.rows[group].push(this.ofRow.length);
    this.ofRow.push(group);
  }
}
