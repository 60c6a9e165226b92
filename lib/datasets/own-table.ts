import { asBuffer } from "../bytes.ts";
import { InputError } from "../errors.ts";
import type { HeaderJudge } from "../formats/records.ts";
import type { OwnColumn, OwnSchema } from "../lake/manifest.ts";
import { ORIGIN_COLUMNS } from "../lake/table.ts";
import type { ColumnType, ValueTypes } from "../parquet/columns.ts";
import { quoted, shorten } from "../text/shorten.ts";
import { defineDataset } from "./dataset.ts";
import type { Extra } from "./extra.ts";
import type { Layout } from "./file-layout.ts";
import { columnKeys, distinctNames } from "./header/keys.ts";
import { DAY_MS } from "./values/dates.ts";
import { commonType, type InferredType, readInferred, typeOfCell } from "./values/inference.ts";

/** A file of no known kind is cleaned with every cell in `extra`. Only once all are read can its columns be typed. */
export const untyped = defineDataset({ name: "untyped", description: "", needs: "a header", columns: ORIGIN_COLUMNS });

/** The first cell of one type in a column. */
interface TypeExample {
  /** `whole` is a fraction of zero, as pandas writes the whole numbers of a column that has gaps. */
  type: InferredType | "missing" | "whole";
  offset: number;
  cell: string;
  /** A comma or a point that may part thousands or mark a fraction. */
  mark?: "," | ".";
}

/** By key, what some rows hold. It is stored as JSON. */
export type TypeEvidence = [key: string, examples: TypeExample[]][];

/** How a file's cells become those of its table. */
export interface Typing {
  schema: OwnSchema;
  /** The key in `extra` of each column of the schema. */
  keys: string[];
  decimalComma: boolean;
}

const RESERVED = [...Object.keys(ORIGIN_COLUMNS), "partition_key", "extra"];
const MOST_COLUMNS = 1000;
/** Glue's limit. */
const LONGEST_NAME_BYTES = 255;
const SEMICOLON = 0x3b;
/** As R, pandas, spreadsheets and databases write no value. In a column of text they are text. */
export const MISSING = /^(?:NA|#?N\/A|n\/a|NaN|nan|NaT|<NA>|null|NULL|None|\\N|-)$/;
const COMMA_FRACTION = /^-?\d+,\d+$/;
const POINT_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
const ZERO_FRACTION = /(?<=\d)\.0+$/;
const TYPE_NAMES: Record<InferredType, string> = {
  boolean: "true or false",
  bigint: "whole numbers",
  double: "numbers",
  date: "dates",
  timestamp: "times",
  string: "text",
};

/** Any names will do, so the header is the first line that is more than a title. */
export const ANY_HEADER: HeaderJudge = {
  fit: (names) => (names.filter((name, at) => name !== "" || at === 0).length > 1 ? 3 : 1),
  known: () => 0,
  refuse: () => new InputError("it has no header. Give one with --columns."),
};

/** Where cells are parted by semicolons, that is because numbers have commas. */
export function hasDecimalComma({ dialect }: Layout): boolean {
  return dialect?.separator === SEMICOLON;
}

/** Notes, for each column, the first cell of each type. */
export class TypeTally {
  private readonly columns = new Map<string, TypeExample[]>();

  constructor(private readonly decimalComma: boolean) {}

  get evidence(): TypeEvidence {
    return [...this.columns];
  }

  add(offset: number, cells: Extra): void {
    for (const [key, bytes] of cells) {
      const examples = this.columns.get(key) ?? [];
      // Text takes any value, so nothing later can matter.
      if (examples.at(-1)?.type === "string") continue;
      if (examples.length === 0) this.columns.set(key, examples);
      if (this.columns.size > MOST_COLUMNS)
        throw new InputError(`it has more than a table's limit of ${MOST_COLUMNS} columns.`);
      const cell = asBuffer(bytes).toString();
      const plain = withPoint(cell, this.decimalComma);
      const own = MISSING.test(cell) ? "missing" : typeOfCell(plain);
      const type = own === "double" && ZERO_FRACTION.test(plain) ? "whole" : own;
      const mark = COMMA_FRACTION.test(cell) ? "," : this.decimalComma && POINT_THOUSANDS.test(cell) ? "." : undefined;
      if (examples.some((seen) => seen.type === type && seen.mark === mark)) continue;
      examples.push({ type, offset, cell: shorten(cell), mark });
    }
  }
}

/**
 * Gives each column the narrowest type that holds all its cells or, where the table has the column, that one's type.
 * `ranges` are in the file's order.
 */
export function inferTyping(
  layout: Layout,
  ranges: readonly TypeEvidence[],
  standing: OwnSchema,
): { typing: Typing; warnings: string[] } {
  const found = new Map<string, TypeExample[]>();
  for (const [key, examples] of ranges.flat()) found.set(key, [...(found.get(key) ?? []), ...examples]);
  const ofHeader = columnKeys(layout.header).filter((_, at) => !layout.unstored?.includes(at));
  const keys = [...new Set([...ofHeader, ...found.keys()])];
  const names = distinctNames([...RESERVED, ...keys]).slice(RESERVED.length);
  const byName = new Map(standing.columns.map((column) => [column.name, column]));
  if (new Set([...names, ...byName.keys()]).size > MOST_COLUMNS) {
    throw new InputError(`the table ${standing.name} would have more than the limit of ${MOST_COLUMNS} columns.`);
  }
  const decimalComma = hasDecimalComma(layout);
  const guessed = { commas: [] as string[], points: [] as string[], missing: [] as string[] };
  const columns = keys.map((key, place): OwnColumn => {
    const name = names[place];
    if (Buffer.byteLength(name) > LONGEST_NAME_BYTES) {
      throw new InputError(`the column ${quoted(name)} has too long a name. Rename it, or use --drop.`);
    }
    const examples = found.get(key) ?? [];
    const type = typeOf(name, examples, byName.get(name)?.type ?? null, standing.name);
    if (type !== "string" && examples.some(({ mark }) => mark === ",")) guessed.commas.push(name);
    if (type !== "string" && mayHavePointThousands(examples)) guessed.points.push(name);
    if (type !== "string" && examples.some((example) => example.type === "missing")) guessed.missing.push(name);
    return { name, type, place };
  });
  const warnings = [
    guessed.commas.length > 0 &&
      `Commas were read as ${decimalComma ? "decimal points" : "marks of thousands"} in: ${guessed.commas.join(", ")}.`,
    guessed.points.length > 0 &&
      `Numbers such as 1.234 were read as fractions in: ${guessed.points.join(", ")}. If the points mark thousands, save the file without them.`,
    guessed.missing.length > 0 && `Cells such as NA were read as null in: ${guessed.missing.join(", ")}.`,
  ].filter((warning) => warning !== false);
  return { typing: { schema: { name: standing.name, columns }, keys, decimalComma }, warnings };
}

/** The schema with each column in the place that the table gives it. A column of another type there is refused. */
export function placedIn({ name, columns }: OwnSchema, standing: readonly OwnColumn[]): OwnSchema {
  const byName = new Map(standing.map((column) => [column.name, column]));
  let next = Math.max(-1, ...standing.map(({ place }) => place)) + 1;
  const placed = columns.map((column) => {
    const { type = null, place = next++ } = byName.get(column.name) ?? {};
    if (!type || !column.type || type === column.type) return { ...column, place };
    throw new InputError(
      `its column "${column.name}" holds ${TYPE_NAMES[column.type]}, and another file has since given that of ${name} ${TYPE_NAMES[type]}.`,
    );
  });
  return { name, columns: placed };
}

/** A cell as its column holds it. */
export function typedValue(
  bytes: Uint8Array,
  type: InferredType,
  decimalComma: boolean,
): ValueTypes[ColumnType] | null {
  const cell = asBuffer(bytes).toString();
  if (type === "string") return cell;
  if (MISSING.test(cell)) return null;
  const plain = withPoint(cell, decimalComma);
  const value = readInferred(type === "bigint" ? plain.replace(ZERO_FRACTION, "").replace(/^-0$/, "0") : plain, type);
  if (value === undefined) throw new TypeError(`${quoted(cell)} was found to be of type ${type}, and is not.`);
  if (type === "bigint") return BigInt(value);
  if (type === "date") return Date.parse(String(value)) / DAY_MS;
  return type === "timestamp" ? Date.parse(`${String(value).replace(" ", "T")}Z`) : value;
}

function typeOf(
  name: string,
  examples: TypeExample[],
  standing: InferredType | null,
  table: string,
): InferredType | null {
  let common = standing;
  for (const { type: seen, cell, offset } of examples) {
    if (seen === "missing") continue;
    const type = seen !== "whole" ? seen : standing === "bigint" ? standing : "double";
    common = commonType(common ?? type, type);
    if (!standing || common === standing) continue;
    throw new InputError(
      `the column "${name}" of ${table} holds ${TYPE_NAMES[standing]}, and ${JSON.stringify(cell)}, in the row at offset ${offset}, does not fit.\n` +
        `Correct it, leave it out with --drop ${name}, or load the file into another table.`,
    );
  }
  return common ?? (examples.length > 0 ? "string" : null);
}

/** One fraction that cannot be thousands, such as 0.5, settles that the column's points are decimal. */
function mayHavePointThousands(examples: TypeExample[]): boolean {
  const fractions = examples.filter(({ type, mark }) => (type === "double" || type === "whole") && mark !== ",");
  return fractions.length > 0 && fractions.every(({ mark }) => mark === ".");
}

function withPoint(cell: string, decimalComma: boolean): string {
  return decimalComma && COMMA_FRACTION.test(cell) ? cell.replace(",", ".") : cell;
}
