import { allRows, type Rows } from "../learner.ts";

/**
 * For each of `rows`, the first of them that has the same key, indexed by row number. Keys are hashes, such as
 * `Number(song_key)`; NaN equals nothing. A Map would take ten times the memory, and holds 16 million keys at most.
 */
export function firstRowsWithKey(keys: Float64Array, rows: Rows): Uint32Array {
  const firsts = new Uint32Array(keys.length);
  const halves = new Int32Array(keys.buffer, keys.byteOffset, 2 * keys.length);
  const bits = Math.ceil(Math.log2(2 * rows.length + 2));
  /** One more than a row's number, or 0 for a free slot. */
  const slots = new Uint32Array(2 ** bits);
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    firsts[row] = row;
    if (Number.isNaN(keys[row])) continue;
    let slot = Math.imul(halves[2 * row] ^ halves[2 * row + 1], 0x9e3779b1) >>> (32 - bits);
    while (slots[slot] !== 0 && keys[slots[slot] - 1] !== keys[row]) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] === 0) slots[slot] = row + 1;
    else firsts[row] = slots[slot] - 1;
  }
  return firsts;
}

/**
 * Numbers the groups of rows that must stay on one side of a split. Rows that share a key in any one column, such as
 * an artist or the same lyrics, are in one group, and so is whatever they link to. A group's number is one of its rows.
 */
export function linkedGroups(keyColumns: readonly Float64Array[]): Uint32Array {
  const rows = allRows(keyColumns[0].length);
  const parents = rows.slice();
  for (const keys of keyColumns) {
    const firsts = firstRowsWithKey(keys, rows);
    for (const row of rows) parents[rootOf(parents, row)] = rootOf(parents, firsts[row]);
  }
  return rows.map((row) => rootOf(parents, row));
}

/** The node that stands for its group, in a forest where each root is its own parent. */
export function rootOf(parents: Uint32Array, row: number): number {
  let node = row;
  while (parents[node] !== node) {
    parents[node] = parents[parents[node]];
    node = parents[node];
  }
  return node;
}
