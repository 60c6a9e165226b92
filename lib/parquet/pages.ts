import { crc32 } from "node:zlib";
import type { ColumnMetaData, SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { readDataPage } from "hyparquet/src/datapage.js";
import { readRleBitPackedHybrid } from "hyparquet/src/encoding.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { Arena } from "../arena.ts";
import type { ByteSource, Chunks } from "../bytes.ts";
import { InputError } from "../errors.ts";
import { type Codec, codecNamed } from "./codecs.ts";
import { extentOf } from "./reader.ts";

type PageHeader = ReturnType<typeof parquetHeader>;
type DataHeader = Pick<NonNullable<PageHeader["data_page_header"]>, "num_values" | "encoding">;
type Decoder = Parameters<typeof readDataPage>[2];

interface Cursor {
  view: DataView;
  offset: number;
}

/** A page of a column, or a part of one. It lasts until the next is asked for. */
export interface Page {
  /** Rows that were passed over before it. */
  skipped: number;
  /** The number of levels, nulls included. */
  count: number;
  /** Each is empty if the column has none. */
  repetitionLevels: Uint8Array;
  definitionLevels: Uint8Array;
  /** The values that are not null, of their physical type. */
  values: ArrayLike<unknown>;
}

/** The most that is held of one page, or of one value. */
export const MAX_PAGE_BYTES = 256 * 1024 * 1024;
const MAX_PAGE_VALUES = MAX_PAGE_BYTES / 8;
/** pandas, Spark and Polars write pages of about 1 MiB. DuckDB's reach 100 MB, and fastparquet's hold a row group. */
const LARGE_PAGE_BYTES = 8 * 1024 * 1024;
const READ_AHEAD_BYTES = 1024 * 1024;
const HEADER_GUESS_BYTES = 16 * 1024;
/** A header may quote its page's least and greatest value. */
const MAX_HEADER_BYTES = 32 * 1024 * 1024;
const SMALL_CHUNK_BYTES = 64 * 1024;
const LENGTH_BYTES = 4;

/** Reads one column of any writer's file a page at a time, so that the size of a row group does not matter. */
export class PageReader {
  private readonly maxDefinition: number;
  private readonly maxRepetition: number;
  private readonly decoder: Decoder;
  private readonly packed = new Arena();
  private readonly unpacked = new Arena();
  private window: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
  private chunk = { end: 0, isSmall: true };

  constructor(
    private readonly file: ByteSource,
    schemaPath: SchemaTree[],
  ) {
    const { element } = schemaPath[schemaPath.length - 1];
    this.maxDefinition = getMaxDefinitionLevel(schemaPath);
    this.maxRepetition = getMaxRepetitionLevel(schemaPath);
    // With only the root for its path, hyparquet expects values and no levels.
    this.decoder = { type: element.type, element, schemaPath: [] as SchemaTree[] } as Decoder;
  }

  /** The pages of a row group's chunk. Those that are known to end before `firstRow` are not read. */
  async *read(metadata: ColumnMetaData, firstRow: number): AsyncGenerator<Page> {
    const codec = await codecNamed(metadata.codec);
    const [start, end] = extentOf(metadata);
    if (!(start >= 0 && end <= this.file.size)) throw new Error("a column lies outside the file");
    this.chunk = { end, isSmall: metadata.total_uncompressed_size < SMALL_CHUNK_BYTES };
    let dictionary: ArrayLike<unknown> = [];
    let skipped = 0;
    let isSkipping = firstRow > 0;
    for (let position = start; position < end; ) {
      const { header, length } = await this.headerAt(position, isSkipping ? 0 : READ_AHEAD_BYTES);
      const body = position + length;
      position = body + header.compressed_page_size;
      if (!(position >= body && position <= end)) throw new Error("a page runs past the end of its column");
      const data = header.data_page_header ?? header.data_page_header_v2;
      if (header.dictionary_page_header) {
        const { num_values } = header.dictionary_page_header;
        const bytes = unpack(codec, await this.bodyAt(body, header), header.uncompressed_page_size);
        dictionary = this.valuesOf(
          new Uint8Array(bytes),
          { num_values: withinLimit(num_values), encoding: "PLAIN" },
          [],
        );
      }
      if (!data) continue;
      const rows = this.maxRepetition === 0 ? data.num_values : header.data_page_header_v2?.num_rows;
      isSkipping &&= rows !== undefined && skipped + rows <= firstRow;
      if (isSkipping) {
        skipped += rows ?? 0;
        continue;
      }
      withinLimit(data.num_values);
      if (this.isLargeText(header)) {
        const pieces = codec.inPieces(sliceOf(this.file, body, position), header.uncompressed_page_size);
        yield* this.readInPieces(pieces, data.num_values, skipped, firstRow);
      } else yield { skipped, ...this.decode(await this.bodyAt(body, header), header, data, codec, dictionary) };
      skipped = firstRow = 0;
    }
  }

  private async headerAt(start: number, ahead: number): Promise<{ header: PageHeader; length: number }> {
    for (let length = HEADER_GUESS_BYTES; ; length *= 8) {
      const bytes = await this.bytesAt(start, Math.min(this.chunk.end, start + length), ahead);
      const isAll = bytes.length < length || length >= MAX_HEADER_BYTES;
      const cursor = cursorOn(bytes);
      try {
        const header = parquetHeader(cursor);
        if (isAll || cursor.offset < bytes.length) return { header, length: cursor.offset };
      } catch (error) {
        if (isAll || !(error instanceof RangeError)) throw error;
      }
    }
  }

  private async bodyAt(start: number, header: PageHeader): Promise<Uint8Array> {
    if (Math.max(header.compressed_page_size, header.uncompressed_page_size) > MAX_PAGE_BYTES) throw tooLarge();
    const bytes = await this.bytesAt(start, start + header.compressed_page_size, HEADER_GUESS_BYTES);
    if (header.crc !== undefined && crc32(bytes) !== header.crc >>> 0) throw new Error("a page has a wrong checksum");
    return bytes;
  }

  private async bytesAt(start: number, end: number, ahead: number): Promise<Uint8Array> {
    if (start < this.window.start || end > this.window.start + this.window.bytes.length) {
      const bytes = await this.file.read(start, Math.min(this.chunk.end, end + ahead), this.cleared(this.packed));
      this.window = { start, bytes };
    }
    return this.window.bytes.subarray(start - this.window.start, end - this.window.start);
  }

  /** A file may have thousands of small columns, and an arena for each would be more than they hold. */
  private cleared(arena: Arena): Arena | undefined {
    arena.clear();
    return this.chunk.isSmall ? undefined : arena;
  }

  private decode(
    body: Uint8Array,
    { uncompressed_page_size: length, data_page_header_v2: v2 }: PageHeader,
    { num_values: count, encoding }: DataHeader,
    codec: Codec,
    dictionary: ArrayLike<unknown>,
  ): Omit<Page, "skipped"> {
    const arena = this.cleared(this.unpacked);
    // The first version compresses its levels with its values, and the second does not.
    const page = v2 ? body : unpack(codec, body, length, arena);
    const cursor = cursorOn(page);
    const repetitionLevels = levelsAt(cursor, count, this.maxRepetition, v2?.repetition_levels_byte_length);
    const definitionLevels = levelsAt(cursor, count, this.maxDefinition, v2?.definition_levels_byte_length);
    let bytes = page.subarray(cursor.offset);
    if (v2 && v2.is_compressed !== false) bytes = unpack(codec, bytes, length - cursor.offset, arena);
    let defined = count;
    for (const level of definitionLevels) if (level !== this.maxDefinition) defined--;
    const values = this.valuesOf(bytes, { num_values: defined, encoding }, dictionary);
    return { count, repetitionLevels, definitionLevels, values };
  }

  /** Runs are read into typed arrays: hyparquet would grow a plain one to whatever length a damaged run claims. */
  private valuesOf(bytes: Uint8Array, header: DataHeader, dictionary: ArrayLike<unknown>): ArrayLike<unknown> {
    const { num_values: count, encoding } = header;
    if (count === 0) return [];
    if (encoding === "RLE") return Array.from(levelsAt(cursorOn(bytes), count, 1), Boolean);
    if (encoding.endsWith("_DICTIONARY")) {
      const indexes = new Uint32Array(count);
      if (bytes[0] > 32) throw new Error("a page's dictionary indexes are too wide");
      if (bytes[0] > 0) readRleBitPackedHybrid(cursorOn(bytes.subarray(1)), bytes[0], indexes, bytes.length - 1);
      const values = new Array<unknown>(count);
      for (let index = 0; index < count; index++) {
        if (indexes[index] >= dictionary.length) throw new Error("a page names a value that its dictionary lacks");
        values[index] = dictionary[indexes[index]];
      }
      return values;
    }
    const values = readDataPage(bytes, header as Parameters<typeof readDataPage>[1], this.decoder).dataPage;
    // hyparquet's views are checked against the memory that the page lies in, which may be longer.
    const last = ArrayBuffer.isView(values) ? values : values[count - 1];
    const isView = ArrayBuffer.isView(last) && last.buffer === bytes.buffer;
    if (isView && last.byteOffset + last.byteLength > bytes.byteOffset + bytes.length) throw endsEarly();
    return values;
  }

  private isLargeText({ uncompressed_page_size, data_page_header }: PageHeader): boolean {
    const isText = this.decoder.type === "BYTE_ARRAY" && this.maxRepetition === 0;
    return isText && data_page_header?.encoding === "PLAIN" && uncompressed_page_size > LARGE_PAGE_BYTES;
  }

  /** A page of plain text is its levels and then each value, all with their lengths before them. */
  private async *readInPieces(pieces: Chunks, count: number, skipped: number, firstRow: number): AsyncGenerator<Page> {
    const none = new Uint8Array();
    let levels: Uint8Array | undefined = this.maxDefinition === 0 ? none : undefined;
    let buffer = Buffer.alloc(0);
    let [start, end, row] = [0, 0, 0];
    const hasValue = (): boolean => {
      if (end - start < LENGTH_BYTES) return false;
      if (buffer.readUInt32LE(start) > MAX_PAGE_BYTES) throw tooLarge();
      return start + LENGTH_BYTES + buffer.readUInt32LE(start) <= end;
    };
    const passValue = (): void => {
      start += LENGTH_BYTES + buffer.readUInt32LE(start);
    };
    for await (const piece of pieces) {
      const kept = buffer.subarray(start, end);
      [start, end] = [0, kept.length + piece.length];
      if (end > buffer.length) buffer = Buffer.allocUnsafe(2 * end);
      buffer.set(kept);
      buffer.set(piece, kept.length);
      if (!levels) {
        if (!hasValue()) continue;
        levels = levelsAt(cursorOn(buffer), count, this.maxDefinition);
        passValue();
      }
      const first = Math.max(row, firstRow - skipped);
      const values: Uint8Array[] = [];
      for (; row < count; row++) {
        if (levels !== none && levels[row] !== this.maxDefinition) continue;
        if (!hasValue()) break;
        const value = start + LENGTH_BYTES;
        passValue();
        if (row >= first) values.push(buffer.subarray(value, start));
      }
      if (row <= first) continue;
      const definitionLevels = levels.subarray(first, row);
      yield { skipped: firstRow, count: row - first, repetitionLevels: none, definitionLevels, values };
      skipped = firstRow = 0;
    }
    if (row < count) throw endsEarly();
  }
}

function unpack(codec: Codec, packed: Uint8Array, length: number, arena?: Arena): Uint8Array {
  const bytes = length === 0 ? new Uint8Array() : codec.whole(packed, length, arena);
  if (bytes.length !== length) throw new Error("a page does not unpack to the length that its header gives");
  return bytes;
}

/** Without a length, the levels start with theirs. */
function levelsAt(cursor: Cursor, count: number, maxLevel: number, length?: number): Uint8Array {
  const levels = new Uint8Array(maxLevel === 0 ? 0 : count);
  if (maxLevel > 0) readRleBitPackedHybrid(cursor, 32 - Math.clz32(maxLevel), levels, length);
  else cursor.offset += length ?? 0;
  return levels;
}

function cursorOn(bytes: Uint8Array): Cursor {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

function sliceOf(file: ByteSource, start: number, end: number): ByteSource {
  return { size: end - start, read: (from, to, arena) => file.read(start + from, Math.min(end, start + to), arena) };
}

function withinLimit(values: number): number {
  if (values > MAX_PAGE_VALUES) throw tooLarge();
  return values;
}

function endsEarly(): Error {
  return new Error("a page ends before its values do");
}

function tooLarge(): InputError {
  return new InputError(
    `a page of it is over the limit of ${MAX_PAGE_BYTES / 2 ** 20} MiB, or is damaged. Save it with smaller row groups.`,
  );
}
