import type { ByteWriter } from "hyparquet-writer";
import type { ColumnType } from "./columns.ts";

/** The least and the greatest of some values, in Parquet's order for their type. */
export interface Bounds {
  min_value?: Bound;
  max_value?: Bound;
}

type Bound = number | bigint | boolean | Uint8Array;
type Encoder<Value> = (page: ByteWriter, values: Value[]) => Bounds;

const LENGTH_BYTES = 4;
const ROOM_FOR_LENGTH = "\0".repeat(LENGTH_BYTES);
/** One more than the footer keeps, so that it still knows that a bound was cut short. */
export const BOUND_BYTES = 65;

const ENCODERS: Record<ColumnType, Encoder<never>> = {
  string: writeStrings,
  text: writeByteArrays,
  binary: writeByteArrays,
  boolean: writeBooleans,
  int: writeInts,
  bigint: writeBigints,
  double: writeDoubles,
  date: writeInts,
  timestamp: (page, values: number[]) => writeBigints(page, values.map(BigInt)),
  "string[]": writeStrings,
  "float[]": writeFloats,
  map: writeByteArrays,
};

/** Writes values, none of them null, in Parquet's PLAIN encoding. For lists and maps they are what those hold. */
export function writePlain(page: ByteWriter, type: ColumnType, values: ArrayLike<unknown>): Bounds {
  return values.length === 0 ? {} : ENCODERS[type](page, values as never[]);
}

function writeInts(page: ByteWriter, values: number[]): Bounds {
  let min = values[0];
  let max = min;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if ((value | 0) !== value) throw new RangeError(`${value} is not a 32-bit integer`);
    page.appendInt32(value);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min_value: min, max_value: max };
}

function writeBigints(page: ByteWriter, values: bigint[]): Bounds {
  let min = values[0];
  let max = min;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    page.appendInt64(value);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  for (const bound of [min, max]) {
    if (BigInt.asIntN(64, bound) !== bound) throw new RangeError(`${bound} is not a 64-bit integer`);
  }
  return { min_value: min, max_value: max };
}

function writeDoubles(page: ByteWriter, values: number[]): Bounds {
  let min = values[0];
  let max = min;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    page.appendFloat64(value);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  // Engines disagree on where NaN sorts, so with one among the values no bounds are safe.
  if (Number.isNaN(min)) return {};
  return { min_value: min === 0 ? -0 : min, max_value: max === 0 ? 0 : max };
}

function writeFloats(page: ByteWriter, values: ArrayLike<number>): Bounds {
  page.appendBytes(new Uint8Array(new Float32Array(values).buffer));
  return {};
}

function writeBooleans(page: ByteWriter, values: boolean[]): Bounds {
  const bits = new Uint8Array(Math.ceil(values.length / 8));
  for (let index = 0; index < values.length; index++) if (values[index]) bits[index >>> 3] |= 1 << (index & 7);
  page.appendBytes(bits);
  return { min_value: !values.includes(false), max_value: values.includes(true) };
}

function writeByteArrays(page: ByteWriter, values: Uint8Array[]): Bounds {
  page.ensure(values.reduce((size, value) => size + LENGTH_BYTES + value.length, 0));
  const bytes = new Uint8Array(page.buffer);
  let at = page.index;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    page.view.setUint32(at, value.length, true);
    bytes.set(value, at + LENGTH_BYTES);
    at += LENGTH_BYTES + value.length;
  }
  return finishByteArrays(page, at);
}

function writeStrings(page: ByteWriter, values: string[]): Bounds {
  // A call into Node's encoder costs more than a short string does, so ASCII goes in one.
  const joined = ROOM_FOR_LENGTH + values.join(ROOM_FOR_LENGTH);
  const size = Buffer.byteLength(joined);
  const isAscii = size === joined.length;
  page.ensure(size);
  const bytes = Buffer.from(page.buffer);
  if (isAscii) bytes.write(joined, page.index, "latin1");
  let at = page.index;
  for (let index = 0; index < values.length; index++) {
    const length = isAscii ? values[index].length : bytes.write(values[index], at + LENGTH_BYTES);
    page.view.setUint32(at, length, true);
    at += LENGTH_BYTES + length;
  }
  return finishByteArrays(page, at);
}

/** Bounds come from the written bytes: JavaScript's own order of strings puts emoji before U+E000, and UTF-8's after. */
function finishByteArrays(page: ByteWriter, end: number): Bounds {
  const { view } = page;
  let min = page.index;
  let max = min;
  for (let at = page.index; at < end; at += LENGTH_BYTES + view.getUint32(at, true)) {
    if (precedes(view, max, at)) max = at;
    else if (precedes(view, at, min)) min = at;
  }
  page.index = page.offset = end;
  const boundAt = (at: number): Uint8Array =>
    new Uint8Array(page.buffer, at + LENGTH_BYTES, Math.min(BOUND_BYTES, view.getUint32(at, true))).slice();
  return { min_value: boundAt(min), max_value: boundAt(max) };
}

/** Compares the values at two places, as far as a bound keeps them. */
function precedes(view: DataView, left: number, right: number): boolean {
  const leftLength = view.getUint32(left, true);
  const rightLength = view.getUint32(right, true);
  const end = LENGTH_BYTES + Math.min(leftLength, rightLength, BOUND_BYTES);
  for (let at = LENGTH_BYTES; at < end; at++) {
    const difference = view.getUint8(left + at) - view.getUint8(right + at);
    if (difference !== 0) return difference < 0;
  }
  return leftLength < rightLength;
}
