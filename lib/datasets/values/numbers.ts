import type { ColumnFormat, ColumnSample } from "../dataset.ts";

const PLAIN_INTEGER = /^\d{1,15}$/;
const PLAIN_DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
/** Thousands set off by one kind of mark, then perhaps decimals after another. */
const GROUPED = /^([-+]?[1-9]\d{0,2}([,. '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;
/** Lakhs and crores, as in 39,04,70,936. */
const INDIAN = /^[-+]?[1-9]\d?(?:,\d\d)+,\d{3}(?:\.\d+)?$/;
const UNIT = / ?(?:ms|bpm|db)$/i;
const LONGEST_NUMBER = 64;
const MAX_BIGINT = 2n ** 63n - 1n;

const THREE_DECIMALS = "three decimals";
const PERCENT = "percent";

/** A lone comma is a decimal comma: no fraction that Songlake reads reaches a thousand. */
export function readDecimal(cell: string): number | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  if (PLAIN_DECIMAL.test(cell)) return Number(cell);
  const text = tidy(cell);
  const pointed = text.replace(",", ".");
  const plain = PLAIN_DECIMAL.test(pointed) ? pointed : ungroup(text);
  return plain === undefined ? undefined : Number(plain);
}

export function readInteger(cell: string, notation?: string): number | undefined {
  if (PLAIN_INTEGER.test(cell)) return Number(cell);
  const value = Number(plainWhole(cell, notation));
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(value) ? value + 0 : undefined;
}

/** A count from zero, exact beyond 2^53. */
export function readBigInteger(cell: string, notation?: string): bigint | undefined {
  if (PLAIN_INTEGER.test(cell)) return BigInt(Number(cell));
  const plain = plainWhole(cell, notation) ?? "";
  const digits = /^\+?(\d+)(?:\.0*)?$/.exec(plain)?.[1];
  if (!digits && !(/e/i.test(plain) && Number.isInteger(Number(plain)))) return undefined;
  const value = BigInt(digits ?? Number(plain));
  return value >= 0n && value <= MAX_BIGINT ? value : undefined;
}

export function readShare(cell: string, notation?: string): number | undefined {
  const marked = cell.endsWith("%");
  const value = readDecimal(marked ? cell.slice(0, -1).trimEnd() : cell);
  return value !== undefined && (marked || notation === PERCENT) ? value / 100 : value;
}

/** In a column of whole numbers, 1.234 can only be thousands. So is 12.000, unless every number ends like that. */
export function surveyIntegers({ header, cells }: ColumnSample): ColumnFormat {
  const numbers = cells.filter((cell) => /^\d/.test(cell));
  if (numbers.length === 0 || !numbers.every((cell) => /^\d+\.000$/.test(cell))) return {};
  const ambiguous = numbers.every((cell) => GROUPED.test(cell));
  const warning = `"${header}" has numbers such as ${numbers[0]}. The point was read as a decimal point, not as thousands.`;
  return { notation: THREE_DECIMALS, warning: ambiguous ? warning : undefined };
}

export function surveyShares({ header, cells }: ColumnSample): ColumnFormat {
  const values = cells.map(readDecimal).filter((value) => value !== undefined);
  const whole = values.every((value) => Number.isInteger(value) && value <= 100);
  if (!header.includes("%") && !(whole && values.some((value) => value > 1))) return {};
  return { notation: PERCENT, warning: `"${header}" runs from 0 to 100, so it was read as a percentage.` };
}

function plainWhole(cell: string, notation: string | undefined): string | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const text = tidy(cell).replace(/^#/, "");
  const plain = (notation === THREE_DECIMALS ? undefined : ungroup(text)) ?? text.replace(",", ".");
  return PLAIN_DECIMAL.test(plain) ? plain : undefined;
}

/** Undoes what spreadsheets do to digits, spaces, units and the minus sign. */
function tidy(cell: string): string {
  return cell
    .normalize("NFKC")
    .replace(UNIT, "")
    .replace("−", "-")
    .replace(/^\((.+)\)$|^(.+)-$/, "-$1$2");
}

function ungroup(text: string): string | undefined {
  if (INDIAN.test(text)) return text.replaceAll(",", "");
  const match = GROUPED.exec(text);
  return match ? `${match[1].replaceAll(match[2], "")}.${match[3] ?? ""}` : undefined;
}
