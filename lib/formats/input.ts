import type { Arena } from "../arena.ts";
import type { ByteSource, Chunks } from "../bytes.ts";
import { type Feed, feedFromRange, feedFromStream } from "../csv/blocks.ts";
import type { Block } from "../csv/scanner.ts";

/** The records from one offset up to another, or with no `end` up to the last. */
export interface Span {
  start: number;
  end?: number;
}

/** A file's bytes, as often as they are asked for. */
export interface Input {
  /** Absent where they can only be read in order, and then a span has no end. */
  file?: ByteSource;
  feed(span: Span, blockBytes: number, arena?: Arena): Feed;
}

export function inputOf(file: ByteSource): Input {
  return {
    file,
    feed: ({ start, end = file.size }, blockBytes, arena) => feedFromRange(file, start, end, blockBytes, arena),
  };
}

export function inputOfStream(open: () => Chunks): Input {
  return { feed: ({ start }, blockBytes) => feedFromStream(open()[Symbol.asyncIterator](), start, blockBytes) };
}

/** A stream may hand over more than is asked for, and what a survey finds must not depend on how the file is read. */
export async function headOf(input: Input, length: number): Promise<Block> {
  const { bytes, last } = await input.feed({ start: 0 }, length)(0);
  return { bytes: bytes.subarray(0, length), offset: 0, last: last && bytes.length <= length };
}
