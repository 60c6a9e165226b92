// Collections for millions of names. JavaScript's own would take several times the memory.

const FIRST_CAPACITY = 1024;
const CHUNK_BITS = 20;
const CHUNK_BYTES = 2 ** CHUNK_BITS;
const LENGTH_BYTES = 4;
const MOST_BYTES_PER_CODE_UNIT = 3;

export const NONE = -1;

export class IntList {
  length = 0;
  private cells = new Int32Array(FIRST_CAPACITY);

  push(value: number): void {
    if (this.length === this.cells.length) {
      const larger = new Int32Array(Math.ceil(1.5 * this.length));
      larger.set(this.cells);
      this.cells = larger;
    }
    this.cells[this.length++] = value;
  }

  get(index: number): number {
    return this.cells[index];
  }

  set(index: number, value: number): void {
    this.cells[index] = value;
  }

  /** A view, which holds until the next `push`. */
  values(): Int32Array {
    return this.cells.subarray(0, this.length);
  }
}

/** Texts as UTF-8, numbered from 0. */
export class TextList {
  private readonly chunks: Buffer[] = [];
  private readonly places = new IntList();
  private used = CHUNK_BYTES;

  add(text: string): number {
    const most = LENGTH_BYTES + MOST_BYTES_PER_CODE_UNIT * text.length;
    if (this.used + most > CHUNK_BYTES) {
      this.chunks.push(Buffer.allocUnsafeSlow(Math.max(CHUNK_BYTES, most)));
      this.used = 0;
    }
    const chunk = this.chunks[this.chunks.length - 1];
    const length = chunk.write(text, this.used + LENGTH_BYTES);
    chunk.writeUInt32LE(length, this.used);
    this.places.push(((this.chunks.length - 1) << CHUNK_BITS) | this.used);
    this.used += LENGTH_BYTES + length;
    return this.places.length - 1;
  }

  get(index: number): string {
    const place = this.places.get(index);
    const chunk = this.chunks[place >>> CHUNK_BITS];
    const start = (place & (CHUNK_BYTES - 1)) + LENGTH_BYTES;
    return chunk.toString("utf8", start, start + chunk.readUInt32LE(start - LENGTH_BYTES));
  }
}

/** A 64-bit hash, in the first two cells. */
export type Hash = ArrayLike<number>;

/** Numbers the distinct hashes from 0, in the order in which they come. */
export class HashNumbers {
  private readonly highs = new IntList();
  private readonly lows = new IntList();
  private slots = new Int32Array(FIRST_CAPACITY).fill(NONE);

  get size(): number {
    return this.highs.length;
  }

  find(hash: Hash): number {
    return this.slots[this.slotOf(hash[0], hash[1])];
  }

  add(hash: Hash): number {
    const slot = this.slotOf(hash[0], hash[1]);
    if (this.slots[slot] !== NONE) return this.slots[slot];
    this.slots[slot] = this.size;
    this.highs.push(hash[0]);
    this.lows.push(hash[1]);
    if (this.size > 0.7 * this.slots.length) this.grow();
    return this.size - 1;
  }

  hashOf(number: number): [number, number] {
    return [this.highs.get(number), this.lows.get(number)];
  }

  private slotOf(high: number, low: number): number {
    const { slots, highs, lows } = this;
    let slot = low & (slots.length - 1);
    while (slots[slot] !== NONE && (lows.get(slots[slot]) !== low || highs.get(slots[slot]) !== high)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private grow(): void {
    this.slots = new Int32Array(2 * this.slots.length).fill(NONE);
    for (let number = 0; number < this.size; number++) {
      this.slots[this.slotOf(this.highs.get(number), this.lows.get(number))] = number;
    }
  }
}

/** Blocking: finds the items that share a token, so that no others need be compared. A token is a 32-bit hash. */
export class Blocks {
  private readonly entries = new IntList();

  add(token: number, item: number): void {
    this.entries.push(item);
    this.entries.push(token);
  }

  /** Visits each block of two or more items, and is then empty. */
  drain(visit: (items: number[]) => void): void {
    const cells = this.entries.values();
    new BigUint64Array(cells.buffer, 0, cells.length / 2).sort();
    for (let start = 0, end = 2; start < cells.length; start = end, end += 2) {
      while (end < cells.length && cells[end + 1] === cells[start + 1]) end += 2;
      if (cells[start] === cells[end - 2]) continue;
      const items = [cells[start]];
      for (let at = start + 2; at < end; at += 2) if (cells[at] !== cells[at - 2]) items.push(cells[at]);
      visit(items);
    }
    this.entries.length = 0;
  }
}

/** FNV-1a, of a text without the character at `skipped`. */
export function tokenOf(text: string, skipped = NONE): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) if (at !== skipped) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}
