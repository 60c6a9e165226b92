import { isUtf8 } from "node:buffer";
import { allocate } from "../../arena.ts";
import { asBuffer } from "../../bytes.ts";
import { unifyLineEnds } from "../../csv/cells.ts";
import { CR } from "../../csv/dialect.ts";
import { repairToUtf8 } from "../../csv/windows-1252.ts";
import { quoted } from "../../text/shorten.ts";
import { listCell, Names, pathTo } from "../nested.ts";
import { type FileRecord, LEGACY_TEXT_WARNING, type ReadRequest } from "../records.ts";
import type { Leaf, Nested } from "./leaves.ts";

const EMPTY = Buffer.alloc(0);
/** What a number or a null counts for in a batch, so that a batch of numbers is bounded too. */
const CELL_BYTES = 4;

/** A row of a Parquet file. Its values stay as the pages have them until a cell is asked for. */
export class ParquetRecord implements FileRecord {
  offset = 0;
  count = 0;
  /** About its size as text. */
  size = 0;

  private readonly columns: Names;
  /** Per leaf, its column. That of a map has many. */
  private readonly positions: (number | undefined)[];
  private readonly values: unknown[] = [];
  private readonly leafOf: Leaf[] = [];
  private readonly number = Buffer.alloc(8);

  constructor(
    private readonly leaves: Leaf[],
    header: readonly string[],
    private readonly request: Pick<ReadRequest, "arena" | "warn">,
  ) {
    this.columns = new Names(header);
    this.positions = leaves.map(({ name = "", map }) => (map ? undefined : this.columns.positionOf(name)));
  }

  get names(): readonly string[] {
    return this.columns.list;
  }

  /** `row` has a value for each leaf. */
  load(offset: number, row: unknown[]): void {
    for (let cell = 0; cell < this.count; cell++) this.values[cell] = undefined;
    this.offset = offset;
    this.count = 0;
    this.size = CELL_BYTES * row.length;
    for (let index = 0; index < row.length; index++) {
      const value = row[index];
      if (value === undefined) continue;
      const leaf = this.leaves[index];
      const position = this.positions[index];
      if (position !== undefined)
        this.fill(position, leaf.itemLevels.length > 0 ? cellOf(value as Nested) : value, leaf);
      else if (leaf.map && leaf.map.keys !== index)
        this.fillEntries(row[leaf.map.keys] as Nested[], value as Nested[], leaf);
    }
  }

  /** The text of a value that lies in a list or a map: JSON, unless it is a map's own key or value. */
  itemOf(value: unknown, leaf: Leaf): string | undefined {
    const text = this.textOf(value, leaf);
    if (leaf.map && leaf.itemLevels.length === 1) return text;
    return leaf.spelling?.isBare ? text || undefined : JSON.stringify(text);
  }

  lacks(cell: number): boolean {
    return this.values[cell] === undefined;
  }

  text(cell: number): string {
    return this.textOf(this.values[cell], this.leafOf[cell]);
  }

  bytes(cell: number): Buffer {
    const value = this.values[cell];
    if (!(value instanceof Uint8Array) || this.leafOf[cell].spelling) return Buffer.from(this.text(cell));
    // The page may be gone before the batch is.
    const copy = allocate(value.length, this.request.arena);
    copy.set(value);
    return this.asText(copy, this.leafOf[cell]);
  }

  lookUp<T>(cell: number, cache: { get(bytes: Uint8Array, start: number, end: number): T }): T {
    const value = this.values[cell];
    if (typeof value === "number") return cache.get(this.number, 0, this.number.writeDoubleLE(value));
    if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) {
      return cache.get(this.number, 0, this.number.writeDoubleLE(Number(value)));
    }
    const bytes = value instanceof Uint8Array ? value : value === undefined ? EMPTY : this.bytes(cell);
    return cache.get(bytes, 0, bytes.length);
  }

  private fillEntries(keys: Nested[], values: Nested[], leaf: Leaf): void {
    for (const [index, value] of values.entries()) {
      const entry = pathTo(leaf.map?.name, String(keys?.[index] ?? ""));
      this.fill(
        this.columns.positionOf(leaf.name === undefined ? entry : pathTo(entry, leaf.name)),
        cellOf(value),
        leaf,
      );
    }
  }

  private fill(cell: number, value: unknown, leaf: Leaf): void {
    if (value === undefined) return;
    if (value instanceof Uint8Array || typeof value === "string") this.size += value.length;
    this.values[cell] = value;
    this.leafOf[cell] = leaf;
    if (cell >= this.count) this.count = cell + 1;
  }

  private textOf(value: unknown, leaf: Leaf): string {
    if (value === undefined) return "";
    if (typeof value === "string") return value;
    if (leaf.spelling) return leaf.spelling.text(value as never);
    const bytes = asBuffer(value as Uint8Array);
    const text = bytes.toString();
    return text.includes("\r") || text.includes("\ufffd") ? this.asText(bytes, leaf).toString() : text;
  }

  private asText(bytes: Buffer, { schemaPath }: Leaf): Buffer {
    if (isUtf8(bytes)) return bytes.includes(CR) ? unifyLineEnds(bytes, this.request.arena) : bytes;
    const { element, path } = schemaPath[schemaPath.length - 1];
    const isText = element.converted_type === "UTF8" || element.logical_type?.type === "STRING";
    this.request.warn(
      isText ? LEGACY_TEXT_WARNING : `${quoted(path.join("."))} holds binary data, which was not stored.`,
    );
    return isText ? unifyLineEnds(repairToUtf8(bytes)) : EMPTY;
  }
}

function cellOf(value: Nested): string | undefined {
  return Array.isArray(value) ? listCell(value.map(cellOf)) : value;
}
