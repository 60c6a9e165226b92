import { pipeline } from "node:stream";
import { createGunzip, gunzipSync } from "node:zlib";
import type { CompressionCodec } from "hyparquet";
import type { ZSTDDecoder } from "zstddec/stream";
import type { Arena } from "../arena.ts";
import { type ByteSource, blocksOf, type Chunks } from "../bytes.ts";
import { InputError } from "../errors.ts";
import { uncompress, uncompressInPieces } from "./snappy.ts";

export interface Codec {
  whole(packed: Uint8Array, length: number, arena?: Arena): Uint8Array;
  /** For a page too large to hold. A piece lasts until the next is asked for. */
  inPieces(packed: ByteSource, length: number): Chunks;
}

const PIECE_BYTES = 1024 * 1024;

const MOST_EMPTY_PIECES = 16;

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
    const decoder = new (await import("zstddec/stream")).ZSTDDecoder();
    await decoder.init();
    return {
      whole: (packed, length) => decoder.decode(packed, length),
      inPieces: (packed) => zstdPieces(decoder, packed),
    };
  },
};

/** The decoder pulls its input without waiting, a piece at most for each that it gives, so one is kept ready. */
async function* zstdPieces(decoder: ZSTDDecoder, packed: ByteSource): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  function* input(): Generator<Uint8Array> {
    for (let piece = ready.pop(); piece; piece = ready.pop()) yield piece;
  }
  const output = decoder.decodeStreaming(input());
  let position = 0;
  let emptyPieces = 0;
  const step = (): Uint8Array | undefined => {
    const { done, value } = output.next();
    // It reports no error, but gives nothing for ever.
    emptyPieces = value?.length === 0 ? emptyPieces + 1 : 0;
    if (emptyPieces > MOST_EMPTY_PIECES) throw new Error("a page is not Zstandard data");
    return done ? undefined : value;
  };
  try {
    for (;;) {
      if (ready.length === 0 && position < packed.size) {
        ready.push(await packed.read(position, position + PIECE_BYTES));
        position += PIECE_BYTES;
      }
      const piece = step();
      if (!piece) return;
      yield piece;
    }
  } finally {
    ready.length = 0;
    try {
      while (step());
    } catch {
      // It frees its memory only at the end of its input, and then complains if that came early.
    }
  }
}

export function codecNamed(name: CompressionCodec | undefined): Promise<Codec> {
  const load = name && CODECS[name];
  if (load) return load();
  throw new InputError(
    `it is compressed with ${name ?? "an unknown codec"}, which Songlake does not read. Save it with Snappy, gzip or zstd.`,
  );
}
