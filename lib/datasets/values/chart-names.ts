import { readMonth } from "./chart-dates.ts";
import { readDate } from "./dates.ts";

/** What a source's name says of the chart in it. */
export interface ChartName {
  /** Days since 1970-01-01: the first of a range or of a month. */
  date?: number;
  isMonthly?: boolean;
  chart?: string;
  region?: string;
}

const YEAR = "(?:19|20)\\d\\d";
const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
const alone = (...patterns: string[]): RegExp => new RegExp(`(?<!\\d)(?:${patterns.join("|")})(?!\\d)`, "g");
const DAYS = alone(
  `${YEAR}[-_./]\\d{1,2}[-_./]\\d{1,2}`,
  `${YEAR}\\d{4}`,
  `\\d{1,2}[-_.]\\d{1,2}[-_.]${YEAR}`,
  `\\d{1,2}[-_ ]?${MONTH}[-_ ]?${YEAR}`,
  `(?<![a-z])${MONTH}[-_ ]\\d{1,2},?[-_ ]${YEAR}`,
);
/** Not the end of a date whose day and month cannot be told apart. */
const MONTHS = alone(`${YEAR}[-_./]?\\d\\d(?![-_.]\\d)`, `(?<![a-z])${MONTH}[-_ ]?${YEAR}`);
/** How both of Spotify's chart sites name a download. */
const SPOTIFY = /(?<![a-z])(regional|viral|citytoptrack|citypulsetrack)[-_]([a-z]+)[-_](daily|weekly)/;
/** What differs between the files of one chart: the ending, the number of a copy, and the number of a week. */
const INCIDENTAL = /(?:\.[a-z]+)+$|\(\d+\)|(?<![a-z])(?:week|wk|w)[-_ ]?\d{1,2}(?![-_.]?\d)/g;

export function readChartName(source: string): ChartName {
  const name = source.toLowerCase();
  const spotify = SPOTIFY.exec(name);
  const day = dateIn(name, DAYS, (text) => readDate(text.replace(/[_ ]/g, "-"), { notation: undefined, thisYear: 0 }));
  const month = day === undefined ? dateIn(name, MONTHS, (text) => readMonth(text.replace("_", "-"))) : undefined;
  return {
    date: day ?? month,
    isMonthly: month !== undefined,
    chart: spotify ? `${spotify[1]}-${spotify[3]}` : undefined,
    region: spotify?.[2],
  };
}

/** The name without its dates, which the files of one chart share. Where nothing is left of it, the folder's. */
export function undatedName(source: string): string | undefined {
  const parts = source.toLowerCase().replace(DAYS, "").replace(MONTHS, "").split("/");
  const words = parts.map((part) => part.replace(INCIDENTAL, "").match(/[\p{L}\p{M}\p{N}]+/gu) ?? []);
  return words.map((own) => own.join("-")).findLast((part) => /\p{L}/u.test(part));
}

/** The first date of the innermost part of the path that has one: a folder may be named for the day of a download. */
function dateIn(name: string, pattern: RegExp, read: (text: string) => number | undefined): number | undefined {
  const dates = [...name.matchAll(pattern)].flatMap((match) => {
    const date = read(match[0]);
    return date === undefined ? [] : [{ date, depth: name.slice(match.index + match[0].length).split("/").length }];
  });
  return dates.toSorted((a, b) => a.depth - b.depth).at(0)?.date;
}
