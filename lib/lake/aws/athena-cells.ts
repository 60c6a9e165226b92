import type { Cell } from "../lake.ts";

const INTEGERS = new Set(["tinyint", "smallint", "integer", "int", "bigint"]);
const FRACTIONS = new Set(["float", "real", "double"]);
/** A JSON string or number. Strings are matched only so that the digits in them are passed over. */
const JSON_SCALAR = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const WHOLE_NUMBER = /^-?\d+$/;

/** Athena prints these without quotes, so `[Tyler, The Creator]` could be one name or two. */
export function isNested(type: string): boolean {
  return /^(array|map|row|struct)\b/.test(type);
}

/** Athena sends every value as text. A nested value must have been asked for as JSON. */
export function cellReader(type: string): (text: string) => Cell {
  if (INTEGERS.has(type)) return readInteger;
  if (FRACTIONS.has(type)) return readFraction;
  if (type === "decimal") return (text) => (WHOLE_NUMBER.test(text) ? readInteger(text) : Number(text));
  if (type === "boolean") return (text) => text === "true";
  if (type === "varbinary") return (text) => text.replace(/\s/g, "");
  if (/^timestamp(?:\(\d+\))?$/.test(type)) return readTimestamp;
  if (isNested(type)) return readJson;
  return (text) => text;
}

function readInteger(text: string): number | string {
  return Math.abs(Number(text)) < 2 ** 53 || /^-?9007199254740992$/.test(text) ? Number(text) : text;
}

/** JSON has no NaN or Infinity, so those stay words. */
function readFraction(text: string): number | string {
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Athena prints as many decimals as the expression has, and the laptop always three. */
function readTimestamp(text: string): string {
  const [seconds, decimals = ""] = text.split(".");
  return `${seconds}.${decimals.padEnd(3, "0").slice(0, 3)}`;
}

function readJson(text: string): Cell {
  return JSON.parse(
    text.replace(JSON_SCALAR, (token) => (WHOLE_NUMBER.test(token) ? JSON.stringify(readInteger(token)) : token)),
  );
}
