import type { ByteWriter } from "hyparquet-writer";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";

/** Definition levels of a list column: how much of list and element is there. A null list is 0. */
const EMPTY_LIST = 1;
const LIST_ELEMENT = 3;

/** A column taken apart as Parquet stores it. */
export interface Shredded {
  /** The values, or the elements of the lists, without nulls. */
  values: unknown[];
  /** The number of levels: one for each value, null and empty list. */
  entries: number;
}

/** Writes which of the rows are null. */
export function writeLevels(page: ByteWriter, rows: unknown[]): Shredded {
  const defined = new Uint8Array(rows.length).fill(1);
  const values = rows.includes(null) ? rows.filter((value) => value !== null) : rows;
  if (values !== rows) for (let row = 0; row < rows.length; row++) if (rows[row] === null) defined[row] = 0;
  writeRun(page, defined, 1);
  return { values, entries: rows.length };
}

/** Writes where each list starts, and which are null or empty. */
export function writeListLevels(page: ByteWriter, lists: (ArrayLike<unknown> | null)[]): Shredded {
  const entries = lists.reduce((count, list) => count + (list?.length || 1), 0);
  const repeated = new Uint8Array(entries);
  const defined = new Uint8Array(entries);
  const values: unknown[] = [];
  let entry = 0;
  for (let row = 0; row < lists.length; row++) {
    const list = lists[row];
    if (!list?.length) defined[entry++] = list ? EMPTY_LIST : 0;
    for (let index = 0; list && index < list.length; index++) {
      repeated[entry] = index > 0 ? 1 : 0;
      defined[entry++] = LIST_ELEMENT;
      values.push(list[index]);
    }
  }
  writeRun(page, repeated, 1);
  writeRun(page, defined, 2);
  return { values, entries };
}

/** A version 1 page puts their length in bytes before each kind of levels. */
function writeRun(page: ByteWriter, levels: Uint8Array, bitWidth: number): void {
  const start = page.index;
  page.appendUint32(0);
  const length = writeRleBitPackedHybrid(page, levels, bitWidth);
  page.view.setUint32(start, length, true);
}
