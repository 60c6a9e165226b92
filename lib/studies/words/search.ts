import pLimit from "p-limit";
import { asBuffer } from "../../bytes.ts";
import { highest } from "../../ml/search/highest.ts";
import { column } from "../../parquet/columns.ts";
import { readRowGroups } from "../../parquet/reader.ts";
import type { Corpus, IndexedSongs, PlacedPart } from "./corpus.ts";
import type { Phrase } from "./phrase.ts";
import type { Selection } from "./selection.ts";

export interface Match {
  song_id: string;
  title: string | null;
  artist: string | null;
  year: number | null;
  line: string;
}

interface Hit {
  score: number;
  part: PlacedPart;
  /** In the part. */
  row: number;
}

/** Text is read as bytes, since only one row of a group is decoded. */
const TEXT = column("text", "");
const COLUMNS = { song_id: TEXT, title: TEXT, artist: TEXT, year: column("int", ""), lyrics: TEXT };
const SHOWN = ["song_id", "title", "artist", "year", "lyrics"] as const;
/** A score is ordered by the title, then by the matches, then by the views, and is exact in a double. */
const PER_MATCH = 2 ** 32;
const PER_TITLE = 2 ** 20 * PER_MATCH;
const PARTS_AT_ONCE = 4;

export async function searchSongs(
  corpus: Corpus,
  phrase: Phrase,
  { top, selection }: { top: number; selection?: Selection },
): Promise<{ total: number; songs: Match[] }> {
  let total = 0;
  let best: Hit[] = [];
  await corpus.forEach(async (songs) => {
    const scores = await scoresOf(songs, phrase, await selection?.maskOf(songs));
    for (let row = 0; row < scores.length; row++) total += Number(scores[row] > 0);
    for (const part of songs.parts) {
      const own = scores.subarray(part.firstRow, part.firstRow + part.rows);
      for (const row of highest(own, top, 0)) best.push({ score: own[row], part, row });
    }
    best = best.sort((a, b) => b.score - a.score || a.part.order - b.part.order || a.row - b.row).slice(0, top);
  });
  return { total, songs: await describe(best, phrase) };
}

/** Above 0 for the rows that match, and empty if none does. */
async function scoresOf({ segment }: IndexedSongs, phrase: Phrase, mask?: Uint8Array): Promise<Float64Array> {
  const matches = await segment.matches(phrase.field, phrase.words);
  if (!matches) return new Float64Array();
  const [inTitle, views] = await Promise.all([segment.matches("titles", phrase.words), segment.views()]);
  const scores = new Float64Array(matches.length);
  for (let row = 0; row < scores.length; row++) {
    if (matches[row] === 0 || mask?.[row] === 0) continue;
    scores[row] = (inTitle?.[row] ? PER_TITLE : 0) + matches[row] * PER_MATCH + views[row];
  }
  return scores;
}

async function describe(hits: readonly Hit[], phrase: Phrase): Promise<Match[]> {
  const byPart = new Map<PlacedPart, { row: number; rank: number }[]>();
  for (const [rank, { part, row }] of hits.entries()) {
    if (!byPart.has(part)) byPart.set(part, []);
    byPart.get(part)?.push({ row, rank });
  }
  const matches = new Array<Match>(hits.length);
  await pLimit(PARTS_AT_ONCE).map(byPart, async ([part, rows]) => {
    const within = (first: number, end: number): typeof rows => rows.filter(({ row }) => row >= first && row < end);
    const wanted = (first: number, end: number): boolean => within(first, end).length > 0;
    for await (const { firstRow, batch } of readRowGroups(await part.open(), COLUMNS, SHOWN, {
      wanted,
      transient: true,
    })) {
      for (const { row, rank } of within(firstRow, firstRow + batch.lyrics.length)) {
        const at = row - firstRow;
        matches[rank] = {
          song_id: textOf(batch.song_id[at]) ?? "",
          title: textOf(batch.title[at]),
          artist: textOf(batch.artist[at]),
          year: batch.year[at],
          line: phrase.lineIn(textOf(batch.lyrics[at]) ?? ""),
        };
      }
    }
  });
  return matches;
}

function textOf(bytes: Uint8Array | null): string | null {
  return bytes && asBuffer(bytes).toString();
}
