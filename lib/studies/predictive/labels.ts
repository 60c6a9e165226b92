import { songFeatures } from "../../datasets/song-features.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { memberOf, rowsWhere, valuesAt } from "../../ml/learner.ts";
import { quoted } from "../../text/shorten.ts";
import { tooFewSongs } from "../left-out.ts";
import { type SongColumn, selectSongs } from "../select.ts";
import type { LabelledRows } from "./description.ts";

export interface ClassRules {
  /** A class with fewer songs is left out. */
  minSongs: number;
  /** Only so many of the most common classes are kept. */
  maxClasses: number;
  /** One class to tell from all the rest, or "". */
  target: string;
}

export interface LabelledSongs extends LabelledRows {
  /** In all their lyrics. */
  readonly words: number;
  readonly leftOut: { unusable: number; copies: number; ofRareClasses: number };
}

export const CLASS_RULES: ClassRules = { minSongs: 5, maxClasses: 100, target: "" };

const FEWEST_SONGS = 20;
const CLASSES_SHOWN = 8;

/** The distinct songs that have words and a value in a column: of text for classes, of numbers for a quantity. */
export async function labelledSongs(data: LakeData, column: SongColumn, rules = CLASS_RULES): Promise<LabelledSongs> {
  const codes = new Map<string, number>();
  const wordCounts: number[] = [];
  let [hasWords, hasValue] = [false, false];
  const { all, distinct, values } = await selectSongs(data, [column, "word_count"], (song) => {
    const value = song[column];
    hasWords ||= Boolean(song.word_count);
    hasValue ||= value !== null;
    if (value === null || !song.word_count) return false;
    wordCounts.push(song.word_count);
    return typeof value === "string" ? (codes.get(value) ?? codes.set(value, codes.size).size - 1) : Number(value);
  });
  if (all.length === 0) {
    const lacking = hasWords ? `${hasValue ? "both words and " : ""}a ${column}` : "usable lyrics";
    throw await tooFewSongs(data, `no song has ${lacking}`);
  }

  let labels: string[] | undefined;
  if (songFeatures.columns[column].type === "string") {
    const counts = new Uint32Array(codes.size);
    for (const row of distinct) counts[values[row]]++;
    const sizes = [...codes]
      .map(([name, code]): [string, number] => [name, counts[code]])
      .sort(([, a], [, b]) => b - a);
    const chosen = await chooseLabels(sizes, { row: "song", label: column }, rules, (reason) =>
      tooFewSongs(data, reason),
    );
    const classes = [...codes.keys()].map((name) =>
      rules.target ? Number(name === rules.target) : chosen.indexOf(name),
    );
    for (const row of distinct) values[row] = classes[values[row]];
    labels = chosen;
  }
  const positions = labels ? rowsWhere(distinct, (row) => values[row] >= 0) : distinct;
  if (positions.length < FEWEST_SONGS) {
    const rare = distinct.length - positions.length;
    const beside = rare > 0 ? `, beside ${rare} of ${column}s that are too rare` : "";
    const reason = `it needs ${FEWEST_SONGS} songs with a ${column}, and the lake has ${positions.length}${beside}`;
    throw await tooFewSongs(data, reason);
  }
  const isKept = memberOf(positions);
  return {
    total: positions.length,
    positions,
    targets: valuesAt(values, positions),
    labels,
    words: all.reduce((sum, row, index) => sum + (isKept(row) ? wordCounts[index] : 0), 0),
    leftOut: {
      unusable: values.length - all.length,
      copies: all.length - distinct.length,
      ofRareClasses: distinct.length - positions.length,
    },
  };
}

/** `sizes` has the largest class first. `refusal` makes the error for too few rows, and the nouns are for its reason. */
export async function chooseLabels(
  sizes: [string, number][],
  { row, label: column }: { row: string; label: string },
  { minSongs, maxClasses, target }: ClassRules,
  refusal: (reason: string) => Promise<Error>,
): Promise<string[]> {
  const largest = sizes.slice(0, CLASSES_SHOWN).map(([name, size]) => `${size} of ${quoted(name)}`);
  const more = sizes.length > CLASSES_SHOWN ? ` and ${sizes.length - CLASSES_SHOWN} more ${column}s` : "";
  const lacking = (what: string): Promise<Error> =>
    refusal(`it needs ${what}, and the lake has ${largest.join(", ")}${more}`);
  if (target) {
    const [others, own] = [false, true].map((isOwn) =>
      sizes.reduce((sum, [name, size]) => sum + ((name === target) === isOwn ? size : 0), 0),
    );
    if (Math.min(own, others) < minSongs)
      throw await lacking(`${minSongs} ${row}s of ${quoted(target)} and ${minSongs} of other ${column}s`);
    return [`not ${target}`, target];
  }
  const common = sizes.filter(([, size]) => size >= minSongs).map(([name]) => name);
  if (common.length < 2) throw await lacking(`two ${column}s of ${minSongs} ${row}s or more`);
  return common.slice(0, maxClasses).sort();
}
