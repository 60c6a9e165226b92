// Whole numbers below 2^30 in one to four bytes, whose lowest two bits say how many. Unlike LEB128 it takes no branch,
// which matters for gaps whose lengths no processor can predict. Four bytes are always read or written, so three spare
// bytes must follow the last number.

export function varintLength(value: number): number {
  return (41 - Math.clz32(value)) >> 3;
}

/** Returns where the number ends. */
export function writeVarint(bytes: DataView, at: number, value: number): number {
  const length = varintLength(value);
  bytes.setInt32(at, (value << 2) | (length - 1), true);
  return at + length;
}

/** The length of the number that starts with these four bytes. */
export function lengthIn(cell: number): number {
  return (cell & 3) + 1;
}

export function valueIn(cell: number): number {
  const unused = 24 - 8 * (cell & 3);
  return (cell << unused) >>> (unused + 2);
}
