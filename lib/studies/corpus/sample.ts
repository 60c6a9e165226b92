import { songs } from "../../datasets/songs.ts";
import type { Random } from "../../ml/random.ts";
import { readRowGroups } from "../../parquet/reader.ts";
import { wordsOf } from "../../text/words.ts";
import type { LakeData } from "../study.ts";
import type { Selection } from "./selection.ts";

/** A huge lake is sampled from this many evenly spaced stretches, so that most of its lyrics are never read. */
const STRETCHES = 32;
/** A stretch gives one of this many songs. */
const THINNING = 16;
const MOST_WORDS_A_SONG = 2000;

export interface Sample {
  /** Every word of the sample. */
  words: string[];
  /** Each song's words in order, as places in `words`. */
  texts: Uint32Array[];
}

/** Reads the lyrics of at most `size` different songs. */
export async function sampleSongs(data: LakeData, selection: Selection, size: number, random: Random): Promise<Sample> {
  const rows = drawRows(selection.originals, size, random);
  const places = new Map<string, number>();
  const placeOf = (word: string): number => places.get(word) ?? places.set(word, places.size).size - 1;
  const texts: Uint32Array[] = [];
  for (const [index, part] of (await data.parts(songs)).entries()) {
    const [start, end] = selection.partStarts.slice(index, index + 2);
    const inPart = rows.filter((row) => row >= start && row < end).map((row) => row - start);
    if (inPart.length === 0) continue;
    const within = (first: number, after: number): Uint32Array => inPart.filter((row) => row >= first && row < after);
    const groups = readRowGroups(await part.open(), songs.columns, ["lyrics"], {
      wanted: (a, b) => within(a, b).length > 0,
    });
    for await (const { firstRow, batch } of groups) {
      for (const row of within(firstRow, firstRow + batch.lyrics.length)) {
        const words = wordsOf(batch.lyrics[row - firstRow] ?? "");
        texts.push(new Uint32Array(words.slice(0, MOST_WORDS_A_SONG).map(placeOf)));
      }
    }
  }
  return { words: [...places.keys()], texts };
}

function drawRows(rows: Uint32Array, size: number, random: Random): Uint32Array {
  const spacing = rows.length / STRETCHES;
  const stretch = (size * THINNING) / STRETCHES;
  const pool = stretch >= spacing ? rows.slice() : rows.filter((_, index) => index % spacing < stretch);
  return random.shuffle(pool).slice(0, size).sort();
}
