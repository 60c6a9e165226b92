import { songFeatures } from "../datasets/song-features.ts";
import { count, plural } from "../figures.ts";
import type { LakeData } from "../lake/lake-data.ts";
import { selectSongs } from "./select.ts";
import { NotEnoughData } from "./study.ts";

interface Wanted {
  /** False for a study that also takes songs without words. */
  words?: boolean;
  /** Only songs that are known to be in it count. */
  language?: string;
}

/** The skip of a study that has too few songs. It says which rows did not count, since the table may well have enough. */
export async function tooFewSongs(
  data: LakeData,
  reason: string,
  { words = true, language }: Wanted = {},
): Promise<NotEnoughData> {
  let [wordless, foreign] = [0, 0];
  const { all, distinct } = await selectSongs(data, ["word_count", "language"], (song) => {
    if (words && !song.word_count) wordless++;
    else if (language !== undefined && song.language !== language) foreign++;
    else return true;
    return false;
  });
  const rows = data.count(songFeatures);
  const causes: [number, string][] = [
    [
      rows - all.length - wordless - foreign,
      "with a notice, no words or other text in place of lyrics (is_song is false)",
    ],
    [wordless, "with no words in the lyrics"],
    [foreign, `in a language other than ${language}, or in none that is known`],
    [all.length - distinct.length, "repeating another's artist and title or, without those, its lyrics"],
  ];
  const said = causes.filter(([songs]) => songs > 0).map(([songs, cause]) => `${count(songs)} ${cause}`);
  if (said.length === 0) return new NotEnoughData(reason);
  return new NotEnoughData(`${reason.replace(/\.$/, "")}. Left out of ${plural(rows, "row")}: ${said.join("; ")}.`);
}
