import type { DistinctiveOptions } from "../../api/types.ts";
import { count } from "../../figures.ts";
import { alignColumns } from "../formats/table.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

const BY_CHANCE = 3;

export async function distinctive({ lake, json }: Session, { where, against, top }: DistinctiveOptions): Promise<void> {
  const words = await lake.distinctive({ where, against, top, onProgress });
  if (json) return printJson(words);
  if (words.length === 0) return print("No word is more common in these songs than in the others.");
  const rows = words.map(({ word, score, songs }) => [word, score.toFixed(1), count(songs)]);
  print(alignColumns(["word", "score", "songs"], rows));
  if (words.some(({ score }) => score < BY_CHANCE))
    print(`\nAmong thousands of words, chance alone gives scores of up to about ${BY_CHANCE}.`);
}
