import { CellList } from "./cell-list.ts";

/** A slot holds a word's hash, its first four bytes, its length and its number. A free one has no length. */
const [HASH, HEAD, LENGTH, NUMBER, SLOT_CELLS] = [0, 1, 2, 3, 4];
const HEAD_BYTES = 4;
/** Of words up to this long, `wordHash` gives those with the same head different hashes. */
const TOLD_APART_BYTES = 8;
const FIRST_SLOTS = 256;

/** Numbers distinct words from 0, exactly, in about 60 bytes a word outside the JavaScript heap. */
export class Vocabulary {
  private slots = new Int32Array(FIRST_SLOTS * SLOT_CELLS);
  private text = Buffer.alloc(FIRST_SLOTS);
  private readonly hashList = new CellList();
  /** A zero, then where each word ends in `text`. */
  private readonly ends = new CellList();

  constructor() {
    this.ends.push(0);
  }

  get size(): number {
    return this.hashList.length;
  }

  /** The number of the word whose UTF-8 lies here, with three bytes after it. `hash` is its `wordHash`. */
  numberOf(memory: DataView, start: number, length: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const missing = HEAD_BYTES - length;
    const head = memory.getInt32(start, true) << (8 * (missing & ~(missing >> 31)));
    for (let slot = (hash << 2) & mask; ; slot = (slot + SLOT_CELLS) & mask) {
      if (slots[slot + HASH] === (hash | 0) && slots[slot + HEAD] === head && slots[slot + LENGTH] === length) {
        const number = slots[slot + NUMBER];
        if (length <= TOLD_APART_BYTES || this.equals(number, memory, start, length)) return number;
      } else if (slots[slot + LENGTH] === 0) {
        slots[slot + HASH] = hash;
        slots[slot + HEAD] = head;
        slots[slot + LENGTH] = length;
        slots[slot + NUMBER] = this.size;
        return this.add(memory, start, length, hash);
      }
    }
  }

  hashOf(number: number): number {
    return this.hashList.at(number);
  }

  lengthOf(number: number): number {
    return this.ends.at(number + 1) - this.ends.at(number);
  }

  bytesOf(number: number): Buffer {
    return this.text.subarray(this.ends.at(number), this.ends.at(number + 1));
  }

  /** For the short words that most are, a loop is quicker than a view and a native copy. */
  copy(number: number, target: Uint8Array, at: number): void {
    const { text } = this;
    for (let from = this.ends.at(number), end = this.ends.at(number + 1); from < end; ) target[at++] = text[from++];
  }

  private equals(number: number, memory: DataView, start: number, length: number): boolean {
    const stored = this.ends.at(number);
    for (let at = HEAD_BYTES; at < length; at++) {
      if (this.text[stored + at] !== memory.getUint8(start + at)) return false;
    }
    return true;
  }

  private add(memory: DataView, start: number, length: number, hash: number): number {
    const end = this.ends.at(this.size);
    if (end + length > this.text.length) this.text = Buffer.concat([this.text], 2 * (end + length));
    for (let at = 0; at < length; at++) this.text[end + at] = memory.getUint8(start + at);
    this.ends.push(end + length);
    this.hashList.push(hash);
    if (2 * this.size * SLOT_CELLS > this.slots.length) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += SLOT_CELLS) {
      if (old[from + LENGTH] === 0) continue;
      let slot = (old[from + HASH] << 2) & mask;
      while (slots[slot + LENGTH] !== 0) slot = (slot + SLOT_CELLS) & mask;
      for (let cell = 0; cell < SLOT_CELLS; cell++) slots[slot + cell] = old[from + cell];
    }
    this.slots = slots;
  }
}
