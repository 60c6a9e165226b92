import { isUtf8 } from "node:buffer";
import type { Arena } from "../arena.ts";
import { InputError } from "../errors.ts";
import { CR, type Dialect, isLineEnd, LF, MAX_COLUMNS, MAX_RECORD_BYTES, QUOTE, SPACE } from "./dialect.ts";

/** How a cell is written. */
export const BARE = 0;
export const QUOTED = 1;
/** Quoted, with doubled quotes inside. */
export const ESCAPED = 2;
/** A quote that was not doubled ended the quoting early, and the cell ran on to the next separator. */
export const BROKEN = 3;
/** The text ended inside the quotes. */
export const UNCLOSED = 4;

/** Some of a file's bytes, starting where a record starts. */
export interface Block {
  bytes: Buffer;
  /** Where they lie in the file. */
  offset: number;
  /** Nothing follows, so their end also ends a record. */
  last: boolean;
  /** Room for the cells that have to be rewritten, which lasts as long as the bytes do. */
  arena?: Arena;
}

const FIRST_NON_ASCII = 0x80;

/** Steps through the records of a block and notes where their cells lie. It copies and allocates nothing. */
export class Scanner {
  /** The current record, without its line end, as positions in the block. */
  start = 0;
  end = 0;
  /** Its cells, with their quotes. Those past `MAX_COLUMNS` are counted as one. */
  count = 0;
  readonly starts = new Int32Array(MAX_COLUMNS + 1);
  readonly ends = new Int32Array(MAX_COLUMNS + 1);
  readonly forms = new Uint8Array(MAX_COLUMNS + 1);
  /** Whether some cell is `BROKEN` or `UNCLOSED`. */
  malformed = false;

  block: Block = { bytes: Buffer.alloc(0), offset: 0, last: true };
  /** Known for the whole block, these spare each cell a check. */
  allUtf8 = true;
  hasCarriageReturn = false;
  /** Set when a cell had to be read as Windows-1252. */
  sawLegacyText = false;

  private position = 0;
  private form = BARE;

  constructor(readonly dialect: Dialect) {}

  load(block: Block): this {
    const { bytes, last } = block;
    let whole = bytes.length;
    while (!last && whole > 0 && bytes[whole - 1] >= FIRST_NON_ASCII) whole--;
    this.block = block;
    this.position = 0;
    this.allUtf8 = isUtf8(bytes.subarray(0, whole));
    this.hasCarriageReturn = bytes.includes(CR);
    return this;
  }

  /** Where the current record starts in the file. */
  get offset(): number {
    return this.block.offset + this.start;
  }

  /** False for a record that the end of the text ended. */
  get hasLineEnd(): boolean {
    return this.end < this.block.bytes.length;
  }

  /** How many bytes at the block's end belong to a record that needs the next block. */
  get unread(): number {
    return this.block.bytes.length - this.position;
  }

  /** Moves to the next record, past empty lines. False when the block holds no further whole one. */
  next(): boolean {
    const { bytes, last } = this.block;
    while (this.position < bytes.length && isLineEnd(bytes[this.position])) this.position++;
    if (this.position === bytes.length) return false;
    this.start = this.position;
    this.end = this.scanCells(bytes, this.start);
    if (this.end - this.start > MAX_RECORD_BYTES) throw this.tooLong();
    if (this.end === bytes.length && !last) return false;
    this.position = this.end;
    return true;
  }

  private scanCells(bytes: Buffer, from: number): number {
    const { separator, padded } = this.dialect;
    this.malformed = false;
    let position = from;
    for (let cell = 0; ; cell++, position++) {
      if (padded) position = skipSpaces(bytes, position);
      const slot = Math.min(cell, MAX_COLUMNS);
      if (slot === cell) this.starts[slot] = position;
      this.form = BARE;
      position =
        position < bytes.length && bytes[position] === QUOTE
          ? this.endOfQuoted(bytes, position)
          : endOfBare(bytes, position, separator);
      this.ends[slot] = position;
      this.forms[slot] = slot === cell ? this.form : BARE;
      if (position === bytes.length || bytes[position] !== separator) {
        this.count = slot + 1;
        return position;
      }
    }
  }

  private endOfQuoted(bytes: Buffer, opening: number): number {
    this.form = QUOTED;
    let quote = bytes.indexOf(QUOTE, opening + 1);
    while (quote !== -1 && quote + 1 < bytes.length && bytes[quote + 1] === QUOTE) {
      this.form = ESCAPED;
      quote = bytes.indexOf(QUOTE, quote + 2);
    }
    const end = quote === -1 ? bytes.length : endOfBare(bytes, quote + 1, this.dialect.separator);
    if (quote === -1 || skipSpaces(bytes, quote + 1) < end) {
      this.form = quote === -1 ? UNCLOSED : BROKEN;
      this.malformed = true;
    }
    return end;
  }

  private tooLong(): InputError {
    const opened = this.forms.subarray(0, this.count).some((form) => form >= BROKEN);
    return new InputError(
      `the row at byte ${this.offset} is longer than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB for one record.` +
        (opened ? " A quote in it is not closed: remove the stray quote, or double it." : ""),
    );
  }
}

function endOfBare(bytes: Buffer, from: number, separator: number): number {
  const { length } = bytes;
  let position = from;
  for (; position < length; position++) {
    const byte = bytes[position];
    if (byte === separator || (byte <= CR && (byte === LF || byte === CR))) break;
  }
  return position;
}

function skipSpaces(bytes: Buffer, from: number): number {
  let position = from;
  while (position < bytes.length && bytes[position] === SPACE) position++;
  return position;
}
