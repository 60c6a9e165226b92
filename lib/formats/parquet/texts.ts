import type { FileMetaData, SchemaElement } from "hyparquet";
import { parseFloat16 } from "hyparquet/src/convert.js";
import { asBuffer } from "../../bytes.ts";

/** Writes a value of a column's physical type as a CSV file would have it. A missing number gives no text. */
export interface Spelling {
  text(value: never): string;
  /** Whether JSON writes it without quotes. */
  isBare: boolean;
}

const DAY_MS = 86_400_000;
const SECOND_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const;
const TIMEDELTAS = ["s", "ms", "us", "ns"].map((unit) => `timedelta64[${unit}]`);
const JULIAN_DAY_OF_EPOCH = 2_440_588n;
const DAY_NANOSECONDS = 86_400_000_000_000n;
const FLOAT_DIGITS = [6, 7, 8, 9];

type Whole = number | bigint;

/** Undefined for text and other bytes, which are taken as they are. */
export function spellingOf(element: SchemaElement): Spelling | undefined {
  const { type, converted_type: converted = "", logical_type: logical } = element;
  const is = (name: string): boolean =>
    logical?.type === name || converted === name || converted.startsWith(`${name}_M`);
  const unit = logical && "unit" in logical ? logical.unit : converted.endsWith("MICROS") ? "MICROS" : "MILLIS";
  const quoted = (text: Spelling["text"]): Spelling => ({ text, isBare: false });
  const bare = (text: Spelling["text"]): Spelling => ({ text, isBare: true });

  if (is("DECIMAL")) {
    const scale = (logical?.type === "DECIMAL" ? logical.scale : element.scale) ?? 0;
    return bare((value: Whole | Uint8Array) =>
      decimalText(value instanceof Uint8Array ? signed(value) : BigInt(value), scale),
    );
  }
  if (is("DATE")) return quoted((days: number) => isoText(days * DAY_MS).split("T")[0]);
  if (is("TIMESTAMP")) {
    const isLocal = logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC;
    return quoted((ticks: bigint) => {
      const text = timeText(ticks, SECOND_DIGITS[unit]);
      return isLocal ? text.replace("T", " ") : `${text}Z`;
    });
  }
  if (is("TIME")) return quoted((ticks: Whole) => clockText(BigInt(ticks), SECOND_DIGITS[unit]));
  if (type === "INT96") return quoted((value: bigint) => `${timeText(nanosecondsOf(value), SECOND_DIGITS.NANOS)}Z`);
  if (is("INTERVAL")) return quoted(intervalText);
  if (is("UUID"))
    return quoted((bytes: Uint8Array) =>
      asBuffer(bytes)
        .toString("hex")
        .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-"),
    );
  if (is("FLOAT16")) return bare((bytes: Uint8Array) => numberText(Number(parseFloat16(bytes)?.toPrecision(4))));
  if (converted.startsWith("UINT") || (logical?.type === "INTEGER" && !logical.isSigned)) {
    return bare((value: Whole) => String(typeof value === "bigint" ? BigInt.asUintN(64, value) : value >>> 0));
  }
  if (type === "FLOAT") return bare(floatText);
  if (type === "DOUBLE") return bare(numberText);
  return type?.endsWith("BYTE_ARRAY") ? undefined : bare(String);
}

/** pandas stores a length of time as a bare integer, and names its unit only in its own notes on the file. */
export function timedeltasOf({ key_value_metadata: notes }: FileMetaData): Map<string, Spelling> {
  const { columns = [] }: { columns?: { field_name: string; numpy_type: string }[] } = JSON.parse(
    notes?.find(({ key }) => key === "pandas")?.value ?? "{}",
  );
  const spellings = new Map<string, Spelling>();
  for (const { field_name, numpy_type } of columns) {
    const digits = 3 * TIMEDELTAS.indexOf(numpy_type);
    if (digits >= 0) spellings.set(field_name, { text: (ticks: bigint) => clockText(ticks, digits), isBare: false });
  }
  return spellings;
}

function numberText(value: number): string {
  return Number.isNaN(value) ? "" : String(value);
}

/** The fewest digits that give the same 32 bits: 0.1, and not 0.10000000149. */
function floatText(value: number): string {
  if (Number.isInteger(value)) return String(value);
  const digits = FLOAT_DIGITS.find((count) => Math.fround(Number(value.toPrecision(count))) === value);
  return numberText(Number(value.toPrecision(digits)));
}

/** Without the zeros at its end, so that 12.000 is not taken for twelve thousand. */
function decimalText(unscaled: bigint, scale: number): string {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

function signed(bytes: Uint8Array): bigint {
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${asBuffer(bytes).toString("hex")}`));
}

function timeText(ticks: bigint, digits: number): string {
  const perSecond = 10n ** BigInt(digits);
  const fraction = ((ticks % perSecond) + perSecond) % perSecond;
  const seconds = isoText(Number((ticks - fraction) / perSecond) * 1000).replace(".000Z", "");
  return seconds + decimalText(fraction, digits).slice(1);
}

/** The hours go on past 24. */
function clockText(ticks: bigint, digits: number): string {
  if (ticks < 0n) return `-${clockText(-ticks, digits)}`;
  const perHour = 3600n * 10n ** BigInt(digits);
  return String(ticks / perHour).padStart(2, "0") + timeText(ticks % perHour, digits).replace(/^.*T00/, "");
}

/** Databases have times beyond the calendar, such as `infinity`. */
function isoText(milliseconds: number): string {
  return new Date(milliseconds).toJSON() ?? (milliseconds < 0 ? "-infinity" : "infinity");
}

/** Spark's timestamp is a Julian day above the nanoseconds within it. */
function nanosecondsOf(value: bigint): bigint {
  return ((value >> 64n) - JULIAN_DAY_OF_EPOCH) * DAY_NANOSECONDS + BigInt.asUintN(64, value);
}

function intervalText(bytes: Uint8Array): string {
  const [months, days, milliseconds] = [0, 4, 8].map((at) => asBuffer(bytes).readUInt32LE(at));
  const time = clockText(BigInt(days * DAY_MS + milliseconds), SECOND_DIGITS.MILLIS);
  return months > 0 ? `${months} months ${time}` : time;
}
