import { plays } from "../../datasets/plays.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { Fingerprint } from "../../text/fingerprint.ts";
import { HashNumbers, NONE } from "./compact.ts";

interface Play {
  row: number;
  source: number;
  second: number;
  /** In seconds. NaN where the history does not say. */
  length: number;
}

const SLACK_SECONDS = 90;

/** How often each work was played. A play that several exports have counts once, by the rule of distinct-plays.sql. */
export async function playCounts(
  data: LakeData,
  workOfRow: (row: number) => number,
  works: number,
): Promise<Int32Array> {
  const rows = data.count(plays);
  const [times, lengths] = [new Float64Array(rows), new Float64Array(rows)];
  const [tracks, sources] = [new Int32Array(rows), new Int32Array(rows)];
  const [fingerprint, names] = [new Fingerprint(), new HashNumbers()];
  const sourceNumbers = new Map(data.sources.map(({ name }, number) => [name, number]));
  await data.scan({ table: plays, columns: ["source", "played_at", "title", "artist", "ms_played"] }, (play, row) => {
    for (const name of [play.title, play.artist]) fingerprint.addQuickly(name?.toLowerCase() ?? "");
    tracks[row] = names.add(fingerprint.finish());
    sources[row] = sourceNumbers.get(play.source ?? "") ?? NONE;
    times[row] = play.played_at ?? 0;
    lengths[row] = play.ms_played ?? Number.NaN;
  });
  const order = new Uint32Array(rows).map((_, row) => row);
  order.sort((a, b) => tracks[a] - tracks[b] || times[a] - times[b] || a - b);
  const counts = new Int32Array(works);
  let ofTrack: Play[] = [];
  for (const [at, row] of order.entries()) {
    const [second, length] = [times[row], lengths[row]].map((ms) => Math.floor(ms / 1000));
    ofTrack.push({ row, source: sources[row], second, length });
    if (tracks[order[at + 1]] === tracks[row]) continue;
    for (const play of distinctPlays(ofTrack)) if (workOfRow(play.row) !== NONE) counts[workOfRow(play.row)]++;
    ofTrack = [];
  }
  return counts;
}

/** Of the plays of one track, in the order of time. */
function distinctPlays(all: Play[]): Play[] {
  const inMinute = new Map<string, number>();
  const kept = new Map<string, Play>();
  for (const play of all) {
    const minute = Math.floor(play.second / 60);
    const place = (inMinute.get(`${minute} ${play.source}`) ?? 0) + 1;
    inMinute.set(`${minute} ${play.source}`, place);
    const copy = kept.get(`${minute} ${place}`);
    if (!copy || isTimed(play) || !isTimed(copy)) kept.set(`${minute} ${place}`, play);
  }
  // A play without a length is also a copy if it falls within one that has a length.
  const startOf = (play: Play): number => play.second - (isTimed(play) ? play.length + SLACK_SECONDS : 0);
  const distinct = new Set(kept.values());
  let coveredUntil = Number.NEGATIVE_INFINITY;
  for (const play of all.toSorted((a, b) => startOf(a) - startOf(b) || Number(isTimed(b)) - Number(isTimed(a)))) {
    if (isTimed(play)) coveredUntil = Math.max(coveredUntil, play.second + SLACK_SECONDS);
    else if (play.second <= coveredUntil) distinct.delete(play);
  }
  return [...distinct];
}

function isTimed({ length }: Play): boolean {
  return !Number.isNaN(length);
}
