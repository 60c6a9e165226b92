import { songFeatures } from "../datasets/song-features.ts";
import { tracks } from "../datasets/tracks.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { firstRowsWithKey } from "../ml/evaluation/groups.ts";
import { allRows, type Rows, rowsWhere } from "../ml/learner.ts";
import type { Row } from "../parquet/columns.ts";
import { foldName } from "../text/names.ts";

type SongColumns = typeof songFeatures.columns;
export type SongColumn = keyof SongColumns;

const LIVE = /- Live|Live Version/;

/** Rows of `songs` and `song_features`. */
export interface SelectedSongs {
  readonly all: Rows;
  /** The first copy of each song. A later one counts for nothing in a model. */
  readonly distinct: Rows;
  /** By row number: what `choose` gave. */
  readonly values: Float64Array;
}

/** The songs for which `choose` gives a number, or true. Rows that are not songs are always left out. */
export async function selectSongs<Name extends SongColumn>(
  data: LakeData,
  columns: readonly Name[],
  choose: (song: Row<Pick<SongColumns, Name>>) => number | boolean,
): Promise<SelectedSongs> {
  const keys = new Float64Array(data.count(songFeatures));
  const values = new Float64Array(keys.length).fill(Number.NaN);
  await data.scan({ table: songFeatures, columns: [...columns, "is_song", "song_key"] }, (song, row) => {
    const chosen = song.is_song !== false && choose(song);
    if (chosen === false) return;
    values[row] = Number(chosen);
    keys[row] = Number(song.song_key);
  });
  const all = rowsWhere(allRows(keys.length), (row) => !Number.isNaN(values[row]));
  const firsts = firstRowsWithKey(keys, all);
  return { all, distinct: rowsWhere(all, (row) => firsts[row] === row), values };
}

/** The songs that have words. With a language, leaves out those that are known to be in another. */
export function songsWithWords(data: LakeData, language?: string): Promise<SelectedSongs> {
  return selectSongs(
    data,
    ["language", "word_count"],
    (song) => Boolean(song.word_count) && (language === undefined || (song.language ?? language) === language),
  );
}

/**
 * The tracks of the named artists, or else of those who lead a source, or else of everyone: the first of each title,
 * without live versions. The analyses select by the same rule in SQL.
 */
export async function selectTracks(
  data: LakeData,
  named: readonly string[],
): Promise<{ positions: Rows; artists: readonly string[] }> {
  const artists = named.length > 0 ? named : await leadingArtists(data);
  // People type a name loosely; a name found in the data is taken exactly.
  const keyOf = named.length > 0 ? foldName : String;
  const wanted = new Set(artists.map((artist) => keyOf(artist)));
  const firsts = new Map<string, number>();
  await data.scan({ table: tracks, columns: ["title", "artist"] }, ({ title, artist }, row) => {
    const isWanted = wanted.size === 0 || (artist !== null && wanted.has(keyOf(artist)));
    if (isWanted && title !== null && !firsts.has(title) && !LIVE.test(title)) firsts.set(title, row);
  });
  return { positions: Uint32Array.from(firsts.values()), artists };
}

/** Those who are the first artist on more than half the tracks of a source. */
async function leadingArtists(data: LakeData): Promise<string[]> {
  const tallies = new Map<string | null, Map<string | null, number>>();
  await data.scan({ table: tracks, columns: ["source", "artist"] }, ({ source, artist }) => {
    const tally = tallies.get(source) ?? new Map<string | null, number>();
    tallies.set(source, tally.set(artist, (tally.get(artist) ?? 0) + 1));
  });
  const leaders = [...tallies.values()].flatMap((tally) => {
    const total = [...tally.values()].reduce((sum, count) => sum + count, 0);
    return [...tally].flatMap(([name, count]) => (name !== null && 2 * count > total ? [name] : []));
  });
  return [...new Set(leaders)];
}
