import type { ColumnFormat, ColumnSample, ReadContext } from "../dataset.ts";
import { plainName } from "../header/names.ts";
import { dayOf, fullYear, mondayOf, readDate, surveyDates } from "./dates.ts";
import { monthNamed } from "./months.ts";

const MONTHS = "months";
const WEEK_NUMBERS = "week numbers";
const PARTS = "year, month and day";

const LONGEST_CELL = 100;
const YEAR_THEN_MONTH = /^(\d{4})(?:\.?(\d\d)|(?:[-/ M]|[年년] ?)(\d{1,2})[月월]?)(?:\.0)?$/;
const MONTH_THEN_YEAR = /^(\d{1,2})[-/.](\d{4})$/;
const NAMED_MONTH = /^(\p{L}{3,})\.?(?:[-/_ ]|, | de )?(\d{4})$|^(\d{4})[-/_ ](\p{L}{3,})\.?$/u;
/** How a spreadsheet shows December 2014. Under any heading but a month's it may be the 14th of December. */
const SHORT_MONTH = /^(\p{L}{3,})-(\d\d)$/u;
const ISO_WEEK = /^(\d{4})-?W(\d{1,2})$/i;
const YEAR_AND_NUMBER = /^(\d{4})[-/ ]?(\d{1,2})$/;
const SMALL_NUMBER = /^\d{1,2}$/;
const BETWEEN_DATES =
  /\s*(?:--|[–—~～])\s*|\s+(?:-|to|bis|au|al)\s+|(?<=^\d{4}-?\d\d-?\d\d)[-/_](?=\d{4}-?\d\d-?\d\d$)/;
/** "Jan 4-10, 2019" and "4-10 January 2019". */
const BETWEEN_DAYS = /(?<=^(?:\p{L}+\.? )?\d{1,2})-(?=\d{1,2},? )/u;

export const YEAR_NAMES = ["chartyear", "year", "ano", "annee", "jahr", "anno"];
const DAY_NAMES = ["day", "dia", "jour", "giorno"];
const MONTH_NAME = /month|^(?:mes|mois|monat|mese)$/;
const WEEK_NAME = /week|^(?:semana|semaine|woche|kw|settimana)$/;

/** A chart's date, as days since 1970-01-01. A range, a numbered week and a month are each their first day. */
export function readChartDate(cell: string, context: ReadContext): number | undefined {
  if (cell.length > LONGEST_CELL) return undefined;
  if (context.notation === MONTHS) return readMonth(cell) ?? readShortMonth(cell, context.thisYear);
  if (context.notation === WEEK_NUMBERS) return startOfWeek(YEAR_AND_NUMBER.exec(cell));
  if (context.notation === PARTS) return readDate(cell.replaceAll(" ", "-"), context);
  return readRange(cell, context) ?? readDate(cell, context) ?? startOfWeek(ISO_WEEK.exec(cell));
}

/** The first day of "201412", "2014-12", "12/2014" or "December 2014". */
export function readMonth(text: string): number | undefined {
  const first = YEAR_THEN_MONTH.exec(text);
  if (first) return dayOf(Number(first[1]), Number(first[2] ?? first[3]), 1);
  const last = MONTH_THEN_YEAR.exec(text);
  if (last) return dayOf(Number(last[2]), Number(last[1]), 1);
  const named = NAMED_MONTH.exec(text);
  return named ? dayOf(Number(named[2] ?? named[3]), monthNamed(named[1] ?? named[4]) ?? 0, 1) : undefined;
}

export async function surveyChartDates(sample: ColumnSample): Promise<ColumnFormat> {
  const { header, cells, all } = sample;
  const split = surveySplitDates(sample);
  if (split) return split;
  const isShortMonth = (cell: string): boolean => MONTH_NAME.test(plainName(header)) && SHORT_MONTH.test(cell);
  if (mostly(cells, (cell) => YEAR_AND_NUMBER.test(cell)) && (await countsWeeks(sample))) return weekNumbers(header);
  if (mostly(cells, (cell) => readMonth(cell) !== undefined || isShortMonth(cell))) return months(header);
  async function* everyEnd(): AsyncGenerator<string> {
    for await (const cell of all()) yield* endsOf(cell);
  }
  const format = await surveyDates({ ...sample, cells: cells.flatMap(endsOf), all: everyEnd });
  const range = cells.find((cell) => endsOf(cell).length === 2);
  if (range === undefined) return format;
  return { ...format, warning: `"${header}" has ranges such as ${range}. Each was read as its first day.` };
}

/** A month or a week's number, with the year in a column of its own. */
function surveySplitDates({ header, cells, file }: ColumnSample): ColumnFormat | undefined {
  const plain = file.header.map(plainName);
  const find = (names: string[]): number | undefined => names.map((name) => plain.indexOf(name)).find((at) => at >= 0);
  const [year, own, day] = [find(YEAR_NAMES), file.header.indexOf(header), find(DAY_NAMES)];
  if (year === undefined || !mostly(cells, (cell) => SMALL_NUMBER.test(cell) || !!monthNamed(cell))) return undefined;
  if (WEEK_NAME.test(plain[own])) return { ...weekNumbers(header), joinedFrom: [year, own] };
  const month = MONTH_NAME.test(plain[own]) ? own : plain.findIndex((name) => MONTH_NAME.test(name));
  if (month === -1) return undefined;
  return day === undefined
    ? { ...months(header), joinedFrom: [year, month] }
    : { notation: PARTS, joinedFrom: [year, month, day] };
}

/** 201412 is December, unless the heading speaks of weeks or the numbers go on to 201413. */
async function countsWeeks({ header, all }: ColumnSample): Promise<boolean> {
  if (MONTH_NAME.test(plainName(header))) return false;
  if (WEEK_NAME.test(plainName(header))) return true;
  for await (const cell of all()) {
    const number = Number(YEAR_AND_NUMBER.exec(cell)?.[2]);
    if (number > 12 && number <= 53) return true;
  }
  return false;
}

function months(header: string): ColumnFormat {
  const warning = `"${header}" has months, so the chart was taken for a monthly one, dated the first of each.`;
  return { notation: MONTHS, constants: { is_monthly: true }, warning };
}

function weekNumbers(header: string): ColumnFormat {
  return { notation: WEEK_NUMBERS, warning: `"${header}" was read as ISO week numbers, each dated its Monday.` };
}

function mostly(cells: string[], test: (cell: string) => boolean): boolean {
  return 2 * cells.filter(test).length > cells.length;
}

function readShortMonth(cell: string, thisYear: number): number | undefined {
  const short = SHORT_MONTH.exec(cell);
  return short ? dayOf(fullYear(short[2], thisYear), monthNamed(short[1]) ?? 0, 1) : undefined;
}

/** The first week of a year is the one with the 4th of January. */
function startOfWeek(yearAndWeek: RegExpExecArray | null): number | undefined {
  const [fourth, week] = [dayOf(Number(yearAndWeek?.[1]), 1, 4), Number(yearAndWeek?.[2])];
  if (fourth === undefined || week < 1 || week > 53) return undefined;
  return mondayOf(fourth) + 7 * (week - 1);
}

/** The two ends of a range, or else the cell. A date may be followed by a dash and its time. */
function endsOf(cell: string): string[] {
  if (cell.length > LONGEST_CELL) return [cell];
  const ends = [BETWEEN_DATES, BETWEEN_DAYS].map((between) => cell.split(between)).find(({ length }) => length === 2);
  return ends?.every((end) => /\d/.test(end)) && !/^\d+:/.test(ends[1]) ? ends : [cell];
}

/** Either end may leave out what the other says: "Dec 28 - Jan 3, 2020", "4 - 10 January 2019", "Jan 4-10, 2019". */
function readRange(cell: string, context: ReadContext): number | undefined {
  const [first, last] = endsOf(cell);
  if (last === undefined) return undefined;
  const whole = readDate(first, context);
  const year = /\d{4}/.exec(last)?.[0];
  if (whole !== undefined || year === undefined) return whole;
  const hasMonth = /\p{L}{3}/u;
  const month = /\p{L}{3,}/u.exec(hasMonth.test(first) ? first : last)?.[0] ?? "";
  const end = readDate(hasMonth.test(last) ? last : `${month} ${last}`, context);
  if (end === undefined) return undefined;
  return [Number(year), Number(year) - 1]
    .map((candidate) => readDate(`${hasMonth.test(first) ? "" : month} ${first} ${candidate}`, context))
    .find((start) => start !== undefined && start <= end && end - start <= 31);
}
