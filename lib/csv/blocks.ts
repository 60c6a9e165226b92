import type { Arena } from "../arena.ts";
import { asBuffer, type ByteSource } from "../bytes.ts";
import type { Dialect } from "./dialect.ts";
import { type Block, Scanner } from "./scanner.ts";

/** Gives the next block, which starts with the last `unread` bytes of the one before. */
export type Feed = (unread: number) => Promise<Block>;

/**
 * Reading a cut record again is cheaper than copying each block to join it on. Given an arena, a block and its cells
 * last only until the next block is asked for.
 */
export function feedFromRange(text: ByteSource, start: number, end: number, blockBytes: number, arena?: Arena): Feed {
  let reached = start;
  return async (unread) => {
    const offset = reached - unread;
    reached = Math.min(end, reached + Math.max(blockBytes, unread));
    arena?.clear();
    return { bytes: asBuffer(await text.read(offset, reached, arena)), offset, last: reached === end, arena };
  };
}

/** For text that can only be read in order. The first `start` bytes are passed over. */
export function feedFromStream(chunks: AsyncIterator<Uint8Array>, start: number, blockBytes: number): Feed {
  let previous: Buffer = Buffer.alloc(0);
  let reached = 0;
  return async (unread) => {
    const parts: Uint8Array[] = [previous.subarray(previous.length - unread)];
    const goal = Math.max(reached, start) + Math.max(blockBytes, unread);
    let last = false;
    while (reached < goal && !last) {
      const chunk = await chunks.next();
      if (chunk.done) last = true;
      else {
        parts.push(chunk.value.subarray(Math.max(0, start - reached)));
        reached += chunk.value.length;
      }
    }
    previous = Buffer.concat(parts);
    return { bytes: previous, offset: reached - previous.length, last };
  };
}

/** Yields the scanner once per block. The caller steps it until `next` returns false. */
export async function* scanBlocks(feed: Feed, dialect: Dialect): AsyncGenerator<Scanner> {
  const scanner = new Scanner(dialect);
  do yield scanner.load(await feed(scanner.unread));
  while (!scanner.block.last);
}
