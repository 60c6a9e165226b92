import { InputError } from "../../errors.ts";
import { count, listed, plural } from "../../figures.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { type Rows, rowsWhere } from "../../ml/learner.ts";
import { quoted } from "../../text/shorten.ts";
import { chooseLabels } from "../predictive/labels.ts";
import { NotEnoughData } from "../study.ts";
import { type Cell, type ColumnReader, categoryKey, hasDecimalComma, numberIn, textIn } from "./cells.ts";
import { shortName } from "./definition.ts";
import type { Plan } from "./plan.ts";
import type { OwnSettings } from "./settings.ts";

/** The label's cells. Each different one is kept once. */
export interface LabelCells {
  /** The rows that have one. */
  rows: Rows;
  /** By row number: a place in `cells`. */
  codes: Uint32Array;
  cells: (string | number)[];
  /** How many rows have a list of more than one. */
  lists: number;
}

export interface Label {
  plan: Plan["label"];
  /** Those of the rows that have a usable one. */
  rows: Rows;
  /** A quantity, or a place in `labels`. */
  targetOf(row: number): number;
  labels?: string[];
  /** What the label was taken for, and why. */
  fact: string;
  warnings: string[];
}

/** Up to so many different whole numbers are classes: a key, a rating, a month. */
const MOST_NUMBERED_CLASSES = 12;
/** A column with this share of numbers holds numbers, and some mistakes. */
export const NUMERIC_SHARE = 0.95;
const EXAMPLES_SHOWN = 3;
/** Leaving out more than this share of the rows for their rare classes is worth a warning. */
const MUCH_LEFT_OUT = 0.1;

export async function readLabelCells(
  data: LakeData,
  { table, columns, cell }: ColumnReader,
  rows: Rows,
): Promise<LabelCells> {
  const places = new Map<string | number, number>();
  const codes = new Uint32Array(data.count(table));
  const isFilled = new Uint8Array(rows.length);
  let lists = 0;
  await data.scan({ table, columns, rows }, (values, index) => {
    const own = cell(values);
    if (own === null) return;
    if (typeof own === "object" && own.length > 1) lists++;
    const value = typeof own === "object" ? own[0] : own;
    codes[rows[index]] = places.get(value) ?? places.set(value, places.size).size - 1;
    isFilled[index] = 1;
  });
  return { rows: rowsWhere(rows, (_, index) => isFilled[index] === 1), codes, cells: [...places.keys()], lists };
}

/** Tells classes from a quantity by the cells of `rows`. `noun` is what a row is. */
export async function judgeLabel(
  name: string,
  { codes, cells, lists }: LabelCells,
  { rows, noun, isText }: { rows: Rows; noun: string; isText: boolean },
  settings: OwnSettings,
): Promise<Label> {
  const label = shortName(name);
  const sizes = new Uint32Array(cells.length);
  for (const row of rows) sizes[codes[row]]++;
  const decimalCommas = cells.some(hasDecimalComma);
  const numbers = cells.map((cell) => numberIn(cell, decimalCommas));
  const others = cells.filter((_, code) => sizes[code] > 0 && Number.isNaN(numbers[code]));
  const unnumbered = rowsWhere(rows, (row) => Number.isNaN(numbers[codes[row]])).length;
  const different = new Set(numbers.filter((value, code) => sizes[code] > 0 && !Number.isNaN(value)));
  const isNumeric = !isText && unnumbered <= (1 - NUMERIC_SHARE) * rows.length;
  const looksLikeClasses =
    different.size <= 2 || (different.size <= MOST_NUMBERED_CLASSES && [...different].every(Number.isInteger));
  const isQuantity =
    settings.task === "auto" ? isNumeric && !looksLikeClasses && !settings.target : settings.task === "quantity";
  const plan = { name, decimalCommas, isQuantity, isNumeric: isQuantity || (isNumeric && unnumbered === 0) };
  const told = settings.task === "auto" ? "told from its values" : "as set";
  const warnings = lists > 0 ? [`${label} is a list in ${plural(lists, noun)}, and its first item was taken.`] : [];

  if (isQuantity) {
    const examples = listed(others.slice(0, EXAMPLES_SHOWN).map((cell) => quoted(String(cell))));
    if (settings.target) throw new InputError(`target names a class, and ${label} is set to be a quantity.`);
    if (different.size === 0) throw new InputError(`${label} is set to be a quantity, and holds ${examples}.`);
    if (different.size === 1) throw new NotEnoughData(`every ${noun} has the same ${label}, ${[...different][0]}`);
    if (unnumbered > 0)
      warnings.push(`Left out: ${plural(unnumbered, noun)} whose ${label} is no number, as ${examples}.`);
    const targetOf = (row: number): number => numbers[codes[row]];
    const fact = `a quantity with ${plural(different.size, "different value")}, ${told}`;
    return { plan, rows: rowsWhere(rows, (row) => !Number.isNaN(targetOf(row))), targetOf, fact, warnings };
  }

  const { names, classes, merged } = classesOf(cells, sizes, plan);
  const target =
    settings.target &&
    (classes.find(([own]) => keyOf(own, plan) === keyOf(settings.target, plan))?.[0] ?? settings.target);
  const rules = { minSongs: settings.minRows, maxClasses: settings.maxClasses, target };
  const labels = await chooseLabels(classes, { row: noun, label }, rules, async (reason) => new NotEnoughData(reason));
  if (plan.isNumeric && !target) labels.sort((a, b) => Number(a) - Number(b));
  const places = new Map(labels.map((own, place) => [own, place]));
  const targets = names.map((own) => (target ? Number(own === target) : (places.get(own) ?? -1)));
  const kept = rowsWhere(rows, (row) => targets[codes[row]] >= 0);
  if (merged) warnings.push(`Spellings that differ in case or spaces are one class, as ${merged} are.`);
  if (plan.isNumeric && settings.task === "auto" && labels.length > 2) {
    warnings.push(
      `${label} has ${different.size} different numbers, taken for classes. For an estimate: --set task=quantity.`,
    );
  }
  if (rows.length - kept.length > MUCH_LEFT_OUT * rows.length) {
    warnings.push(
      `Left out: ${count(rows.length - kept.length)} of ${plural(rows.length, noun)}, whose ` +
        `${count(classes.length - labels.length)} classes are too rare (see minRows and maxClasses).`,
    );
  }
  const fact = `${labels.length} classes, ${told}`;
  return { plan, rows: kept, targetOf: (row) => targets[codes[row]], labels, fact, warnings };
}

/** Equal for the cells of one class. */
export function keyOf(cell: Cell, { isNumeric, decimalCommas }: Plan["label"]): string {
  const value = isNumeric ? numberIn(cell, decimalCommas) : Number.NaN;
  return Number.isNaN(value) ? categoryKey(textIn(cell) ?? "") : String(value);
}

/** A class has the name of its commonest spelling. `classes` has the largest first. */
function classesOf(
  cells: LabelCells["cells"],
  sizes: Uint32Array,
  plan: Plan["label"],
): { names: string[]; classes: [string, number][]; merged?: string } {
  const byKey = new Map<string, [string, number]>();
  const names = new Array<string>(cells.length);
  let merged: string | undefined;
  for (const code of [...cells.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    if (sizes[code] === 0) break;
    const [key, spelling] = [keyOf(cells[code], plan), String(cells[code])];
    const own = byKey.get(key) ?? [spelling, 0];
    if (own[0] !== spelling && !plan.isNumeric) merged ??= `${quoted(own[0])} and ${quoted(spelling)}`;
    own[1] += sizes[code];
    byKey.set(key, own);
    names[code] = own[0];
  }
  return { names, classes: [...byKey.values()].sort(([, a], [, b]) => b - a), merged };
}
