import { distinctNames } from "../../datasets/header/keys.ts";
import { InputError, messageOf } from "../../errors.ts";
import type { Cell, QueryResult } from "../../lake/lake.ts";
import { type Batch, type Columns, column, type ValueTypes } from "../../parquet/columns.ts";
import { ParquetBuilder } from "../../parquet/writer.ts";

type ExportedType = keyof typeof CONVERTERS;

const DAY_MS = 86_400_000;
/** About the memory that a row group's cells take. */
const GROUP_BYTES = 32 * 1024 * 1024;
const BYTES_PER_CELL = 16;

const CONVERTERS = {
  string: textOf,
  binary: (cell) => Buffer.from(String(cell), "hex"),
  boolean: Boolean,
  int: Number,
  bigint: (cell) => BigInt(String(cell)),
  double: Number,
  date: (cell) => Date.parse(String(cell)) / DAY_MS,
  timestamp: (cell) => Date.parse(`${String(cell).replace(" ", "T")}Z`),
  "string[]": (cell) => (cell as Cell[]).map((item) => (item === null ? null : textOf(item))) as string[],
  "float[]": (cell) => cell as number[],
  map: (cell) =>
    new Map(
      Object.entries(cell as Record<string, Cell>).flatMap(([key, value]) =>
        value === null ? [] : [[key, Buffer.from(textOf(value))] as const],
      ),
    ),
} satisfies { [Type in keyof ValueTypes]?: (cell: Cell) => ValueTypes[Type] };

/** By DuckDB's and Athena's names. A value of any other type is written as text, and as JSON if it is nested. */
const SQL_TYPES: [RegExp, ExportedType][] = [
  [/^boolean$/, "boolean"],
  [/^(?:u?tinyint|u?smallint|int|integer)$/, "int"],
  [/^(?:uinteger|u?bigint|u?hugeint)$/, "bigint"],
  [/^(?:float|real|double|decimal(?:\([\d, ]+\))?)$/, "double"],
  [/^date$/, "date"],
  [/^timestamp(?:_\w+|\(\d+\))?$/, "timestamp"],
  [/^(?:blob|varbinary)$/, "binary"],
  [/^(?:varchar\[\]|array\(varchar\))$/, "string[]"],
  [/^(?:float\[\]|array\(real\))$/, "float[]"],
  [/^map\(varchar, ?varchar\)$/, "map"],
];

/** A Parquet file, a row group at a time. */
export async function* parquetBytes({ columns, types, pages }: QueryResult): AsyncGenerator<Uint8Array> {
  const names = distinctNames(columns);
  let exported: ExportedType[] | undefined;
  let file: ParquetBuilder<Columns> | undefined;
  for await (const rows of rowGroupsOf(pages)) {
    exported ??= types.map((type, at) =>
      exportedType(
        type.toLowerCase(),
        rows.map((row) => row[at]),
      ),
    );
    const chosen = exported;
    file ??= new ParquetBuilder(Object.fromEntries(names.map((name, at) => [name, column(chosen[at], "")])), names);
    try {
      const batch = names.map((name, at) => {
        const convert = CONVERTERS[chosen[at]];
        return [name, rows.map((row) => (row[at] === null ? null : convert(row[at])))];
      });
      file.append(Object.fromEntries(batch) as Batch<Columns>);
    } catch (cause) {
      throw new InputError(`${messageOf(cause)} Cast it to varchar.`, { cause });
    }
    yield file.drain();
  }
  if (file) yield file.finish();
}

/** Athena says "array" or "map", and not of what, so the first values have to tell. */
function exportedType(sqlType: string, cells: Cell[]): ExportedType {
  if (sqlType !== "array" && sqlType !== "map") return SQL_TYPES.find(([name]) => name.test(sqlType))?.[1] ?? "string";
  const items = cells.flatMap((cell) => Object.values(cell ?? {}));
  if (!items.every((item) => item === null || typeof item === "string")) return "string";
  return sqlType === "map" ? "map" : "string[]";
}

/** At least one, so that an empty result still has its columns. */
async function* rowGroupsOf(pages: AsyncIterable<Cell[][]>): AsyncGenerator<Cell[][]> {
  const rows: Cell[][] = [];
  let bytes = 0;
  for await (const page of pages) {
    for (const row of page) {
      rows.push(row);
      bytes += sizeOf(row);
      if (bytes < GROUP_BYTES) continue;
      yield rows.splice(0);
      bytes = 0;
    }
  }
  yield rows;
}

function sizeOf(cell: Cell): number {
  if (typeof cell === "string") return BYTES_PER_CELL + cell.length;
  if (cell === null || typeof cell !== "object") return BYTES_PER_CELL;
  return Object.values(cell).reduce<number>((sum, item) => sum + sizeOf(item), BYTES_PER_CELL);
}

function textOf(cell: Cell): string {
  return typeof cell === "string" ? cell : JSON.stringify(cell);
}
