import type { ColumnFormat, ColumnSample, ReadContext } from "../dataset.ts";
import { readDecimal, readInteger } from "./numbers.ts";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const MAX_DURATION_MS = 2 ** 31 - 1;
/** Nearly every track lies between these, and no number does in two units. */
const TYPICAL = { from: 30 * SECOND, below: 20 * MINUTE };

const CLOCK = /^(?:0 days )?(?:(\d{1,2}):)?(\d{1,3})[:'′]([0-5]\d(?:\.\d+)?)["″]?$/;
/** "3m 45s", "3 min 45 sec" and ISO 8601's "PT3M45S". */
const WORDED = /^(?:PT)?(?=\d)(?:(\d+) ?h[a-z]* ?)?(?:([\d.]+) ?m(?:in[a-z]*)?\.? ?)?(?:([\d.]+) ?s(?:ec[a-z]*)?)?$/i;
/** A spreadsheet takes 3:45 for a time of day, and saves it with seconds. */
const TIME_OF_DAY = /^(\d{1,2}):([0-5]\d):00(?: AM)?$/;
const POINTED = /^(\d{1,2})[.,]([0-5]\d?)$|^(\d{1,2})$/;
/** With fewer, decimal minutes could all lack .60 to .99 by chance. */
const ENOUGH_POINTED = 20;
/** Of a column in milliseconds, this share in another unit is no accident. */
const MIXED_SHARE = 0.05;

interface Unit {
  /** Its name in a plan and in a warning. */
  name: string;
  header?: RegExp;
  read(cell: string): number;
}

const decimalIn = (ms: number) => (cell: string) => (readDecimal(cell) ?? Number.NaN) * ms;

const MILLISECONDS: Unit = {
  name: "milliseconds",
  header: /(?<![a-z])ms(?![a-z])|Ms$|(?:tion|length)ms|[mM]illi|毫秒|ミリ秒|مللي/,
  // No track is shorter than a second, so 240.000 is thousands here, whatever the rest of the column holds.
  read: (cell) => readInteger(cell) ?? readDecimal(cell) ?? Number.NaN,
};
const SECONDS: Unit = { name: "seconds", header: /se[ckg]|[ _(]s\)?$/i, read: decimalIn(SECOND) };
const MINUTES: Unit = { name: "minutes", header: /min/i, read: decimalIn(MINUTE) };
const DAYS: Unit = { name: "fractions of a day", read: decimalIn(24 * 60 * MINUTE) };
/** Among whole numbers, 1,412 is not a second and a bit. */
const WHOLE_SECONDS: Unit = {
  name: "whole seconds",
  read: (cell) => (/^\d\D\d{3}$/.test(cell) ? MILLISECONDS.read(cell) * SECOND : SECONDS.read(cell)),
};
const MINUTES_POINT_SECONDS: Unit = {
  name: "minutes and seconds (3.45 as 3:45)",
  read(cell) {
    const match = POINTED.exec(cell);
    return match ? msOf("0", match[1] ?? match[3], (match[2] ?? "").padEnd(2, "0")) : MINUTES.read(cell);
  },
};
const SHIFTED_CLOCK = "minutes and seconds (3:45:00 as 3:45)";

const PLAIN_UNITS = [MILLISECONDS, SECONDS, MINUTES, DAYS];
const MIXED_UNITS = [SECONDS, MINUTES].map(
  (other): Unit => ({
    name: `a mix of milliseconds and ${other.name}`,
    read: (cell) =>
      (MILLISECONDS.read(cell) < 2 * SECOND || isTypical(other.read(cell)) ? other : MILLISECONDS).read(cell),
  }),
);
const UNITS = [...PLAIN_UNITS, WHOLE_SECONDS, MINUTES_POINT_SECONDS, ...MIXED_UNITS];

/** Milliseconds, from a number in the column's unit or from "3:45". Less than a second, but for 0, is a bad value. */
export function readDuration(cell: string, { notation }: ReadContext): number | undefined {
  const shifted = notation === SHIFTED_CLOCK ? TIME_OF_DAY.exec(cell) : null;
  const clock = CLOCK.exec(cell) ?? WORDED.exec(cell);
  let ms: number;
  if (shifted) ms = msOf("0", shifted[1], shifted[2]);
  else if (clock) ms = msOf(clock[1], clock[2], clock[3]);
  else ms = (UNITS.find(({ name }) => name === notation) ?? MILLISECONDS).read(cell);
  return ms === 0 || (ms >= SECOND && ms <= MAX_DURATION_MS) ? Math.round(ms) : undefined;
}

/** The unit is the one in which most values are the length of a track, whatever the header says. */
export function surveyDurations({ header, cells }: ColumnSample): ColumnFormat {
  const named = PLAIN_UNITS.find((unit) => unit.header?.test(header));
  const clocks = cells.filter((cell) => cell.includes(":"));
  const isShifted =
    clocks.length > 1 &&
    clocks.every((cell) => TIME_OF_DAY.test(cell) || /^\d\d:\d\d$/.test(cell)) &&
    2 * clocks.filter((cell) => TIME_OF_DAY.test(cell) && !/^00?:/.test(cell)).length > clocks.length;
  if (isShifted)
    return { notation: SHIFTED_CLOCK, warning: `From its values, "${header}" was read as ${SHIFTED_CLOCK}.` };
  const numbers = cells.filter((cell) => (readDecimal(cell) ?? 0) > 0);
  const unit = unitOf(numbers, named);
  const notation =
    unit === SECONDS && 2 * numbers.filter((cell) => /^\d+$/.test(cell)).length > numbers.length ? WHOLE_SECONDS : unit;
  if (unit === (named ?? MILLISECONDS)) return { notation: notation.name };
  const claim = named ? `names ${named.name}, which its values cannot be` : "names no unit";
  return { notation: notation.name, warning: `"${header}" ${claim}. From its values, it was read as ${unit.name}.` };
}

function unitOf(numbers: string[], named: Unit | undefined): Unit {
  if (numbers.length === 0) return named ?? MILLISECONDS;
  const shareIn = (unit: Unit, cells = numbers): number =>
    cells.filter((cell) => isTypical(unit.read(cell))).length / numbers.length;
  // 201.456 is the same length in both of the first two units, so it shows no mix.
  const tooSmall = numbers.filter((cell) => !isTypical(MILLISECONDS.read(cell)));
  const large = numbers.filter((cell) => SECONDS.read(cell) >= TYPICAL.from * SECOND);
  const mixed = [SECONDS, MINUTES].findIndex((unit) => shareIn(unit, tooSmall) >= MIXED_SHARE);
  if (mixed !== -1 && shareIn(MILLISECONDS, large) >= MIXED_SHARE) return MIXED_UNITS[mixed];
  const best = PLAIN_UNITS.reduce((best, unit) => (shareIn(unit) > shareIn(best) ? unit : best), named ?? MILLISECONDS);
  if (shareIn(best) <= 1 / 2) return named ?? unitByMedian(numbers);
  const isPointed = numbers.filter((cell) => /[.,]\d\d$/.test(cell)).length >= ENOUGH_POINTED;
  return best === MINUTES && isPointed && numbers.every((cell) => POINTED.test(cell)) ? MINUTES_POINT_SECONDS : best;
}

/** For lengths that are typical in no unit, such as those of whole concerts. */
function unitByMedian(numbers: string[]): Unit {
  const median = numbers.map((cell) => readDecimal(cell) ?? 0).sort((a, b) => a - b)[numbers.length >> 1];
  if (median < 20) return MINUTES;
  return median < 5000 ? SECONDS : MILLISECONDS;
}

function isTypical(ms: number): boolean {
  return ms >= TYPICAL.from && ms < TYPICAL.below;
}

function msOf(hours = "0", minutes = "0", seconds = "0"): number {
  return ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * SECOND;
}
