import { songFeatures } from "../datasets/song-features.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { firstRowsWithKey } from "../ml/evaluation/groups.ts";
import { allRows, type Rows, rowsWhere } from "../ml/learner.ts";
import type { Row } from "../parquet/columns.ts";

type SongColumns = typeof songFeatures.columns;
export type SongColumn = keyof SongColumns;

/** Rows of `songs` and `song_features`. */
export interface SelectedSongs {
  readonly all: Rows;
  /** The first copy of each song. A later one counts for nothing in a model. */
  readonly distinct: Rows;
  /** By row number: what `choose` gave. */
  readonly values: Float64Array;
  /** By row number: what copies of a song have in common, or NaN for a row that is left out. */
  readonly keys: Float64Array;
}

/** The songs for which `choose` gives a number, or true. Rows that are not songs are always left out. */
export async function selectSongs<Name extends SongColumn>(
  data: LakeData,
  columns: readonly Name[],
  choose: (song: Row<Pick<SongColumns, Name>>) => number | boolean,
): Promise<SelectedSongs> {
  const keys = new Float64Array(data.count(songFeatures)).fill(Number.NaN);
  const values = new Float64Array(keys.length).fill(Number.NaN);
  await data.scan({ table: songFeatures, columns: [...columns, "is_song", "song_key"] }, (song, row) => {
    const chosen = song.is_song !== false && choose(song);
    if (chosen === false) return;
    values[row] = Number(chosen);
    keys[row] = Number(song.song_key);
  });
  const all = rowsWhere(allRows(keys.length), (row) => !Number.isNaN(values[row]));
  const firsts = firstRowsWithKey(keys, all);
  return { all, distinct: rowsWhere(all, (row) => firsts[row] === row), values, keys };
}

/** The songs that have words. With a language, only those that are known to be in it. */
export function songsWithWords(data: LakeData, language?: string): Promise<SelectedSongs> {
  return selectSongs(
    data,
    ["language", "word_count"],
    (song) => Boolean(song.word_count) && (language === undefined || song.language === language),
  );
}
