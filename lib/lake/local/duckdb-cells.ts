import {
  DuckDBArrayValue,
  DuckDBBlobValue,
  DuckDBDecimalValue,
  DuckDBListValue,
  DuckDBMapValue,
  DuckDBStructValue,
  DuckDBTimestampTZValue,
  DuckDBTimestampValue,
  type DuckDBType,
  DuckDBTypeId,
  type DuckDBValue,
} from "@duckdb/node-api";
import { asBuffer } from "../../bytes.ts";
import type { Cell } from "../lake.ts";

/** Spells a value as Athena's results are spelled. */
export function cellOf(value: DuckDBValue, type?: DuckDBType): Cell {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "bigint") return value <= 2n ** 53n && value >= -(2n ** 53n) ? Number(value) : String(value);
  if (typeof value === "number") {
    if (!Number.isFinite(value)) return String(value);
    return type?.typeId === DuckDBTypeId.FLOAT ? shortestFloat(value) : value;
  }
  if (value instanceof DuckDBListValue || value instanceof DuckDBArrayValue) {
    const itemType = type && "valueType" in type ? type.valueType : undefined;
    return value.items.map((item) => cellOf(item, itemType));
  }
  if (value instanceof DuckDBStructValue) {
    return Object.fromEntries(Object.entries(value.entries).map(([field, item]) => [field, cellOf(item)]));
  }
  if (value instanceof DuckDBMapValue) {
    return Object.fromEntries(value.entries.map((entry) => [String(entry.key), cellOf(entry.value)]));
  }
  if (value instanceof DuckDBDecimalValue) return value.toDouble();
  if (value instanceof DuckDBBlobValue) return asBuffer(value.bytes).toString("hex");
  if (value instanceof DuckDBTimestampValue && value.isFinite) {
    return new Date(Number(value.micros / 1000n)).toISOString().replace("T", " ").replace("Z", "");
  }
  if (value instanceof DuckDBTimestampTZValue && value.isFinite) {
    return new Date(Number(value.micros / 1000n)).toISOString().replace("T", " ").replace("Z", " UTC");
  }
  return value.toString();
}

/** 0.1 as a 32-bit float is 0.10000000149 as a double. */
function shortestFloat(value: number): number {
  for (let digits = 1; ; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
}
