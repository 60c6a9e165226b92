const FIRST_CAPACITY = 1024;

/** A list of 32-bit cells that grows as needed, outside the JavaScript heap. */
export class CellList {
  length = 0;

  /** Given memory, it writes over that until it needs more. */
  constructor(private cells: Uint32Array = new Uint32Array(FIRST_CAPACITY)) {}

  push(cell: number): void {
    if (this.length === this.cells.length) this.grow(1);
    this.cells[this.length++] = cell;
  }

  at(index: number): number {
    return this.cells[index];
  }

  append(cells: Uint32Array): void {
    if (this.length + cells.length > this.cells.length) this.grow(cells.length);
    this.cells.set(cells, this.length);
    this.length += cells.length;
  }

  /** Adds the text as UTF-8, padded with spaces to whole cells. */
  appendText(text: string): void {
    const count = Math.ceil(Buffer.byteLength(text) / Uint32Array.BYTES_PER_ELEMENT);
    if (this.length + count > this.cells.length) this.grow(count);
    const { buffer, BYTES_PER_ELEMENT } = this.cells;
    const bytes = Buffer.from(buffer, this.length * BYTES_PER_ELEMENT, count * BYTES_PER_ELEMENT);
    bytes.fill(" ", bytes.write(text));
    this.length += count;
  }

  /** Valid until the list next changes. */
  view(): Uint32Array {
    return this.cells.subarray(0, this.length);
  }

  /** Keeps the memory for the next use. */
  clear(): void {
    this.length = 0;
  }

  private grow(extra: number): void {
    const cells = new Uint32Array(Math.max(2 * this.cells.length, this.length + extra));
    cells.set(this.view());
    this.cells = cells;
  }
}

/** The same memory where it is aligned, and a copy where it is not. */
export function cellsOf(bytes: Uint8Array): Uint32Array {
  const aligned = bytes.byteOffset % Uint32Array.BYTES_PER_ELEMENT === 0 ? bytes : new Uint8Array(bytes);
  return new Uint32Array(aligned.buffer, aligned.byteOffset, aligned.length / Uint32Array.BYTES_PER_ELEMENT);
}
