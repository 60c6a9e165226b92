import { isUtf8 } from "node:buffer";
import { type Arena, allocate } from "../arena.ts";
import { CR, LF, QUOTE, SPACE } from "./dialect.ts";
import { BARE, BROKEN, ESCAPED, QUOTED, type Scanner } from "./scanner.ts";
import { repairToUtf8 } from "./windows-1252.ts";

const EMPTY = Buffer.alloc(0);

/** A cell of the current record as UTF-8, unquoted, with LF for its line ends. It may share the block's memory. */
export function cellBytes(record: Scanner, cell: number): Buffer {
  if (cell >= record.count) return EMPTY;
  const form = record.forms[cell];
  const { arena } = record.block;
  let content = contentOf(record, cell);
  if (form === ESCAPED) content = undoubleQuotes(content, arena);
  if (form !== BARE && record.hasCarriageReturn && content.includes(CR)) content = unifyLineEnds(content, arena);
  if (record.allUtf8 || isUtf8(content)) return content;
  record.sawLegacyText = true;
  return repairToUtf8(content);
}

export function cellText(record: Scanner, cell: number): string {
  if (cell < record.count && record.forms[cell] === BARE && record.allUtf8) {
    return record.block.bytes.toString("utf8", record.starts[cell], record.ends[cell]);
  }
  return cellBytes(record, cell).toString();
}

export function cellTexts(record: Scanner): string[] {
  return Array.from({ length: record.count }, (_, cell) => cellText(record, cell));
}

/** Whether the cells from this one on hold nothing but white space. */
export function isBlankFrom(record: Scanner, first: number): boolean {
  const { bytes } = record.block;
  for (let cell = first; cell < record.count; cell++) {
    const start = record.starts[cell];
    if (start === record.ends[cell]) continue;
    if (bytes[start] > SPACE && bytes[start] !== QUOTE) return false;
    if (contentOf(record, cell).some((byte) => byte > SPACE)) return false;
  }
  return true;
}

/** The start of some raw bytes, for people to read. */
export function excerpt(bytes: Buffer, maxBytes: number): string {
  let end = Math.min(bytes.length, maxBytes);
  for (let back = 0; back < 3 && end < bytes.length && isContinuation(bytes[end]); back++) end--;
  const part = bytes.subarray(0, end);
  return (isUtf8(part) ? part : repairToUtf8(part)).toString();
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function contentOf(record: Scanner, cell: number): Buffer {
  const { bytes } = record.block;
  const form = record.forms[cell];
  const start = record.starts[cell];
  const end = record.ends[cell];
  if (form === BARE) return bytes.subarray(start, end);
  let closing = end - 1;
  while (bytes[closing] === SPACE) closing--;
  const enclosed = form === QUOTED || form === ESCAPED || (form === BROKEN && bytes[closing] === QUOTE);
  return enclosed ? bytes.subarray(start + 1, closing) : bytes.subarray(start, end);
}

function undoubleQuotes(content: Buffer, arena?: Arena): Buffer {
  const copy = allocate(content.length, arena);
  copy.set(content);
  let length = copy.indexOf(QUOTE) + 1;
  for (let from = length + 1; from < copy.length; ) {
    const quote = content.indexOf(QUOTE, from);
    const end = quote === -1 ? copy.length : quote + 1;
    copy.copyWithin(length, from, end);
    length += end - from;
    from = end + 1;
  }
  return copy.subarray(0, length);
}

/** CR LF, a lone CR, and the CR CR LF of a CR LF that was translated twice are each one line end. */
export function unifyLineEnds(content: Buffer, arena?: Arena): Buffer {
  const unified = allocate(content.length, arena);
  let length = 0;
  for (let position = 0; position < content.length; position++) {
    const byte = content[position];
    if (byte === CR && content[position + 1] === LF) position += 1;
    else if (byte === CR && content[position + 1] === CR && content[position + 2] === LF) position += 2;
    unified[length++] = byte === CR ? LF : byte;
  }
  return unified.subarray(0, length);
}
