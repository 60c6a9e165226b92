import { InputError } from "../../errors.ts";
import { quoted } from "../../text/shorten.ts";
import type { ColumnFormat, ColumnSample, ReadContext } from "../dataset.ts";
import { plainName } from "../header/names.ts";
import { DAY_MS, readDate, SERIAL_OF_EPOCH, surveyDates } from "./dates.ts";
import { readInteger } from "./numbers.ts";

const LONGEST_CELL = 80;
const MINUTE_MS = 60_000;
/** Last.fm dates a play in 1970 when it does not know the time. */
const EARLIEST = Date.UTC(1990, 0, 1);

const UNIX_SECONDS = /^\d{9,10}(?:\.\d+)?$/;
/** A spreadsheet saves 1680340500 as 1.68034E+09, which is minutes off. */
const ROUNDED = /^\d[.,]?\d{0,8}E/i;
const SERIAL = /^\d{5}[.,]\d+$/;
const CLOCK =
  /(?:^|T|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?:\s?([ap])\.?m\b\.?)?(?: ?(Z|UTC|GMT))?(?: ?([-+])(\d\d?):?(\d\d)?(?: [a-z]{3,4})?)?(?= \d{4}$|$)/i;

/** Spotify documents `endTime` and `ts` as UTC. */
const NAMED_AS_UTC = /utc|gmt|^(?:endtime|ts)$/;
const DATE_NAME = /^(?:play|scrobble)?(?:date|day)$/;
const TIME_NAME = /^(?:play|scrobble)?time(?:utc)?$/;

/** Milliseconds since 1970-01-01. A time without a zone is taken for UTC, and a date without a time is not read. */
export function readTimestamp(cell: string, context: ReadContext): number | undefined {
  const time = cell.length > LONGEST_CELL ? undefined : timeOf(cell, context);
  return time !== undefined && time >= EARLIEST && time < Date.UTC(context.thisYear + 2, 0) ? time : undefined;
}

/** Finds the time of day, which may have a column of its own, and the order of day and month. */
export async function surveyTimestamps(sample: ColumnSample): Promise<ColumnFormat> {
  const { header, file } = sample;
  const joinedFrom = dateAndTime(sample);
  const cells = joinedFrom ? file.rows.map((row) => joinedFrom.map((at) => row[at]).join(" ")) : sample.cells;
  const short = cells.filter((cell) => cell.length <= LONGEST_CELL);
  if (cells.length > 0 && !short.some((cell) => isUnixTime(cell) || SERIAL.test(cell) || CLOCK.test(cell))) {
    throw new InputError(
      `it looks like a listening history, but "${header}" has no time of day that can be read, as in ` +
        `${quoted(cells[0])}.\n` +
        "Name another column with --map played_at=NAME, or load the file as a table of your own with --table NAME.",
    );
  }
  async function* everyDate(): AsyncGenerator<string> {
    for await (const rows of file.all(joinedFrom ?? [])) yield* rows.map(([date]) => date);
  }
  const { notation, warning: order } = await surveyDates({
    ...sample,
    cells: short,
    all: joinedFrom ? everyDate : sample.all,
  });
  const isSaidToBeUtc = (joinedFrom?.map((at) => file.header[at]) ?? [header]).some((name) =>
    NAMED_AS_UTC.test(plainName(name)),
  );
  const isAssumed = !isSaidToBeUtc && short.some(lacksZone);
  const warning = `The times under "${header}" name no time zone, and were taken for UTC.`;
  return { notation, joinedFrom, warning: [order, isAssumed && warning].filter(Boolean).join(" ") || undefined };
}

function dateAndTime({ header, cells, file }: ColumnSample): number[] | undefined {
  const joinedFrom = [DATE_NAME, TIME_NAME].map((name) =>
    file.header.findIndex((other) => name.test(plainName(other))),
  );
  if (joinedFrom.includes(-1) || !joinedFrom.includes(file.header.indexOf(header)) || cells.some(isUnixTime))
    return undefined;
  const [dates, times] = joinedFrom.map((at) => file.rows.map((row) => CLOCK.exec(row[at].slice(0, LONGEST_CELL))));
  return !dates.some(Boolean) && times.some((clock) => clock?.index === 0) ? joinedFrom : undefined;
}

/** Whether a cell has a time of day. A date that was saved with midnight after it has none, nor has "3:45". */
export function hasTimeOfDay(cell: string): boolean {
  if (isUnixTime(cell) || SERIAL.test(cell)) return true;
  const clock = CLOCK.exec(cell.slice(0, LONGEST_CELL));
  return clock !== null && clock.index > 0 && Number(clock[1]) + Number(clock[2]) > 0;
}

function isUnixTime(cell: string): boolean {
  return unixTime(cell) !== undefined;
}

/** Seconds and milliseconds are told apart by their number of digits. */
function unixTime(cell: string): number | undefined {
  if (UNIX_SECONDS.test(cell)) return Math.round(Number(cell) * 1000);
  const whole = ROUNDED.test(cell) || cell.includes(":") ? 0 : (readInteger(cell) ?? 0);
  if (whole >= 1e8 && whole < 1e10) return whole * 1000;
  return whole >= 1e11 && whole < 1e13 ? whole : undefined;
}

function lacksZone(cell: string): boolean {
  const clock = CLOCK.exec(cell);
  return clock ? !clock[5] && !clock[6] : SERIAL.test(cell);
}

function timeOf(cell: string, context: ReadContext): number | undefined {
  const unix = unixTime(cell);
  if (unix !== undefined) return unix;
  // A spreadsheet's fraction of a day is exact only to about a second.
  if (SERIAL.test(cell)) return Math.round(((Number(cell.replace(",", ".")) - SERIAL_OF_EPOCH) * DAY_MS) / 1000) * 1000;
  const clock = CLOCK.exec(cell);
  if (!clock) return undefined;
  const [, hours, minutes, seconds = "0", half, , sign, zoneHours = "0", zoneMinutes = "0"] = clock;
  const day = readDate(cell.replace(CLOCK, ""), context);
  const second = Number(seconds.replace(",", "."));
  if (day === undefined || Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || second >= 61) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const ahead = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return day * DAY_MS + (60 * hour + Number(minutes) - ahead) * MINUTE_MS + Math.round(second * 1000);
}
