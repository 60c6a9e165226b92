import { ByteWriter, type ParquetWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import type { ColumnType, ValueTypes } from "./columns.ts";
import { type Shredded, shredFloatLists, shredLists, shredMaps, shredValues, writeLevels } from "./levels.ts";
import { type Bounds, writePlain } from "./plain.ts";
import { fieldOf, isList, physicalType } from "./schema.ts";
import { compress, store } from "./snappy.ts";

export type ColumnChunk = ParquetWriter["row_groups"][number]["columns"][number];
type PageHeader = Omit<Parameters<typeof writePageHeader>[1], "uncompressed_page_size" | "compressed_page_size">;

/** Enough for genres, languages and sources. A column with more distinct strings is given up on early. */
const LARGEST_DICTIONARY = 256;

/** Every page is put together here, so that it stays in memory that is already paged in. */
const page = new ByteWriter();

/** Writes one column of a row group. A map takes two chunks: its keys and its values. */
export function writeColumnChunks(file: ByteWriter, name: string, type: ColumnType, rows: unknown[]): ColumnChunk[] {
  const path = fieldOf(name, type).map((element) => element.name);
  if (type === "float[]") return [writeChunk(file, path, type, shredFloatLists(rows as ValueTypes[typeof type][]))];
  if (type !== "map") {
    return [writeChunk(file, path, type, isList(type) ? shredLists(rows as unknown[][]) : shredValues(rows))];
  }
  const [, entry, key, value] = path;
  const [keys, values] = shredMaps(rows as ValueTypes["map"][]);
  return [writeChunk(file, [name, entry, key], "string", keys), writeChunk(file, [name, entry, value], type, values)];
}

/** One page, after a dictionary if there are few distinct strings. */
function writeChunk(file: ByteWriter, path: string[], type: ColumnType, leaf: Shredded): ColumnChunk {
  const { values } = leaf;
  const entries = leaf.defined.length;
  const start = file.offset;
  const dictionary = type === "string" ? dictionaryOf(values as string[]) : undefined;
  const head = dictionary && writeDictionaryPage(file, dictionary.strings);
  const dataStart = file.offset;
  const encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";

  page.index = page.offset = 0;
  writeLevels(page, leaf);
  if (dictionary) writeIndexes(dictionary);
  const bounds = head?.bounds ?? writePlain(page, type, values);
  const levels = { definition_level_encoding: "RLE", repetition_level_encoding: "RLE" } as const;
  const size = flushPage(file, type, {
    type: "DATA_PAGE",
    data_page_header: { num_values: entries, encoding, ...levels },
  });

  const isOrdered = type !== "binary" && !leaf.repeated;
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: physicalType(type),
      encodings: dictionary ? ["RLE", "PLAIN", encoding] : ["RLE", encoding],
      path_in_schema: path,
      codec: "SNAPPY",
      num_values: BigInt(entries),
      total_uncompressed_size: BigInt(size + (head?.size ?? 0)),
      total_compressed_size: BigInt(file.offset - start),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: dictionary && BigInt(start),
      statistics: isOrdered ? { ...bounds, null_count: BigInt(entries - values.length) } : undefined,
    },
  };
}

interface Dictionary {
  strings: string[];
  /** For each value, its place in `strings`. */
  indexes: Uint8Array;
}

function dictionaryOf(values: string[]): Dictionary | undefined {
  const places = new Map<string, number>();
  const indexes = new Uint8Array(values.length);
  for (let index = 0; index < values.length; index++) {
    const place = places.get(values[index]) ?? places.size;
    if (place === LARGEST_DICTIONARY) return undefined;
    if (place === places.size) places.set(values[index], place);
    indexes[index] = place;
  }
  return 2 * places.size < values.length ? { strings: [...places.keys()], indexes } : undefined;
}

function writeDictionaryPage(file: ByteWriter, strings: string[]): { bounds: Bounds; size: number } {
  page.index = page.offset = 0;
  const bounds = writePlain(page, "string", strings);
  const header = { num_values: strings.length, encoding: "PLAIN" } as const;
  return { bounds, size: flushPage(file, "string", { type: "DICTIONARY_PAGE", dictionary_page_header: header }) };
}

function writeIndexes({ strings, indexes }: Dictionary): void {
  const bitWidth = Math.max(1, Math.ceil(Math.log2(strings.length)));
  page.appendUint8(bitWidth);
  writeRleBitPackedHybrid(page, indexes, bitWidth);
}

/** Moves the page to the file, and returns its size before compression, with its header. */
function flushPage(file: ByteWriter, type: ColumnType, header: PageHeader): number {
  // Binary columns hold hashes, which hardly shrink, and training reads them many times over.
  const [head, body] = (type === "binary" ? store : compress)(page.getBytes());
  const start = file.offset;
  const sizes = { uncompressed_page_size: page.index, compressed_page_size: head.length + body.length };
  writePageHeader(file, { ...header, ...sizes });
  const headerBytes = file.offset - start;
  file.appendBytes(head);
  file.appendBytes(body);
  return headerBytes + page.index;
}
