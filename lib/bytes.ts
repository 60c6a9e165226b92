import { type Arena, copyOf } from "./arena.ts";

/** Anything that can be read in slices: a file, an S3 object, a buffer. */
export interface ByteSource {
  readonly size: number;
  /**
   * The bytes from `start` up to `end`, or up to the last byte if that comes first. The caller owns them. Given an
   * arena, the source may put them there.
   */
  read(start: number, end: number, arena?: Arena): Promise<Uint8Array>;
}

export type Chunks = AsyncIterable<Uint8Array>;

export type Body = Uint8Array | Chunks;

const BLOCK_BYTES = 8 * 1024 * 1024;

export function sourceOf(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: async (start, end, arena) => copyOf(bytes.subarray(start, end), arena) };
}

export async function* blocksOf(
  source: ByteSource,
  {
    start = 0,
    end = source.size,
    blockBytes = BLOCK_BYTES,
  }: { start?: number; end?: number; blockBytes?: number } = {},
): AsyncGenerator<Uint8Array> {
  for (let position = start; position < end; position += blockBytes) {
    yield await source.read(position, Math.min(end, position + blockBytes));
  }
}

export async function* chunksOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  yield bytes;
}

/** Reads no further than it must. */
export async function firstBytes(chunks: Chunks, most: number): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    length += chunk.length;
    if (length >= most) break;
  }
  return Buffer.concat(parts, Math.min(length, most));
}

/** The same memory as a Buffer, for its native search and decoding. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The same memory as bytes. */
export function bytesOf(cells: Uint32Array | Float64Array): Uint8Array {
  return new Uint8Array(cells.buffer, cells.byteOffset, cells.byteLength);
}
