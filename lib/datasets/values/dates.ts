import { InputError } from "../../errors.ts";
import type { ColumnFormat, ColumnSample, ReadContext } from "../dataset.ts";
import { monthNamed } from "./months.ts";
import { readInteger } from "./numbers.ts";

const DAY_FIRST = "day first";
const MONTH_FIRST = "month first";
const DATES = "dates";

const FIRST_YEAR = 1901;
export const DAY_MS = 86_400_000;
/** The number that a spreadsheet gives 1970-01-01. */
export const SERIAL_OF_EPOCH = 25_569;
const LONGEST_DATE = 64;

const TIME = /(?:T|,? )\d{1,2}:\d\d.*$/;
const YEAR_FIRST = /^(\d{4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,2})[.日]?$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;
const SERIAL = /^\d{5}(?:[.,]\d+)?$/;
const YEAR_AND_MONTH = /^(\d{4})[-/]\d{1,2}(?:[-/]00)?$|^\d{1,2}[-/](\d{4})$/;

/** Days since 1970-01-01. A date such as 01/02/2024 is read only if the file has shown its order. */
export function readDate(cell: string, { notation, thisYear }: ReadContext): number | undefined {
  const text = withoutTime(cell);
  const iso = YEAR_FIRST.exec(text);
  if (iso) return dayOf(Number(iso[1] ?? iso[4]), Number(iso[2] ?? iso[5]), Number(iso[3] ?? iso[6]));
  if (SERIAL.test(text)) return Number.parseInt(text, 10) - SERIAL_OF_EPOCH;
  if (isEpochMilliseconds(text)) return Math.floor(Number(text) / DAY_MS);
  const numeric = YEAR_LAST.exec(text);
  if (!numeric) return readWorded(text, thisYear);
  const [first, second] = [Number(numeric[1]), Number(numeric[3])];
  const order = notation ?? orderShownBy(first, second);
  if (!order && first !== second) return undefined;
  const year = fullYear(numeric[4], thisYear);
  return order === DAY_FIRST ? dayOf(year, second, first) : dayOf(year, first, second);
}

/** A year, or the year of a date. The order of day and month does not matter to it. */
export function readYear(cell: string, { notation, thisYear }: ReadContext): number | undefined {
  const isSerial = notation === DATES && SERIAL.test(cell);
  const number = isSerial ? undefined : readInteger(cell);
  const year = number !== undefined && Math.abs(number) < 1e7 ? number : yearOfDate(withoutTime(cell), thisYear);
  return year !== undefined && year >= FIRST_YEAR && year <= thisYear + 1 ? year : undefined;
}

/** Five digits are a spreadsheet's date under "Release Date", and a typing mistake under "Year". */
export function surveyYears({ header }: ColumnSample): ColumnFormat {
  return /year/i.test(header) ? {} : { notation: DATES };
}

/** Finds whether the day or the month comes first, from a date that can be read only one way. */
export async function surveyDates({ header, cells, all }: ColumnSample): Promise<ColumnFormat> {
  const shown = new Map(cells.map((cell) => [orderOf(cell), cell]));
  if (shown.has(DAY_FIRST) && shown.has(MONTH_FIRST)) {
    throw new InputError(
      `"${header}" has dates with the day first (${shown.get(DAY_FIRST)}) and with the month first ` +
        `(${shown.get(MONTH_FIRST)}), so the others are ambiguous. Write the dates as YYYY-MM-DD.`,
    );
  }
  const notation = [DAY_FIRST, MONTH_FIRST].find((order) => shown.has(order));
  if (notation || !cells.some((cell) => YEAR_LAST.test(withoutTime(cell)))) return { notation };
  let open: string | undefined;
  for await (const cell of all()) {
    const order = orderOf(cell);
    if (order) return { notation: order };
    const numeric = YEAR_LAST.exec(withoutTime(cell));
    if (numeric && Number(numeric[1]) !== Number(numeric[3])) open ??= cell;
  }
  if (open === undefined) return {};
  // No country writes the month first with dots.
  if (YEAR_LAST.exec(withoutTime(open))?.[2] === ".") {
    return {
      notation: DAY_FIRST,
      warning: `For their dots, dates such as ${open} under "${header}" were read with the day first.`,
    };
  }
  throw new InputError(
    `the dates under "${header}" are ambiguous: ${open} may have the day or the month first, and no other date in ` +
      "the file tells which. Write the dates as YYYY-MM-DD.",
  );
}

/** As pandas writes a date in JSON. A shorter number may be seconds, unless it is midnight on a day around 1970. */
function isEpochMilliseconds(text: string): boolean {
  return /^-?\d{11,13}$/.test(text) || (/^-?\d{9,10}$/.test(text) && Number(text) % DAY_MS === 0);
}

function withoutTime(cell: string): string {
  return cell.length > LONGEST_DATE ? "" : cell.replace(TIME, "");
}

function orderOf(cell: string): string | undefined {
  const numeric = YEAR_LAST.exec(withoutTime(cell));
  return numeric ? orderShownBy(Number(numeric[1]), Number(numeric[3])) : undefined;
}

function orderShownBy(first: number, second: number): string | undefined {
  if (first > 12 === second > 12 || Math.max(first, second) > 31) return undefined;
  return first > 12 ? DAY_FIRST : MONTH_FIRST;
}

function yearOfDate(text: string, thisYear: number): number | undefined {
  const partial = YEAR_AND_MONTH.exec(text);
  if (partial) return Number(partial[1] ?? partial[2]);
  const day =
    readDate(text, { notation: DAY_FIRST, thisYear }) ??
    readDate(text, { notation: MONTH_FIRST, thisYear }) ??
    (/\d{4}/.test(text) ? readWorded(`1 ${text}`, thisYear) : undefined);
  return day === undefined ? undefined : yearOf(day);
}

/** "4 Aug 1958", "August 4th, 1958", "Monday, 04-Aug-58" or "1958 Aug 4". */
function readWorded(text: string, thisYear: number): number | undefined {
  const numbers = text.match(/\d+/g) ?? [];
  if (numbers.length !== 2) return undefined;
  // The last, since a weekday comes first and may be spelled like a month: "mar. 4 août".
  const month = text
    .match(/\p{L}{3,}/gu)
    ?.map(monthNamed)
    .findLast(Boolean);
  const [day, year] = numbers[0].length === 4 ? [numbers[1], numbers[0]] : numbers;
  return month && dayOf(fullYear(year, thisYear), month, Number(day));
}

/** Two digits mean the latest such year that is not after next year. */
export function fullYear(digits: string, thisYear: number): number {
  return digits.length === 2 ? thisYear + 1 - ((thisYear + 1 - Number(digits)) % 100) : Number(digits);
}

/** The Monday of a day's week. Day 0 was a Thursday. */
export function mondayOf(day: number): number {
  return 7 * Math.floor((day + 3) / 7) - 3;
}

export function yearOf(day: number): number {
  return new Date(day * DAY_MS).getUTCFullYear();
}

export function firstDayOf(year: number): number {
  return Date.UTC(year, 0, 1) / DAY_MS;
}

export function isoDate(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

export function dayOf(year: number, month: number, day: number): number | undefined {
  const time = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && time < Date.UTC(year, month, 1);
  return exists && year >= FIRST_YEAR && year <= 9999 ? time / DAY_MS : undefined;
}
