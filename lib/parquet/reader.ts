import type { ColumnMetaData, FileMetaData, RowGroup } from "hyparquet";
import { assembleColumn } from "hyparquet/src/assemble.js";
import { readColumn } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { parquetMetadata } from "hyparquet/src/metadata.js";
import { getSchemaPath } from "hyparquet/src/schema.js";
import { Arena } from "../arena.ts";
import { asBuffer, type ByteSource } from "../bytes.ts";
import { nextFit } from "../next-fit.ts";
import type { Batch, Columns, ColumnType } from "./columns.ts";
import { assembleMaps } from "./levels.ts";
import { isList } from "./schema.ts";
import { uncompress } from "./snappy.ts";

/** A file ends with its footer, the footer's length and "PAR1". */
const TRAILER_BYTES = 8;
const FOOTER_GUESS_BYTES = 64 * 1024;
/** Reading over a gap this small is cheaper than another request to S3. */
const LARGEST_GAP_BYTES = 256 * 1024;
/** Reading this much from S3 takes several times as long as the wait for the first byte. */
const WINDOW_BYTES = 15 * 1024 * 1024;

const TIMES_AS_NUMBERS = { ...DEFAULT_PARSERS, dateFromDays: Number, timestampFromMilliseconds: Number };
const TEXT_AS_BYTES = { ...DEFAULT_PARSERS, stringFromBytes: (bytes: Uint8Array): Uint8Array => bytes };

type Schema = FileMetaData["schema"];
type Pages = ReturnType<typeof readColumn>;
type Parsers = typeof DEFAULT_PARSERS;

interface Chunk {
  metadata: ColumnMetaData;
  bytes: Uint8Array;
}

export interface PlacedGroup {
  file: ByteSource;
  schema: Schema;
  group: RowGroup;
  firstRow: number;
  endRow: number;
}

export interface ReadOptions {
  /**
   * Text and binary values are views of their page, which usually lives as long as any of them does. With this, they
   * last only until the next batch is asked for, and their memory is used again.
   */
  transient?: boolean;
  /** Which row groups to read, by the numbers of their rows in the file. */
  wanted?(firstRow: number, endRow: number): boolean;
}

/** Reads some columns, a row group at a time, while the next one is fetched. A column that the file lacks is all null. */
export async function* readBatches<C extends Columns, Name extends keyof C & string>(
  file: ByteSource,
  columns: C,
  names: readonly Name[],
  options?: ReadOptions,
): AsyncGenerator<Batch<Pick<C, Name>>> {
  for await (const { batch } of readRowGroups(file, columns, names, options)) yield batch;
}

/** Like `readBatches`, but with the number in the file of each batch's first row. */
export async function* readRowGroups<C extends Columns, Name extends keyof C & string>(
  file: ByteSource,
  columns: C,
  names: readonly Name[],
  { transient = false, wanted = () => true }: ReadOptions = {},
): AsyncGenerator<{ firstRow: number; batch: Batch<Pick<C, Name>> }> {
  const groups = rowGroupsOf(file, await readFooter(file));
  yield* readGroups(
    groups.filter(({ firstRow, endRow }) => wanted(firstRow, endRow)),
    columns,
    names,
    { transient },
  );
}

/** With rows numbered from `start`. */
export function rowGroupsOf(file: ByteSource, { schema, row_groups }: FileMetaData, start = 0): PlacedGroup[] {
  let endRow = start;
  return row_groups.map((group) => {
    const firstRow = endRow;
    endRow += Number(group.num_rows);
    return { file, schema, group, firstRow, endRow };
  });
}

/**
 * Reads row groups of any files in turn. It asks for up to `atOnce` of them together, so that they share one wait for S3,
 * and for the next such window while it works on this one.
 */
export async function* readGroups<C extends Columns, Name extends keyof C & string>(
  groups: readonly PlacedGroup[],
  columns: C,
  names: readonly Name[],
  { transient, atOnce = 1 }: { transient: boolean; atOnce?: number },
): AsyncGenerator<{ firstRow: number; batch: Batch<Pick<C, Name>> }> {
  // The first two take turns to hold a window's chunks. The third holds the pages of the batch at hand.
  const arenas = transient ? [Arena.borrow(), Arena.borrow(), Arena.borrow()] : [];
  const pages = arenas.at(2);
  const windows = nextFit(groups, ({ group }) => sizeOf(group, names), { bytes: WINDOW_BYTES, items: atOnce });
  const fetch = (index: number): Promise<Map<string, Chunk[]>>[] => {
    const arena = arenas.at(index % 2);
    arena?.clear();
    return (windows[index] ?? []).map(({ file, group }) => {
      const chunks = fetchChunks(file, group, names, arena);
      // Its failure surfaces when its turn comes, or not at all if the caller stops first.
      chunks.catch(() => {});
      return chunks;
    });
  };
  let next = fetch(0);
  for (const [index, window] of windows.entries()) {
    const current = next;
    next = fetch(index + 1);
    for (const [at, { schema, firstRow, endRow }] of window.entries()) {
      const chunks = await current[at];
      const rows = endRow - firstRow;
      pages?.clear();
      const values = names.map((name) => {
        const leaves = chunks.get(name);
        return [name, leaves ? decode(leaves, schema, columns[name].type, rows, pages) : Array(rows).fill(null)];
      });
      yield { firstRow, batch: Object.fromEntries(values) };
    }
  }
  // Not after a failure or an early stop, when a read may still be filling one. In reverse, so that each keeps its role.
  for (const arena of arenas.reverse()) arena.giveBack();
}

function sizeOf({ columns }: RowGroup, names: readonly string[]): number {
  return columns.reduce(
    (sum, { meta_data }) =>
      meta_data && names.includes(meta_data.path_in_schema[0]) ? sum + Number(meta_data.total_compressed_size) : sum,
    0,
  );
}

export async function readFooter(file: ByteSource): Promise<FileMetaData> {
  const last = (bytes: number): Promise<Uint8Array> => file.read(Math.max(0, file.size - bytes), file.size);
  const tail = await last(FOOTER_GUESS_BYTES);
  const isParquet = tail.length >= TRAILER_BYTES && asBuffer(tail).toString("latin1", tail.length - 4) === "PAR1";
  if (!isParquet) throw new Error("A Parquet file is damaged: it does not end as one.");
  const needed = TRAILER_BYTES + asBuffer(tail).readUInt32LE(tail.length - TRAILER_BYTES);
  return parquetMetadata(needed <= tail.length ? tail : await last(needed));
}

/** Per column, the chunks of its leaves. Neighbouring chunks share one read, so a map's keys come before its values. */
async function fetchChunks(
  file: ByteSource,
  group: RowGroup,
  names: readonly string[],
  arena?: Arena,
): Promise<Map<string, Chunk[]>> {
  const spans: { start: number; end: number; members: ColumnMetaData[] }[] = [];
  for (const { meta_data: metadata } of group.columns) {
    if (!metadata || !names.includes(metadata.path_in_schema[0])) continue;
    const [start, end] = extentOf(metadata);
    const span = spans.at(-1);
    if (span && start >= span.end && start - span.end <= LARGEST_GAP_BYTES) {
      span.end = end;
      span.members.push(metadata);
    } else spans.push({ start, end, members: [metadata] });
  }
  const chunks = new Map<string, Chunk[]>();
  await Promise.all(
    spans.map(async (span) => {
      const bytes = await file.read(span.start, span.end, arena);
      for (const metadata of span.members) {
        const [start, end] = extentOf(metadata);
        const [name] = metadata.path_in_schema;
        const chunk = { metadata, bytes: bytes.subarray(start - span.start, end - span.start) };
        chunks.set(name, [...(chunks.get(name) ?? []), chunk]);
      }
    }),
  );
  return chunks;
}

export function extentOf(metadata: ColumnMetaData): [start: number, end: number] {
  const start = Number(metadata.dictionary_page_offset || metadata.data_page_offset);
  return [start, start + Number(metadata.total_compressed_size)];
}

function decode(leaves: Chunk[], schema: Schema, type: ColumnType, rows: number, arena?: Arena): unknown[] {
  const parsers = type === "text" ? TEXT_AS_BYTES : TIMES_AS_NUMBERS;
  const pages = readPages(leaves[0], schema, parsers, rows, arena);
  if (type === "map") {
    const values = valuesOf(readPages(leaves[1], schema, TEXT_AS_BYTES, rows, arena));
    const levels = { defined: pages.definitionLevels ?? [], repeated: pages.repetitionLevels ?? [] };
    return assembleMaps(valuesOf(pages) as string[], values as Uint8Array[], levels);
  }
  if (!isList(type)) return valuesOf(pages);
  const path = leaves[0].metadata.path_in_schema;
  return assembleColumn(getSchemaPath(schema, path)[1], new Map([[path.join("."), pages]]), parsers, 0, rows);
}

function readPages({ metadata, bytes }: Chunk, schema: Schema, parsers: Parsers, rows: number, arena?: Arena): Pages {
  const { path_in_schema: pathInSchema, codec } = metadata;
  const schemaPath = getSchemaPath(schema, pathInSchema);
  const { element } = schemaPath[schemaPath.length - 1];
  const compressors = { SNAPPY: (stream: Uint8Array, length: number): Uint8Array => uncompress(stream, length, arena) };
  return readColumn(
    { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 },
    { groupStart: 0, selectStart: 0, selectEnd: rows, groupRows: rows },
    { pathInSchema, type: metadata.type, element, schemaPath, codec, parsers, compressors, utf8: false },
  );
}

function valuesOf({ data }: Pages): unknown[] {
  if (data.length === 1 && Array.isArray(data[0])) return data[0];
  const values = new Array<unknown>(data.reduce((count, page) => count + page.length, 0));
  let next = 0;
  for (const page of data) for (let index = 0; index < page.length; index++) values[next++] = page[index];
  return values;
}
