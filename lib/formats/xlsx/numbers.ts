/** What a cell's number format makes of its number. */
export type NumberStyle = "number" | "date" | "time";

/** The formats that a workbook names by number alone. Those from 27 on are East Asian and Thai. */
const BUILT_IN: [from: number, to: number, NumberStyle][] = [
  [14, 17, "date"],
  [18, 21, "time"],
  [22, 22, "date"],
  [27, 31, "date"],
  [32, 35, "time"],
  [36, 36, "date"],
  [45, 47, "time"],
  [50, 58, "date"],
  [71, 74, "date"],
];
/** Quoted and escaped text, padding, colours and locales. `[h]` is none of them. */
const LITERALS = /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am\/pm/gi;
const DAY_SECONDS = 86_400;
/** The serial number of 1970-01-01. */
const UNIX_EPOCH = { from1900: 25_569, from1904: 24_107 };
/** Excel counts a 29 February 1900, which did not exist. */
const FALSE_LEAP_DAY = 60;
const LAST_DAY = 2_957_003;

export function numberStyle(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) return BUILT_IN.find(([from, to]) => id >= from && id <= to)?.[2] ?? "number";
  const letters = code.replace(LITERALS, "");
  if (/[yd]/i.test(letters)) return "date";
  if (/[hs]/i.test(letters)) return "time";
  return /m/i.test(letters) ? "date" : "number";
}

/** A number in its shortest spelling, a date as ISO 8601 has it, or a length of time as `h:mm:ss`. */
export function numberText(written: string, style: NumberStyle, isFrom1904: boolean): string {
  const value = Number(written);
  if (written === "" || !Number.isFinite(value)) return written;
  if (style === "number" || value < 0 || value > LAST_DAY) return /^-?\d+$/.test(written) ? written : String(value);
  if (style === "time") {
    const seconds = Math.round(value * DAY_SECONDS);
    return `${Math.floor(seconds / 3600)}:${new Date(seconds * 1000).toISOString().slice(14, 19)}`;
  }
  const days = isFrom1904 ? value - UNIX_EPOCH.from1904 : value - UNIX_EPOCH.from1900 + Number(value < FALSE_LEAP_DAY);
  const moment = new Date(Math.round(days * DAY_SECONDS) * 1000).toISOString();
  return moment.slice(0, 19).replace("T00:00:00", "").replace("T", " ");
}
