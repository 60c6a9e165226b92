import type { Chunks } from "../../bytes.ts";
import { MAX_COLUMNS } from "../../csv/dialect.ts";
import { InputError } from "../../errors.ts";
import { listed } from "../../figures.ts";
import { quoted, shorten } from "../../text/shorten.ts";
import { type Converted, csvLine, inBlocks } from "../converted.ts";
import { isList, type Place, placesIn, type Rate, shown, valuesOfMap } from "./choose.ts";
import { namesOf, type Outline, outlineOf, WHOLE_NUMBER } from "./outline.ts";
import { EACH, type Path } from "./parents.ts";
import { type Key, type Visitor, walk } from "./walk.ts";

type Open = () => Chunks;

interface ConvertedJson extends Converted {
  suitsAKind: boolean;
  /** The records are a list inside the document's object. */
  isNested?: boolean;
}

interface Found {
  path: Key[];
  json: string;
}

/** What may be held in memory: a table that is saved column by column, or the values that parents hand down. */
const MAX_HELD_BYTES = 256e6;
/** About what it takes to hold a value, beyond its characters. */
const OVERHEAD_BYTES = 40;
/** A first key above this is an id. pandas counts its rows from 0, with gaps where some were dropped. */
const MOST_FIRST_ROW_NUMBER = 999;
/** Fewer texts may be the fields of one record. */
const FEWEST_TITLES = 5;
const SAMPLED_TEXTS = 200;
/** The start of a song has this many lines or, where they were joined, words. */
const [SEARCHED_CHARACTERS, FEWEST_LINES, FEWEST_WORDS] = [1000, 3, 50];

/** Finds the records of a JSON document, and gives them as JSON Lines. */
export async function convertJson(open: Open, rate: Rate): Promise<ConvertedJson> {
  const root = await outlineOf(open());
  const warnings: string[] = [];
  const converted = (lines: () => AsyncIterable<string[]>, suitsAKind: boolean): ConvertedJson => ({
    open: () => inBlocks(lines()),
    warnings,
    suitsAKind,
  });
  if (root.fields.get("columns")?.items?.scalar && root.fields.get("data")?.items?.list) {
    const names = await columnNames(open);
    return converted(() => splitRows(open, names), rate(names.map(textOf)) !== undefined);
  }
  if (root.items?.items?.scalar && !root.items.items.object) return converted(() => listRows(open), true);
  const depth = await depthOfLyrics(open, root, rate);
  if (depth !== undefined) {
    warnings.push(
      `The JSON's texts were taken for lyrics, and their keys for titles.${depth > 1 ? ' The keys above those are the column "key": if they are artists, give --map artist=key.' : ""}`,
    );
    return converted(() => titledLyrics(open, depth), true);
  }
  if (isByColumn(root, rate)) return converted(() => columnRows(open), rate([...root.fields.keys()]) !== undefined);
  const [place, ...others] = placesIn(root, rate);
  if (!place || (!place.rating && !isList(place.path) && hasEmptyList(root))) return converted(noRecords, false);
  warnings.push(...choicesMade(place, others));
  const found = converted(() => records(open, place, warnings), place.rating !== undefined);
  return { ...found, isNested: isList(place.path) };
}

function noRecords(): never {
  throw new InputError("the JSON holds no records: it has no list of objects that is not empty.");
}

function hasEmptyList({ fields }: Outline): boolean {
  return ["items", "songs", "tracks", "data"].some((key) => fields.get(key)?.list && !fields.get(key)?.items);
}

function choicesMade({ path, inherited }: Place, others: Place[]): string[] {
  const isRelated = (other: Path): boolean => other.every((step, at) => at >= path.length || step === path[at]);
  const unread = others
    .filter((other) => isList(other.path) && !isRelated(other.path))
    .map((other) => shown(other.path))
    .filter((name) => name !== '"schema.fields"');
  const taken = `The records were taken from ${shown(path)}`;
  const isInList = path.slice(1, -1).includes(EACH);
  const handed = inherited.map(({ column, path }) => `${shorten(column)} from ${shown(path)}`);
  return [
    ...(unread.length > 0 ? [`${taken}, and not from ${listed(unread)}.`] : []),
    ...(isInList && unread.length + handed.length === 0 ? [`${taken}.`] : []),
    ...(handed.length > 0 ? [`Each record of ${shown(path)} was given ${handed.join(", ")}.`] : []),
  ];
}

/** The values at some paths, a batch for each chunk of the text. */
async function* valuesAt(open: Open, wanted: Path[]): AsyncGenerator<Found[]> {
  const found: Found[] = [];
  const visitor: Visitor = {
    meet(path) {
      const match = wanted.find((steps) => path.every((key, at) => steps[at] === EACH || steps[at] === key));
      // What is beside the records may be too large to skip in one piece.
      return match?.length === path.length ? "take" : "enter";
    },
    take: (path, json) => found.push({ path: [...path], json }),
  };
  for await (const _ of walk(open(), visitor)) yield found.splice(0);
}

async function* records(open: Open, place: Place, warnings: string[]): AsyncGenerator<string[]> {
  const handed = await inheritedValues(open, place);
  const keyColumns = new Map<number, string | undefined>();
  const names = namesOf(place.outline);

  function keyColumn(key: string, step: number): string | undefined {
    if (keyColumns.has(step)) return keyColumns.get(step);
    const isRowNumber = WHOLE_NUMBER.test(key) && Number(key) <= MOST_FIRST_ROW_NUMBER;
    const isOfOneRecord = step === place.path.length - 1;
    const meaning = /^\d{4}-\d\d-\d\d$/.test(key)
      ? "date"
      : !isOfOneRecord && /^(?:19|20)\d\d$/.test(key)
        ? "year"
        : "key";
    const isFree = (name: string): boolean => !names.includes(name) && ![...keyColumns.values()].includes(name);
    const column = isRowNumber ? undefined : [meaning, `key_${step}`].find(isFree);
    keyColumns.set(step, column);
    const warning = `The keys that the records stand under, such as ${quoted(key)}, are the column "${column}".`;
    if (column && !warnings.includes(warning)) warnings.push(warning);
    return column;
  }

  function line({ path, json }: Found): string {
    // A null in place of a record is a record that has nothing.
    if (json[0] !== "{") return json === "null" ? "{}" : `{"value":${json}}`;
    const fields = place.inherited.flatMap(({ column, depth }) => handed.get(parentKey(column, path, depth)) ?? []);
    for (const [step, key] of path.entries()) {
      const column = typeof key === "string" && place.path[step] === EACH ? keyColumn(key, step) : undefined;
      if (column) fields.push(field(column, JSON.stringify(key)));
    }
    return fields.length === 0 || json === "{}" ? json : `${json.slice(0, -1)},${fields.join(",")}}`;
  }

  for await (const found of valuesAt(open, [place.path])) yield found.map(line);
}

/** A parent's values may follow its records in the file, so they are read first. */
async function inheritedValues(open: Open, { inherited }: Place): Promise<Map<string, string>> {
  const values = new Map<string, string>();
  if (inherited.length === 0) return values;
  const hold = memoryLimit("the values that its records take from their parents", "Save it as JSON Lines.");
  for await (const found of valuesAt(
    open,
    inherited.map(({ path }) => path),
  )) {
    for (const { path, json } of found) {
      const owners = inherited.filter((one) => one.path.every((step, at) => step === EACH || step === path[at]));
      for (const { column, depth } of owners)
        values.set(hold(parentKey(column, path, depth)), hold(field(column, json)));
    }
  }
  return values;
}

function parentKey(column: string, path: Key[], depth: number): string {
  return JSON.stringify([column, ...path.slice(0, depth)]);
}

/** How many keys lead to each song in `{"Title": "lyrics"}` or `{"Artist": {"Title": "lyrics"}}`, if it is either. */
async function depthOfLyrics(open: Open, root: Outline, rate: Rate): Promise<number | undefined> {
  if (root.object !== 1 || root.list > 0) return undefined;
  const values = [...root.fields.values()];
  const isNested = values.length > 0 && values.every(({ object }) => object > 0);
  const holders = isNested ? values : [root];
  const keys = holders.flatMap(({ fields }) => [...fields]);
  const names = new Set(keys.map(([name]) => name));
  // The keys of records repeat, and titles hardly do.
  if (names.size < FEWEST_TITLES || 2 * names.size <= keys.length) return undefined;
  if (keys.some(([, { object, list }]) => object + list > 0) || (isNested && rate([...root.fields.keys()])))
    return undefined;
  const depth = isNested ? 2 : 1;
  const texts: string[] = [];
  for await (const found of valuesAt(open, [[EACH, ...Array(depth).fill(EACH)]])) {
    for (const { json } of found) if (json !== "null" && json !== '""') texts.push(json.slice(0, SEARCHED_CHARACTERS));
    if (texts.length >= SAMPLED_TEXTS) break;
  }
  const sung = texts.filter((json) => json.split("\\n").length > FEWEST_LINES || json.split(" ").length > FEWEST_WORDS);
  return 3 * sung.length > 2 * texts.length ? depth : undefined;
}

async function* titledLyrics(open: Open, depth: number): AsyncGenerator<string[]> {
  const line = ({ path, json }: Found): string => {
    const above = depth > 1 ? [field("key", JSON.stringify(path[1]))] : [];
    return `{${[...above, field("title", JSON.stringify(path[depth])), field("lyrics", json)].join(",")}}`;
  };
  for await (const found of valuesAt(open, [[EACH, ...Array(depth).fill(EACH)]])) yield found.map(line);
}

/** pandas' default, `{"title": {"0": "a", "1": "b"}}`, or the same with a list for each column. */
function isByColumn(root: Outline, rate: Rate): boolean {
  const columns = [...root.fields.values()];
  if (root.entries || columns.length === 0 || columns.some((column) => column.scalar > 0)) return false;
  const hasCells = (cells: Outline | undefined): boolean => cells !== undefined && cells.scalar > 0;
  if (columns.every(({ list }) => list > 0)) {
    const lengths = new Set(columns.map(({ items }) => (items ? items.object + items.list + items.scalar : 0)));
    return lengths.size === 1 && columns.some(({ items }) => hasCells(items) && !items?.object);
  }
  if (columns.some(({ list }) => list > 0)) return false;
  if (columns.every(({ fields }) => fields.size === 0)) return columns.some(({ entries }) => hasCells(entries));
  // With text for an index, only the names tell the columns from the rows.
  const labels = new Set(columns.map(({ fields }) => JSON.stringify([...fields.keys()])));
  const asRows = valuesOfMap(root, rate);
  const suits = (names: string[]): boolean => rate([...names, "key"]) !== undefined;
  return labels.size === 1 && suits([...root.fields.keys()]) && !(asRows && suits(namesOf(asRows)));
}

async function* columnRows(open: Open): AsyncGenerator<string[]> {
  const hold = memoryLimit("a table that is saved column by column", 'Save it with to_json(orient="records").');
  const names = new Map<Key, number>();
  const rows = new Map<string, { label: Key; cells: string[] }>();
  for await (const found of valuesAt(open, [[EACH, EACH, EACH]])) {
    for (const { path, json } of found) {
      const [document, name, label] = path;
      if (!names.has(name)) names.set(name, names.size);
      const id = `${document} ${label}`;
      const row = rows.get(id) ?? { label, cells: [] };
      if (row.cells.length === 0) rows.set(hold(id, 4), row);
      row.cells[names.get(name) ?? 0] = hold(json);
    }
  }
  const keys = [...names.keys()].map(String);
  for (const { label, cells } of rows.values()) {
    const fields = cells.flatMap((json, at) => field(keys[at], json));
    if (!WHOLE_NUMBER.test(String(label)) && !names.has("key")) fields.push(field("key", JSON.stringify(label)));
    yield [`{${fields.join(",")}}`];
  }
}

async function columnNames(open: Open): Promise<string[]> {
  const names: string[] = [];
  for await (const found of valuesAt(open, [[EACH, "columns", EACH]])) {
    for (const { path, json } of found) if (path[0] === 0) names.push(json);
    if (names.length > MAX_COLUMNS) throw new InputError(`it has more than the limit of ${MAX_COLUMNS} columns.`);
  }
  return names;
}

/** pandas' `split`: the names under "columns", and a list for each row under "data". */
async function* splitRows(open: Open, names: string[]): AsyncGenerator<string[]> {
  const keys = names.map(textOf);
  const line = (cells: string[]): string =>
    `{${cells.map((json, at) => field(keys[at] ?? String(at), json)).join(",")}}`;
  for await (const rows of rowsAt(open, [EACH, "data", EACH, EACH])) yield rows.map(line);
}

/** A list of lists is a CSV file in other brackets: its header is its first row, or `--columns`. */
async function* listRows(open: Open): AsyncGenerator<string[]> {
  for await (const rows of rowsAt(open, [EACH, EACH, EACH])) yield rows.map((cells) => csvLine(cells.map(textOf)));
}

async function* rowsAt(open: Open, cellPath: Path): AsyncGenerator<string[][]> {
  let row: string[] = [];
  let rowPath = "";
  for await (const found of valuesAt(open, [cellPath])) {
    const rows: string[][] = [];
    for (const { path, json } of found) {
      const ownPath = path.slice(0, -1).join();
      if (ownPath !== rowPath && row.length > 0) rows.push(row);
      if (ownPath !== rowPath) [row, rowPath] = [[], ownPath];
      if (row.push(json) > MAX_COLUMNS) throw new InputError(`a row has more than the limit of ${MAX_COLUMNS} cells.`);
    }
    yield rows;
  }
  if (row.length > 0) yield [row];
}

function field(name: string, json: string): string {
  return `${JSON.stringify(name)}:${json}`;
}

function textOf(json: string): string {
  if (json[0] !== '"') return json === "null" ? "" : json;
  try {
    return JSON.parse(json);
  } catch {
    throw new InputError(`the JSON is not valid: the text ${shorten(json)} has a wrong escape or a control character.`);
  }
}

/** Counts the texts that are kept, each as one value or as several. */
function memoryLimit(what: string, advice: string): (text: string, values?: number) => string {
  let bytes = 0;
  return (text, values = 1) => {
    bytes += text.length + values * OVERHEAD_BYTES;
    if (bytes <= MAX_HELD_BYTES) return text;
    throw new InputError(
      `${what} may take ${MAX_HELD_BYTES / 1e6} MB of memory, and this is over the limit. ${advice}`,
    );
  };
}
