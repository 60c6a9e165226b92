import type { Chunks } from "../bytes.ts";

/** A file that can only be read in order, as CSV or JSON Lines in UTF-8. */
export interface Converted {
  /** The text from its start, as often as it is asked for. */
  open(): Chunks;
  /** What was guessed or left out. Complete once the text has been read to its end. */
  warnings: string[];
}

const BLOCK_CHARACTERS = 256 * 1024;

/** Every filled cell is quoted, so that no other separator can be taken for the file's. */
export function csvLine(cells: readonly string[]): string {
  return Array.from(cells, (cell) => (cell ? `"${cell.replaceAll('"', '""')}"` : "")).join(",");
}

export async function* inBlocks(batches: AsyncIterable<readonly string[]>): AsyncGenerator<Uint8Array> {
  let block = "";
  for await (const lines of batches) {
    for (const line of lines) {
      block += `${line}\n`;
      if (block.length < BLOCK_CHARACTERS) continue;
      yield Buffer.from(block);
      block = "";
    }
  }
  yield Buffer.from(block);
}
