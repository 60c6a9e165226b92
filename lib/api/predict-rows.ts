import { asBuffer } from "../bytes.ts";
import { type Dataset, type Field, fieldsOf } from "../datasets/dataset.ts";
import type { Extra } from "../datasets/extra.ts";
import { snakeCase } from "../datasets/header/keys.ts";
import { DATASETS } from "../datasets/index.ts";
import { untyped } from "../datasets/own-table.ts";
import type { AnyRow } from "../datasets/row-cleaner.ts";
import { InputError, UsageError } from "../errors.ts";
import { plural } from "../figures.ts";
import { encodingCalled } from "../formats/encodings/names.ts";
import { fileSource } from "../lake/local/files.ts";
import { cleanLyrics, type FileRows, readRows } from "../pipeline/read-rows.ts";
import type { Predictor } from "../studies/study.ts";
import { trimBytes, trimText } from "../text/trim.ts";
import {
  check,
  checkFields,
  isIterable,
  isRecord,
  listOf,
  mismatch,
  type Rule,
  TEXT,
  wholeNumber,
} from "./arguments.ts";
import { type Call, untilAborted } from "./calls.ts";
import { statOf } from "./inputs.ts";
import type { HeaderOptions, PredictInput, SongText } from "./types.ts";

export type CleanRow = Record<string, unknown>;

type Rows = Omit<FileRows, "kind">;
type Scored = Pick<Predictor, "kind" | "inputs">;
type Options = HeaderOptions & { study: string };

/** Text is allowed for any column, as in a file: a CSV parser gives nothing else, and a query gives it above 2^53. */
const NUMBER: Rule = {
  expected: "a number",
  accepts: (value) => ["number", "bigint", "string"].includes(typeof value),
};
const VALUE_RULES: Partial<Record<Field["type"], Rule>> = {
  int: NUMBER,
  bigint: NUMBER,
  double: NUMBER,
  boolean: { expected: "true or false", accepts: (value) => ["boolean", "string"].includes(typeof value) },
  "string[]": { expected: "an array of text", accepts: (value) => TEXT.accepts(value) || listOf(TEXT).accepts(value) },
};

/** The rows of any input that `predict` takes, cleaned for a model of this kind. */
export async function rowsToScore(call: Call, input: PredictInput, scored: Scored, options: Options): Promise<Rows> {
  if (typeof input === "string") return fileRows(input, scored, options);
  if ((options.map ?? options.columns) !== undefined) throw new UsageError("map and columns go with a file.");
  if (options.encoding !== undefined) throw new UsageError("encoding goes with a file.");
  if (isIterable(input)) return givenRows(untilAborted<unknown>(input, call.signal), scored, options);
  if (isRecord(input) && "text" in input) return textRows(input, scored, options);
  throw mismatch("The input", input, 'an array of rows, the path of a file, or lyrics as in { text: "..." }');
}

async function fileRows(
  path: string,
  { kind }: Scored,
  { study, map, columns, encoding, rowPer }: Options,
): Promise<Rows> {
  const info = await statOf(path);
  if (!info.isFile())
    throw new InputError(`${path}: this is ${info.isDirectory() ? "a folder, " : ""}not a plain file.`);
  const options = {
    map,
    columns,
    encoding: encodingCalled(encoding),
    rowPer,
    ...(kind === "table" && { table: study }),
  };
  const file = await readRows(fileSource(path, info.size), { source: path, options });
  if ((file.kind ?? "table") !== kind) {
    throw new InputError(
      `${path}: this file holds ${file.kind}, and the ${study} study scores ${kind}.\n` +
        "Choose another study with --study, or name the file's columns with --map.",
    );
  }
  // A song_id is made of a source's name, and this file is no source.
  async function* rows(): Rows["rows"] {
    for await (const row of file.rows) yield row && (kind === "table" ? named(row) : { ...row, song_id: null });
  }
  return { rows: rows(), warnings: file.warnings };
}

function textRows(song: SongText, { kind, inputs }: Scored, { study }: Options): Rows {
  checkFields("The song", song, { text: TEXT, title: TEXT, artist: TEXT, year: wholeNumber(1) });
  const { text, title = null, artist = null, year = null } = song;
  check("text", text, TEXT);
  const main = inputs?.find(({ isMain }) => isMain)?.name;
  if (kind !== "songs" && main === undefined) {
    const rows = kind === "table" ? "rows" : kind;
    throw new UsageError(`The ${study} study scores ${rows}, not lyrics. Give it a file of ${rows}.`);
  }
  async function* rows(): Rows["rows"] {
    const names = { title, artist, year };
    if (main === undefined || (kind === "songs" && main === "lyrics")) yield { lyrics: cleanLyrics(text), ...names };
    else yield { ...names, [main]: text, extra: extraOf({ ...names, [main]: text }) };
  }
  return { rows: rows(), warnings: [] };
}

/** Each value goes through its column's reader as a file's cell does. An own model may read other keys too. */
function givenRows(given: AsyncIterable<unknown>, { kind, inputs: own }: Scored, { study }: Options): Rows {
  const dataset: Dataset = kind === "table" ? untyped : DATASETS[kind];
  const fields = fieldsOf(dataset);
  const blank: AnyRow = Object.fromEntries(Object.keys(dataset.columns).map((name) => [name, null]));
  // A row with none of these keys is a mistake, such as a misspelt key or the wrong study, and not a row with gaps.
  const usual = fields.filter(([, { type }]) => type === "text" || type === "double").map(([name]) => name);
  const inputs = [...new Set([...usual, ...(own ?? []).map(({ name }) => name)])];
  const nulled = new Map<string, number>();
  const warnings: string[] = [];

  function clean(given: unknown, number: number): CleanRow {
    if (!isRecord(given)) throw mismatch(`Row ${number}`, given, "an object");
    // A track's artist is derived from its artists, and would be lost where it stands alone.
    const row =
      kind === "tracks" && TEXT.accepts(given.artist) ? { ...given, artists: given.artists ?? [given.artist] } : given;
    const extra = own && extraOf({ ...row, ...(isRecord(row.extra) && row.extra) });
    if (!inputs.some((name) => name in row || extra?.has(name))) {
      const lacking = inputs.length > 1 ? `none of ${inputs.join(", ")}` : `no ${inputs[0]}`;
      throw new UsageError(
        `Row ${number} has ${lacking}, and the ${study} study scores ${kind === "table" ? "rows with those" : kind}.`,
      );
    }
    if (kind === "table") return named({ extra });
    const cleaned = { ...blank };
    for (const [name, field] of fields) {
      if (row[name] === undefined || row[name] === null) continue;
      check(`Row ${number}: ${name}`, row[name], VALUE_RULES[field.type] ?? TEXT);
      const value = readValue(field, row[name]);
      if (value === undefined) nulled.set(name, (nulled.get(name) ?? 0) + 1);
      else cleaned[name] = value;
    }
    dataset.derive?.(cleaned);
    return { ...cleaned, ...(extra && { extra }), song_id: typeof row.song_id === "string" ? row.song_id : null };
  }

  async function* rows(): Rows["rows"] {
    let number = 0;
    for await (const row of given) yield clean(row, ++number);
    for (const [name, bad] of nulled) warnings.push(`${name}: ${plural(bad, "bad value")} set to null.`);
  }
  return { rows: rows(), warnings };
}

/** An object's plain values, as the cells of a file's row. */
function extraOf(values: Record<string, unknown>): Extra {
  const cells = Object.entries(values).flatMap(([name, value]): [string, Uint8Array][] => {
    if (value === null || value === undefined || (typeof value === "object" && !(value instanceof Date))) return [];
    const cell = trimBytes(Buffer.from(value instanceof Date ? value.toISOString() : String(value)));
    return cell.length > 0 ? [[snakeCase(name), cell]] : [];
  });
  return new Map(cells);
}

/** A row of an own table, with the cells that name it in a prediction. */
function named(row: CleanRow): CleanRow {
  const cell = (key: string): string | undefined => {
    const bytes = (row.extra as Extra).get(key);
    return bytes && asBuffer(bytes).toString();
  };
  return { ...row, title: cell("title"), artist: cell("artist"), source_id: cell("id") };
}

/** Null for an empty value, and undefined for a bad one. */
function readValue({ read }: Field, value: unknown): AnyRow[string] | undefined {
  const text = (Array.isArray(value) ? JSON.stringify(value) : String(value)).replace(/\r\r\n|\r\n?/g, "\n");
  const cell = read ? trimText(text) : trimBytes(Buffer.from(text));
  if (cell.length === 0) return null;
  return typeof cell === "string" ? read?.(cell, { notation: undefined, thisYear: new Date().getUTCFullYear() }) : cell;
}
