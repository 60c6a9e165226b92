import { isNotice } from "../text/notices.ts";
import { quoted } from "../text/shorten.ts";
import type { ColumnFormat, ColumnSample, Doubt, Field } from "./dataset.ts";
import { saysNoValue } from "./values/missing.ts";
import { readDecimal } from "./values/numbers.ts";

const LINK = /^(?:https?:\/\/|www\.|spotify:[a-z]+:)\S+$|^\/\S+\.html?$/i;
/** Spotify's ids, UUIDs and hashes. */
const ID = /^(?=.*\d)(?=.*[a-z])(?:[a-z\d]{22}|[a-f\d]{24,64}|[a-f\d]{8}(?:-[a-f\d]{4}){3}-[a-f\d]{12})$/i;
const DATE = /^(?:\d{4}-\d\d-\d\d|\d{1,2}[-/.]\d{1,2}[-/.]\d{2,4})(?:[T ][\d:.+Z -]+)?$/;
const TRUTH = /^(?:true|false|yes|no)$/i;
const RECORD_LABEL = /\b(?:records|recordings|entertainment|music group)\b/i;
const GLUED_LINES = /\p{Ll}{3}\p{Lu}\p{Ll}/gu;
const WRITTEN_BREAK = /\\n|<br ?\/?>/i;
const ENOUGH_GLUED = 4;
const SEARCHED_CHARACTERS = 600;
const NAMES_LYRICS = /lyric|letra|paroles|songtext|liedtext/i;
/** Text of another sort, however much it looks like a title or like lyrics. */
const NAMES_OTHER_TEXT =
  /album|playlist|label|comment|descri|review|summary|note|bio|about|url|link|path|file|compos|writer|produc|user|added|copyright|tags/i;

/** "1999" is a title, and so are "22" and "505", but they are not a whole catalogue. */
const ENOUGH_NUMBERS = 4;
const ENOUGH_ROWS = 20;
const LONGEST_NAME = 200;
/** In bytes, of a typical cell: two or three words, and a few lines. */
const FEW_WORDS = 16;
const FEW_LINES = 60;

/** A warning if a column's first cells are absurd for the field that they were given to. */
export function checkColumn(
  name: string,
  field: Field,
  sample: { header: string; cells: string[] },
  { notation }: ColumnFormat,
): string | undefined {
  const cells = sample.cells.filter((cell) => !saysNoValue(cell));
  if (cells.length === 0) return undefined;
  const values = valuesOf(field, cells, notation);
  const bad = cells.filter((_, at) => values[at] === undefined);
  // A bad value that is needed makes a reject, and a file of those is refused.
  const isMostlyBad = !field.required && 2 * bad.length > cells.length;
  const doubt = isMostlyBad
    ? `are mostly not valid there and became null, such as ${quoted(bad[0])}`
    : field.doubt?.({ header: sample.header, cells, values });
  return (
    doubt &&
    `"${sample.header}" was read as ${name}, but its values ${doubt}. If another column is meant, name it with --map.`
  );
}

/** Whether a column that no kind knows by name could be suggested for a field. */
export function looksThePart(field: Field, header: string, filled: string[]): boolean {
  const cells = filled.filter((cell) => !saysNoValue(cell));
  if (cells.length === 0 || NAMES_OTHER_TEXT.test(header)) return false;
  const values = valuesOf(field, cells);
  const isVaried = 2 * new Set(cells).size > cells.length;
  switch (field.type) {
    case "text":
      return isVaried && !notWords(cells) && looksLikeLyrics(cells);
    case "string":
      return isVaried && !notWords(cells) && !isLong(cells) && most(cells, (cell) => /\p{L}/u.test(cell));
    case "int":
      // A rank, which counts up from the top.
      return (
        values.includes(1) &&
        values.every((value) => typeof value === "number" && value <= 1000) &&
        (cells.length === 1 || values.includes(2))
      );
    default:
      // Any number of five digits can be read as a spreadsheet's date.
      return cells.every(
        (cell, at) => DATE.test(cell) || (values[at] !== undefined && readDecimal(cell) === undefined),
      );
  }
}

/** For titles and the names of artists, genres and countries. */
export const doubtNames: Doubt = ({ cells }) =>
  notWords(cells) ?? (isLong(cells) ? `are too long for names, such as ${quoted(cells[0])}` : undefined);

export const doubtGenres: Doubt = (column) => {
  const labels = column.cells.filter((cell) => RECORD_LABEL.test(cell));
  if (5 * labels.length > column.cells.length) return `look like record labels, such as ${quoted(labels[0])}`;
  return notWords(column.cells);
};

export const doubtLyrics: Doubt = ({ header, cells }) => {
  const doubt = notWords(cells);
  if (doubt) return doubt;
  const notices = cells.filter((cell) => isNotice(Buffer.from(cell), null, null));
  if (cells.length >= ENOUGH_ROWS && 2 * notices.length > cells.length)
    return `are mostly notices, such as ${quoted(notices[0])}`;
  // A header that says so is believed, unless many rows speak against it.
  const [isNamed, isMany] = [NAMES_LYRICS.test(header), cells.length >= ENOUGH_ROWS];
  if (isNamed && !isMany) return undefined;
  const least =
    !isNamed && (isMany || NAMES_OTHER_TEXT.test(header) || most(cells, isCapitalised)) ? FEW_LINES : FEW_WORDS;
  const short = cells.filter((cell) => Buffer.byteLength(cell) < least && !cell.includes("\n"));
  return 4 * short.length > 3 * cells.length ? `are too short for lyrics, such as ${quoted(short[0])}` : undefined;
};

/** A scraper that drops or escapes a page's line breaks leaves "the doorAnd you", which is counted as one word. */
export function surveyLyrics({ header, cells }: ColumnSample): ColumnFormat {
  // A list's escapes are undone when it is joined.
  const marks = cells.flatMap((cell) =>
    /\n|^\[[\s[]*["']/.test(cell) ? [] : (WRITTEN_BREAK.exec(cell.slice(0, SEARCHED_CHARACTERS)) ?? []),
  );
  if (2 * marks.length > cells.length) {
    return {
      warning: `The lines under "${header}" end in the characters ${marks[0]}, not in line breaks. They are kept so, which spoils the counts of words and lines.`,
    };
  }
  const glued = cells.filter(
    (cell) =>
      !cell.includes("\n") && (cell.slice(0, SEARCHED_CHARACTERS).match(GLUED_LINES)?.length ?? 0) >= ENOUGH_GLUED,
  );
  if (2 * glued.length <= cells.length) return {};
  const example = quoted(/\p{L}+\p{Ll}\p{Lu}\p{Ll}+/u.exec(glued[0].slice(0, SEARCHED_CHARACTERS))?.[0] ?? glued[0]);
  return {
    warning: `The lines under "${header}" run together, as in ${example}. They are kept so, which spoils the counts of words and lines.`,
  };
}

/** For a number whose median, over any real collection of tracks, lies within these bounds. */
export function doubtOutside(least: number, greatest: number, what: string): Doubt {
  return ({ cells, values }) => {
    const numbers = values.filter((value) => typeof value === "number");
    const odd = cells.filter(
      (_, at) => typeof values[at] === "number" && (values[at] < least || values[at] > greatest),
    );
    return 2 * odd.length > numbers.length ? `are mostly not ${what}, such as ${quoted(odd[0])}` : undefined;
  };
}

function valuesOf(field: Field, cells: string[], notation?: string): unknown[] {
  const context = { notation, thisYear: new Date().getUTCFullYear() };
  return cells.map((cell) => (field.read ? field.read(cell, context) : cell));
}

function notWords(cells: string[]): string | undefined {
  const isMany = new Set(cells).size >= ENOUGH_NUMBERS || cells.length >= ENOUGH_ROWS;
  const sorts: [string, (cell: string) => boolean][] = [
    ["links", (cell) => LINK.test(cell)],
    ["ids", (cell) => ID.test(cell)],
    ["dates", (cell) => DATE.test(cell)],
    ["numbers", (cell) => (isMany || /\.\d|\d{5}/.test(cell)) && readDecimal(cell) !== undefined],
    ["yes or no", (cell) => cells.length > 1 && TRUTH.test(cell)],
  ];
  const found = sorts.find(([, test]) => most(cells, test));
  return found && `are ${found[0]}, such as ${quoted(cells.find(found[1]) ?? "")}`;
}

function looksLikeLyrics(cells: string[]): boolean {
  const wordy = cells.filter((cell) => !isCapitalised(cell) && cell.split(/\s+/).length >= 3);
  const long = cells.filter(
    (cell) => cell.includes("\n") || (Buffer.byteLength(cell) >= 2 * FEW_LINES && !isCapitalised(cell)),
  );
  // A file of a few rows is somebody's trial, with a line for a song.
  return 2 * (cells.length < 5 ? Math.max(wordy.length, long.length) : long.length) > cells.length;
}

/** As titles and lists of names are written. */
function isCapitalised(cell: string): boolean {
  const words = cell.slice(0, LONGEST_NAME).split(/\s+/);
  return 2 * words.filter((word) => /^\P{L}*\p{Lu}\p{Ll}/u.test(word)).length > words.length;
}

function isLong(cells: string[]): boolean {
  return 2 * cells.filter((cell) => cell.length >= LONGEST_NAME || /\n.*\n/s.test(cell)).length > cells.length;
}

function most(cells: string[], test: (cell: string) => boolean): boolean {
  return 5 * cells.filter(test).length > 4 * cells.length;
}
