import { tracks } from "../datasets/tracks.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { firstRowsWithKey } from "../ml/evaluation/groups.ts";
import { allRows, type Rows, rowsWhere } from "../ml/learner.ts";
import { Fingerprint } from "../text/fingerprint.ts";
import { foldName } from "../text/names.ts";
import { AUDIO, hasAudioFeatures } from "./predictive/tracks.ts";

export const SELECTIONS = ["recordings", "original"] as const;

export interface SelectedTracks {
  readonly positions: Rows;
  /** Those who were named, or else those who lead a discography. */
  readonly artists: readonly string[];
  /** Whether some file gave the tracks of all its artists. */
  readonly hasEveryone: boolean;
}

const LIVE = /- Live|Live Version/;
/** Simpler than `guestsInTitle`, since SQL must find the same. It only keeps rows apart, and never joins them. */
const GUESTS = /(?:[([]with|[ ([](?:feat|ft|featuring))[. ]+([^)\]]*)/;
const COLUMNS = ["source", "title", "artist", "track_id", "match_key", "popularity", ...AUDIO] as const;

/**
 * One track for each recording, without live versions. A discography, a file in which one artist leads more than half of the
 * tracks, gives only the tracks of such artists, and any other file everyone's. `selected-tracks.sql` is the same rule.
 *
 * In the `original` selection a discography narrows the whole lake, and a title counts once whoever sings it.
 */
export async function selectTracks(
  data: LakeData,
  { named, selection }: { named: readonly string[]; selection: (typeof SELECTIONS)[number] },
): Promise<SelectedTracks> {
  const isOriginal = selection === "original";
  const leaders = await leadersBySource(data);
  const artists = named.length > 0 ? named : [...new Set(leaders.values())].filter((name) => name !== null);
  // People type a name loosely; a name found in the data is taken exactly.
  const keyOf = named.length > 0 ? foldName : String;
  const wanted = new Set(artists.map((artist) => keyOf(artist)));
  const givesEveryone = (source: string | null): boolean =>
    isOriginal || named.length > 0 ? wanted.size === 0 : leaders.get(source) === null;

  const count = data.count(tracks);
  const [names, songs] = [new Float64Array(count), new Float64Array(count).fill(Number.NaN)];
  const gaps = new Int8Array(count).fill(-1);
  const fingerprint = new Fingerprint();
  await data.scan({ table: tracks, columns: COLUMNS }, (track, row) => {
    const { source, title, artist, track_id, match_key, popularity } = track;
    const isWanted = givesEveryone(source) || (artist !== null && wanted.has(keyOf(artist)));
    if (!isWanted || title === null || LIVE.test(title)) return;
    // Rows without an artist, and those loaded before there was a match_key, have only their names to go by.
    names[row] = Number(
      fingerprint
        .add(title)
        .add(isOriginal ? "" : (artist ?? track_id ?? ""))
        .finish64(),
    );
    // A title that names other guests is another recording of the song, as a remix is.
    if (!isOriginal && match_key !== null)
      songs[row] = Number(
        fingerprint
          .add(match_key)
          .add(GUESTS.exec(title.toLowerCase())?.[1] ?? "")
          .finish64(),
      );
    // A copy that lacks audio features or a popularity must not push out one that has them.
    gaps[row] = isOriginal ? 0 : 2 * Number(!hasAudioFeatures(track)) + Number(popularity === null);
  });
  const candidates = rowsWhere(allRows(count), (row) => gaps[row] >= 0).sort((a, b) => gaps[a] - gaps[b] || a - b);
  const positions = firstOfEach(songs, firstOfEach(names, candidates)).sort();
  return { positions, artists, hasEveryone: [...leaders.keys()].some(givesEveryone) };
}

function firstOfEach(keys: Float64Array, rows: Rows): Rows {
  const firsts = firstRowsWithKey(keys, rows);
  return rowsWhere(rows, (row) => firsts[row] === row);
}

/** For each source, the first artist of more than half of its tracks, or null. */
async function leadersBySource(data: LakeData): Promise<Map<string | null, string | null>> {
  const tallies = new Map<string | null, Map<string | null, number>>();
  await data.scan({ table: tracks, columns: ["source", "artist"] }, ({ source, artist }) => {
    const tally = tallies.get(source) ?? new Map<string | null, number>();
    tallies.set(source, tally.set(artist, (tally.get(artist) ?? 0) + 1));
  });
  return new Map(
    Array.from(tallies, ([source, tally]) => {
      const total = [...tally.values()].reduce((sum, count) => sum + count, 0);
      return [source, [...tally].find(([, count]) => 2 * count > total)?.[0] ?? null];
    }),
  );
}
