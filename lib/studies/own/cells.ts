import { asBuffer } from "../../bytes.ts";
import type { Extra } from "../../datasets/extra.ts";
import { MISSING } from "../../datasets/own-table.ts";
import { songFeatures } from "../../datasets/song-features.ts";
import { DAY_MS } from "../../datasets/values/dates.ts";
import { typeOfCell } from "../../datasets/values/inference.ts";
import { readDecimal } from "../../datasets/values/numbers.ts";
import type { Table } from "../../lake/table.ts";
import type { ColumnType } from "../../parquet/columns.ts";
import type { Measure, Values } from "../predictive/description.ts";
import { EXTRA, isOwnTable, shortName, WORKS } from "./definition.ts";

/** A date or a time is a year with its fraction. */
export type Cell = string | number | readonly string[] | null;

/** By `match_key`, the columns of `works` that a model reads. */
export type WorkCells = ReadonlyMap<string, Readonly<Record<string, Cell>>>;

/** How one column is read, from the lake's rows and from those of a file to score. */
export interface ColumnReader extends Omit<Measure, "of"> {
  /** Absent where the cells are text that may stand for anything. */
  readonly type?: ColumnType;
  cell(values: Values): Cell;
}

const YEAR_MS = 365.2425 * DAY_MS;
const EPOCH_YEAR = 1970;

/** `name` is spelled as in a definition. */
export function columnReader(name: string, table: Table, works: WorkCells): ColumnReader {
  const key = shortName(name);
  const inExtra = ({ extra }: Values): Cell => cellOf((extra as Extra | null)?.get(key));
  if (name.startsWith(EXTRA)) return { table, columns: ["extra"], cell: (values) => unlessMissing(inExtra(values)) };
  if (name.startsWith(WORKS)) {
    return { table, columns: ["match_key"], cell: ({ match_key }) => works.get(String(match_key))?.[key] ?? null };
  }
  const holder: Table = isOwnTable(table) || Object.hasOwn(table.columns, name) ? table : songFeatures;
  const type = holder.columns[name]?.type;
  const stored = (values: Values): Cell => cellOf(values[name], type);
  if (!isOwnTable(table)) return { table: holder, columns: [name], type, cell: stored };
  // A file that is scored has not been typed, and all its cells are in `extra`.
  const cell = (values: Values): Cell => unlessMissing(values.extra ? inExtra(values) : stored(values));
  return { table, columns: [name], ...(type !== "string" && { type }), cell };
}

export function cellOf(value: unknown, type?: ColumnType): Cell {
  if (value === null || value === undefined) return null;
  if (value instanceof Uint8Array) return asBuffer(value).toString();
  if (Array.isArray(value)) return value.length > 0 ? value : null;
  if (typeof value === "string" || typeof value === "boolean") return String(value);
  if (type === "date" || type === "timestamp") return yearOfTime(Number(value) * (type === "date" ? DAY_MS : 1));
  return Number.isFinite(Number(value)) ? Number(value) : null;
}

/** NaN for a cell that is none. In 1,234 the comma marks thousands, unless the column has `decimalCommas`. */
export function numberIn(cell: Cell, decimalCommas = false): number {
  if (typeof cell !== "string") return typeof cell === "number" ? cell : Number.NaN;
  const type = typeOfCell(cell);
  if (type === "date" || type === "timestamp") return yearOfTime(Date.parse(cell.slice(0, 10)));
  const value = type === "bigint" && !decimalCommas ? Number(cell.replaceAll(",", "")) : readDecimal(cell);
  return value !== undefined && Number.isFinite(value) ? value : Number.NaN;
}

/** Whether it has a comma that cannot mark thousands, as 0,5 has. */
export function hasDecimalComma(cell: Cell): boolean {
  return typeof cell === "string" && /^-?\d+,\d+$/.test(cell) && typeOfCell(cell) !== "bigint";
}

/** Of a list, the first. */
export function textIn(cell: Cell): string | null {
  return cell === null ? null : String(typeof cell === "object" ? cell[0] : cell);
}

/** Equal for spellings of one class or category. */
export function categoryKey(text: string): string {
  return text.normalize("NFC").toLowerCase().replace(/\s+/g, " ").trim();
}

function unlessMissing(cell: Cell): Cell {
  return typeof cell === "string" && MISSING.test(cell) ? null : cell;
}

function yearOfTime(milliseconds: number): number {
  return EPOCH_YEAR + milliseconds / YEAR_MS;
}
