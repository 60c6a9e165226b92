import type { ByteWriter } from "hyparquet-writer";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import type { ValueTypes } from "./columns.ts";

/** Definition levels of a list or a map: how much of it is there. A null one is 0. */
const EMPTY = 1;
const MAP_KEY = 2;
const NULL_ELEMENT = 2;
const ELEMENT = 3;

type TextMap = ValueTypes["map"];

/** One leaf of a column, taken apart as Parquet stores it. Each value, null and empty list or map has its levels. */
export interface Shredded {
  /** Without nulls. */
  values: ArrayLike<unknown>;
  defined: Uint8Array;
  /** Only in a list or a map: 0 where a row starts. */
  repeated?: Uint8Array;
}

export function shredValues(rows: unknown[]): Shredded {
  const defined = new Uint8Array(rows.length).fill(1);
  const values = rows.includes(null) ? rows.filter((value) => value !== null) : rows;
  if (values !== rows) for (let row = 0; row < rows.length; row++) if (rows[row] === null) defined[row] = 0;
  return { values, defined };
}

export function shredLists(lists: (ArrayLike<unknown> | null)[]): Shredded {
  const entries = lists.reduce((count, list) => count + (list?.length || 1), 0);
  const repeated = new Uint8Array(entries);
  const defined = new Uint8Array(entries);
  const values: unknown[] = [];
  let entry = 0;
  for (let row = 0; row < lists.length; row++) {
    const list = lists[row];
    if (!list?.length) defined[entry++] = list ? EMPTY : 0;
    for (let index = 0; list && index < list.length; index++) {
      repeated[entry] = index > 0 ? 1 : 0;
      defined[entry++] = list[index] === null ? NULL_ELEMENT : ELEMENT;
      if (list[index] !== null) values.push(list[index]);
    }
  }
  return { values, defined, repeated };
}

/** The same for lists of numbers, which are copied a list at a time. */
export function shredFloatLists(lists: (ArrayLike<number> | null)[]): Shredded {
  const entries = lists.reduce((count, list) => count + (list?.length || 1), 0);
  const repeated = new Uint8Array(entries).fill(1);
  const defined = new Uint8Array(entries).fill(ELEMENT);
  const values = new Float32Array(entries);
  let [entry, count] = [0, 0];
  for (const list of lists) {
    repeated[entry] = 0;
    if (list?.length) values.set(list, count);
    else defined[entry] = list ? EMPTY : 0;
    count += list?.length ?? 0;
    entry += list?.length || 1;
  }
  return { values: values.subarray(0, count), defined, repeated };
}

export function shredMaps(maps: (TextMap | null)[]): [keys: Shredded, values: Shredded] {
  const entries = maps.reduce((count, map) => count + (map?.size || 1), 0);
  const repeated = new Uint8Array(entries).fill(1);
  const defined = new Uint8Array(entries).fill(ELEMENT);
  const keys: string[] = [];
  const values: Uint8Array[] = [];
  const add = (value: Uint8Array, key: string): void => {
    keys.push(key);
    values.push(value);
  };
  for (let row = 0, entry = 0; row < maps.length; row++) {
    const map = maps[row];
    repeated[entry] = 0;
    if (map?.size) map.forEach(add);
    else defined[entry] = map ? EMPTY : 0;
    entry += map?.size || 1;
  }
  return [
    { values: keys, defined: defined.map((level) => Math.min(level, MAP_KEY)), repeated },
    { values, defined, repeated },
  ];
}

/** The reverse of `shredMaps`, from the levels of the keys. */
export function assembleMaps(
  keys: string[],
  values: Uint8Array[],
  { defined, repeated }: { defined: ArrayLike<number>; repeated: ArrayLike<number> },
): (TextMap | null)[] {
  const maps: (TextMap | null)[] = [];
  let map = new Map<string, Uint8Array>();
  for (let entry = 0, next = 0; entry < defined.length; entry++) {
    if (repeated[entry] === 0) {
      map = new Map();
      maps.push(defined[entry] < EMPTY ? null : map);
    }
    if (defined[entry] === MAP_KEY) map.set(keys[next], values[next++]);
  }
  return maps;
}

export function writeLevels(page: ByteWriter, { defined, repeated }: Shredded): void {
  if (repeated) writeRun(page, repeated, 1);
  writeRun(page, defined, repeated ? 2 : 1);
}

/** A version 1 page puts their length in bytes before each kind of levels. */
function writeRun(page: ByteWriter, levels: Uint8Array, bitWidth: number): void {
  const start = page.index;
  page.appendUint32(0);
  const length = writeRleBitPackedHybrid(page, levels, bitWidth);
  page.view.setUint32(start, length, true);
}
