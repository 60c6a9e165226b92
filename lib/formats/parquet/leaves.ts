import type { FileMetaData, SchemaTree } from "hyparquet";
import { parquetSchema } from "hyparquet/src/metadata.js";
import { getMaxDefinitionLevel } from "hyparquet/src/schema.js";
import { MAX_COLUMNS } from "../../csv/dialect.ts";
import { InputError } from "../../errors.ts";
import type { Page } from "../../parquet/pages.ts";
import { quoted } from "../../text/shorten.ts";
import { MAX_DEPTH, pathTo } from "../nested.ts";
import { type Spelling, spellingOf, timedeltasOf } from "./texts.ts";

/** A column as Parquet stores it: one field, however deep it lies. */
export interface Leaf {
  /** Its path without the groups that only wrap a list. Within a map's values, only what follows the key. */
  name: string | undefined;
  schemaPath: SchemaTree[];
  spelling: Spelling | undefined;
  maxDefinition: number;
  /** For each list that it lies in, the definition level from which that has an item. */
  itemLevels: number[];
  /** A map is read as an object, so its keys name columns. `keys` is the index of their leaf. */
  map?: { name: string | undefined; keys: number };
}

/** A row's value in a leaf that lies in lists. */
export type Nested = string | undefined | Nested[];

/** In the order of a row group's chunks. */
export function leavesOf(metadata: FileMetaData): Leaf[] {
  const leaves: Leaf[] = [];
  const timedeltas = timedeltasOf(metadata);

  function visit(schemaPath: SchemaTree[], name: string | undefined, depth: number, map?: Leaf["map"]): void {
    if (depth > MAX_DEPTH)
      throw new InputError(`${quoted(name ?? "")} is nested deeper than the limit of ${MAX_DEPTH} levels.`);
    const { element, children } = schemaPath[schemaPath.length - 1];
    const itemLevels = schemaPath.flatMap((node, at) =>
      at > 0 && isRepeated(node) ? [getMaxDefinitionLevel(schemaPath.slice(0, at + 1))] : [],
    );
    if (element.type) {
      const maxDefinition = getMaxDefinitionLevel(schemaPath);
      const own = spellingOf(element);
      const spelling = element.type === "INT64" && own?.isBare ? (timedeltas.get(name ?? "") ?? own) : own;
      leaves.push({ name, schemaPath, spelling, maxDefinition, itemLevels, map });
      return;
    }
    const [wrapper] = children;
    const annotation =
      children.length === 1 && isRepeated(wrapper) ? (element.logical_type?.type ?? element.converted_type) : "";
    const inner = [...schemaPath, wrapper];
    if (annotation === "LIST") {
      // Older writers repeat the item itself, which may be a struct of one field.
      const isItem = wrapper.children.length !== 1 || /^array$|_tuple$/.test(wrapper.element.name);
      visit(isItem ? inner : [...inner, wrapper.children[0]], name, depth + 1, map);
    } else if (annotation?.startsWith("MAP")) {
      const isObject = itemLevels.length === 0 && wrapper.children.length === 2 && wrapper.children[0].element.type;
      const own = { name, keys: leaves.length };
      if (!isObject) visit(inner, name, depth + 1, map);
      else for (const child of wrapper.children) visit([...inner, child], undefined, depth + 1, own);
    } else
      for (const child of children) visit([...schemaPath, child], pathTo(name, child.element.name), depth + 1, map);
  }

  visit([parquetSchema(metadata)], undefined, 0);
  if (leaves.length > MAX_COLUMNS) throw new InputError(`it has more than the limit of ${MAX_COLUMNS} columns.`);
  return leaves;
}

function isRepeated({ element }: SchemaTree): boolean {
  return element.repetition_type === "REPEATED";
}

/** A leaf's value for each row from `firstRow` on, some rows at a time. `itemOf` makes text of a value in a list. */
export async function* rowsOf(
  leaf: Leaf,
  pages: AsyncIterable<Page>,
  firstRow: number,
  itemOf: (value: unknown) => string | undefined,
): AsyncGenerator<ArrayLike<unknown>> {
  // A row may go on in the next page, so the last one is held back.
  const open: Nested[][] = [[]];
  let unwanted = firstRow;
  const wanted = (rows: ArrayLike<unknown>): ArrayLike<unknown> => {
    const start = Math.min(unwanted, rows.length);
    unwanted -= start;
    return start === 0 ? rows : Array.prototype.slice.call(rows, start);
  };
  for await (const page of pages) {
    unwanted -= page.skipped;
    if (leaf.itemLevels.length === 0) yield wanted(withNulls(page, leaf.maxDefinition));
    else {
      addToLists(open, page, leaf, (value, row) => (row < unwanted ? undefined : itemOf(value)));
      yield wanted(open[0].splice(0, open[0].length - 1));
    }
  }
  yield wanted(open[0]);
}

function withNulls({ count, definitionLevels, values }: Page, maxDefinition: number): ArrayLike<unknown> {
  if (values.length === count) return values;
  const rows = new Array<unknown>(count);
  for (let row = 0, next = 0; row < count; row++)
    if (definitionLevels[row] === maxDefinition) rows[row] = values[next++];
  return rows;
}

/** `open` is the rows, and then the lists of the last row that may still grow, from the outermost in. */
function addToLists(
  open: Nested[][],
  { count, repetitionLevels, definitionLevels, values }: Page,
  { itemLevels, maxDefinition }: Leaf,
  itemOf: (value: unknown, row: number) => string | undefined,
): void {
  for (let index = 0, next = 0; index < count; index++) {
    const level = definitionLevels[index];
    let depth = repetitionLevels[index];
    for (; depth < itemLevels.length && level >= itemLevels[depth]; depth++) {
      open[depth + 1] = [];
      open[depth].push(open[depth + 1]);
    }
    open[depth].push(level === maxDefinition ? itemOf(values[next++], open[0].length - 1) : undefined);
  }
}
