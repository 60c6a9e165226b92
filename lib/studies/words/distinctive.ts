import { logOddsScore } from "../../ml/proportions.ts";
import { highest } from "../../ml/search/highest.ts";
import { TextFinder } from "../../ml/search/positions.ts";
import { Vocabulary } from "../../ml/search/vocabulary.ts";
import type { Corpus, IndexedSongs } from "./corpus.ts";
import type { Selection } from "./selection.ts";

export interface DistinctiveWord {
  word: string;
  score: number;
  songs: number;
}

/** Which side a row is on. */
const [NEITHER, CHOSEN, OTHER] = [0, 1, 2];
/** A segment's positions are read whole. */
const SEGMENTS_AT_ONCE = 2;

/** The words that more of the chosen songs have than of the others, strongest first, and how many the others are. */
export async function distinctiveWords(
  corpus: Corpus,
  chosen: Selection,
  { against, top }: { against?: Selection; top: number },
): Promise<{ words: DistinctiveWord[]; others: number }> {
  const vocabulary = new Vocabulary();
  const inChosen: number[] = [];
  const inOthers: number[] = [];
  let others = 0;
  await corpus.forEach(async (songs) => {
    const { segment } = songs;
    const sides = await sidesOf(songs, chosen, against);
    for (const side of sides) others += Number(side === OTHER);
    if (!segment.has("words") || sides.every((side) => side === NEITHER)) return;
    const finder = new TextFinder(await segment.startsOf("words"));
    const entries = await (await segment.wordFile("words")).read();
    const counts = new Int32Array(OTHER + 1);
    while (entries.next()) {
      finder.countByClass(entries, sides, counts.fill(0));
      if (counts[CHOSEN] + counts[OTHER] === 0) continue;
      const word = entries.numberIn(vocabulary);
      inChosen[word] = (inChosen[word] ?? 0) + counts[CHOSEN];
      inOthers[word] = (inOthers[word] ?? 0) + counts[OTHER];
    }
  }, SEGMENTS_AT_ONCE);

  // One song is no habit, unless it is the only one.
  const least = Math.min(2, chosen.size);
  const scores = Float64Array.from(inChosen, (songs, word) =>
    songs >= least && songs * others > inOthers[word] * chosen.size
      ? logOddsScore({ songs, of: chosen.size }, { songs: inOthers[word], of: others })
      : 0,
  );
  // Words are numbered as they were met, so ties at the end of the list are settled by their spelling.
  const lowest = scores[highest(scores, top, 0).at(-1) ?? -1];
  const words: DistinctiveWord[] = [];
  for (let word = 0; word < scores.length; word++) {
    const score = scores[word];
    if (score >= lowest) words.push({ word: vocabulary.bytesOf(word).toString(), score, songs: inChosen[word] });
  }
  return { words: words.sort((a, b) => b.score - a.score || (a.word < b.word ? -1 : 1)).slice(0, top), others };
}

async function sidesOf(songs: IndexedSongs, chosen: Selection, against?: Selection): Promise<Uint8Array> {
  const isOther = await (against ? against.maskOf(songs) : songs.segment.groupOfRow());
  return (await chosen.maskOf(songs)).map((isChosen, row) => (isChosen ? CHOSEN : isOther[row] ? OTHER : NEITHER));
}
