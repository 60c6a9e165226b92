import { songs } from "../../datasets/songs.ts";
import { tracks } from "../../datasets/tracks.ts";
import { listed } from "../../figures.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import type { OwnDefinition } from "../../lake/model-pointers.ts";
import { ORIGIN_COLUMNS, type Table } from "../../lake/table.ts";
import type { Rows } from "../../ml/learner.ts";
import { wordsOf } from "../../text/words.ts";
import { SOUND } from "../predictive/tracks.ts";
import { type Cell, type ColumnReader, hasDecimalComma, numberIn } from "./cells.ts";
import { isOwnTable, shortName } from "./definition.ts";
import { NUMERIC_SHARE } from "./label.ts";
import type { Plan, Role } from "./plan.ts";

/** A text of so many words, on average, is read as lyrics are. */
const WORDS_OF_A_LONG_TEXT = 20;
/** Where more than this share of the cells is unlike any other, only their words can teach anything. */
const MOST_UNIQUE_CATEGORIES = 0.5;
/** One word in nearly every cell, and never the same, is an id. */
const UNIQUE_SHARE_OF_IDS = 0.98;
const NAMES_PEOPLE = /(?:^|_)(?:artist|performer|singer|band|album)s?(?:_name)?$/;
const NAMES_AN_ID = /^(?:.*_)?(?:id|index|uri|url)$|^(?:unnamed_0|column_1|row|no)$/;

export function featureNames({ label, features }: OwnDefinition, table: Table): string[] {
  if (features) return features;
  const usual = table === songs ? ["lyrics"] : table === tracks ? SOUND : Object.keys(table.columns);
  return usual.filter((name) => name !== label && !Object.hasOwn(ORIGIN_COLUMNS, name));
}

/** Tells what each feature is from its cells in `rows`. Of an own table's columns, ids are features only if named. */
export async function planFeatures(
  data: LakeData,
  { definition, table, rows }: { definition: OwnDefinition; table: Table; rows: Rows },
  readerOf: (name: string) => ColumnReader,
): Promise<{ features: Plan["features"]; warnings: string[] }> {
  const found: (Plan["features"][number] & { words: number })[] = [];
  const empty: string[] = [];
  const ids: string[] = [];
  for (const name of featureNames(definition, table)) {
    if (name === "lyrics" && table === songs) {
      found.push({ name, role: "text", words: Number.POSITIVE_INFINITY });
      continue;
    }
    const reader = readerOf(name);
    const all = await data.collect({ ...reader, rows }, reader.cell);
    const cells = all.filter((cell) => cell !== null);
    const { isId, ...judged } = judgeFeature(name, cells, reader);
    if (cells.length === 0) empty.push(shortName(name));
    else if (isId && !definition.features && isOwnTable(table)) ids.push(name);
    else found.push({ name, ...judged });
  }
  const [longest] = found.filter(({ role }) => role === "text").sort((a, b) => b.words - a.words);
  if (longest && (longest.words >= WORDS_OF_A_LONG_TEXT || found.length === 1)) longest.role = "main";
  const warnings = [
    ...(empty.length > 0 ? [`Left out for being empty in the labelled rows: ${listed(empty)}.`] : []),
    ...(ids.length > 0 ? [`Left out for looking like ids: ${listed(ids)}. --features overrules that.`] : []),
  ];
  return { features: found.map(({ words: _, ...feature }) => feature), warnings };
}

function judgeFeature(
  name: string,
  cells: readonly Cell[],
  { type }: ColumnReader,
): { role: Role; decimalCommas?: boolean; words: number; isId: boolean } {
  if (cells.some((cell) => typeof cell === "object")) return { role: "category", words: 0, isId: false };
  const unique = new Set(cells).size / cells.length;
  const decimalCommas = cells.some(hasDecimalComma);
  const numbers =
    type === "string" ? [] : cells.map((cell) => numberIn(cell, decimalCommas)).filter((n) => !Number.isNaN(n));
  if (numbers.length >= NUMERIC_SHARE * cells.length) {
    const rises = numbers.every((value, at) => Number.isInteger(value) && (at === 0 || value > numbers[at - 1]));
    return {
      role: "number",
      decimalCommas,
      words: 0,
      isId: rises || (NAMES_AN_ID.test(name) && unique > MOST_UNIQUE_CATEGORIES),
    };
  }
  const words = cells.reduce<number>((sum, cell) => sum + wordsOf(String(cell)).length, 0) / cells.length;
  const isId = unique >= UNIQUE_SHARE_OF_IDS && cells.every((cell) => !/[\s\P{ASCII}]/u.test(String(cell)));
  const isText =
    words >= WORDS_OF_A_LONG_TEXT || (unique > MOST_UNIQUE_CATEGORIES && !NAMES_PEOPLE.test(shortName(name)));
  return { role: isText ? "text" : "category", words, isId };
}
