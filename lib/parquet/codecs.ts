import { pipeline } from "node:stream";
import { createGunzip, gunzipSync } from "node:zlib";
import type { CompressionCodec } from "hyparquet";
import type { Arena } from "../arena.ts";
import { type ByteSource, blocksOf, type Chunks } from "../bytes.ts";
import { InputError } from "../errors.ts";
import { uncompress, uncompressInPieces } from "./snappy.ts";

export interface Codec {
  whole(packed: Uint8Array, length: number, arena?: Arena): Uint8Array;
  /** For a page too large to hold. A piece lasts until the next is asked for. */
  inPieces?(packed: ByteSource, length: number): Chunks;
}

const PIECE_BYTES = 1024 * 1024;

const CODECS: Partial<Record<CompressionCodec, () => Promise<Codec>>> = {
  UNCOMPRESSED: async () => ({
    whole: (packed) => packed,
    inPieces: (packed) => blocksOf(packed, { blockBytes: PIECE_BYTES }),
  }),
  SNAPPY: async () => ({ whole: uncompress, inPieces: uncompressInPieces }),
  GZIP: async () => ({
    whole: (packed, length) => gunzipSync(packed, { maxOutputLength: length, chunkSize: Math.max(1024, length + 1) }),
    // An error of either stage reaches the reader, so the callback has nothing to do.
    inPieces: (packed) =>
      pipeline(blocksOf(packed, { blockBytes: PIECE_BYTES }), createGunzip({ chunkSize: PIECE_BYTES }), () => {}),
  }),
  ZSTD: async () => {
    const decoder = new (await import("zstddec")).ZSTDDecoder();
    await decoder.init();
    return { whole: (packed, length) => decoder.decode(packed, length) };
  },
};

export function codecNamed(name: CompressionCodec | undefined): Promise<Codec> {
  const load = name && CODECS[name];
  if (load) return load();
  throw new InputError(
    `it is compressed with ${name ?? "an unknown codec"}, which Songlake does not read. Save it with Snappy, gzip or zstd.`,
  );
}
