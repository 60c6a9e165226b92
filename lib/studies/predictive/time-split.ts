import { firstDayOf, yearOf } from "../../datasets/values/dates.ts";
import { count } from "../../figures.ts";
import type { Fold } from "../../ml/evaluation/splits.ts";
import { type Examples, type Rows, rowsWhere, valuesAt } from "../../ml/learner.ts";
import { NotEnoughData } from "../study.ts";
import type { Timeline } from "./description.ts";

interface DatedRows {
  readonly examples: Pick<Examples, "targets" | "outputs">;
  readonly rows: Rows;
  readonly timeline: Timeline;
  readonly labels?: readonly string[];
}

const LEAST_ROWS_PER_CLASS = 10;
const VALIDATION_SHARE = 0.25;
/** On fewer, one fold would choose among models by chance. */
const LEAST_VALIDATION_ROWS = 100;

/** The year asked for or else, of those that leave enough rows on both sides, the one that holds out nearest to `share`. */
export function firstTestYear(dated: DatedRows, share: number, asked: number | undefined): number {
  const { rows, timeline } = dated;
  const years = [...new Set(Array.from(rows, (row) => yearOf(timeline.days[row])))].sort((a, b) => a - b);
  const choices = (asked === undefined ? years : [asked])
    .map((year) => {
      const fold = splitAt(rows, timeline, firstDayOf(year));
      const distance = Math.abs(fold.test.length / rows.length - share);
      return { year, distance, isUsable: hasEnough(dated, fold) };
    })
    .sort((a, b) => Number(b.isUsable) - Number(a.isUsable) || a.distance - b.distance);
  const [{ year, isUsable }] = choices;
  if (isUsable) return year;
  const { train, test } = splitAt(rows, timeline, firstDayOf(year));
  const span = years.length > 1 ? `${years[0]} to ${years.at(-1)}` : years[0];
  throw new NotEnoughData(
    `it needs ${LEAST_ROWS_PER_CLASS} rows of each outcome that were known before the first test year, and as many from ` +
      `that year on. Its ${count(rows.length)} rows are of ${span}, and ` +
      `${asked === undefined ? `no year parts them so: ${year}` : `testFrom=${year}`} leaves ` +
      `${describe(dated, train)} to learn from, and ${describe(dated, test)} to test on.`,
  );
}

/** Cuts the rows from a year on into consecutive periods. Each is tested on what was known when it began. */
export function foldsFrom(rows: Rows, timeline: Timeline, year: number, periods: number): Fold[] {
  const start = firstDayOf(year);
  const days = valuesAt(timeline.days, splitAt(rows, timeline, start).test).sort();
  const starts = Array.from({ length: periods }, (_, at) =>
    at === 0 ? start : days[Math.floor((at * days.length) / periods)],
  );
  return starts.map((day, at) => splitAt(rows, timeline, day, starts[at + 1])).filter(({ test }) => test.length > 0);
}

/** For choosing among models: of the latest `limit` rows, tests the last on the earlier. Undefined where too few. */
export function validationFold(dated: DatedRows, limit: number): Fold | undefined {
  const { rows, timeline } = dated;
  const days = valuesAt(timeline.days, rows).sort().subarray(-limit);
  const latest = rowsWhere(rows, (row) => timeline.days[row] >= days[0]);
  const fold = splitAt(latest, timeline, days[Math.floor((1 - VALIDATION_SHARE) * days.length)]);
  return Math.min(fold.train.length, fold.test.length) >= LEAST_VALIDATION_ROWS && hasEnough(dated, fold)
    ? fold
    : undefined;
}

/** A row from before `start` whose target came later is on neither side. */
function splitAt(rows: Rows, { days, knownBy }: Timeline, start: number, end = Number.POSITIVE_INFINITY): Fold {
  return {
    train: rowsWhere(rows, (row) => days[row] < start && knownBy[row] <= start),
    test: rowsWhere(rows, (row) => days[row] >= start && days[row] < end),
  };
}

function hasEnough(dated: DatedRows, { train, test }: Fold): boolean {
  return Math.min(...classSizes(dated, train), ...classSizes(dated, test)) >= LEAST_ROWS_PER_CLASS;
}

/** A quantity is one class. */
function classSizes({ examples: { targets, outputs } }: DatedRows, rows: Rows): number[] {
  const sizes = new Array<number>(outputs).fill(0);
  for (const row of rows) sizes[outputs > 1 ? targets[row] : 0]++;
  return sizes;
}

function describe(dated: DatedRows, rows: Rows): string {
  if (rows.length === 0) return "none";
  return classSizes(dated, rows)
    .map((size, label) => count(size) + (dated.labels ? ` of "${dated.labels[label]}"` : ""))
    .join(" and ");
}
