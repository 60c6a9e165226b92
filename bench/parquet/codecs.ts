import { createRequire } from "node:module";

export interface Codec {
  /** The stream, whole or in pieces that last until the next call. */
  compress(page: Uint8Array): Uint8Array[];
  uncompress(stream: Uint8Array, length: number): Uint8Array;
}

/** Every Snappy here is JavaScript or WebAssembly. Each loads only in the process that measures it. */
export const CODECS = {
  Songlake: (): Promise<Codec> => import("../../lib/parquet/snappy.ts"),
  async hysnappy(): Promise<Codec> {
    const { snappyCompressor, snappyUncompressor } = await import("hysnappy");
    const compress = snappyCompressor();
    return { compress: (page) => [compress(page)], uncompress: snappyUncompressor() };
  },
  async "snappy-wasm"(): Promise<Codec> {
    // It reads its WebAssembly from its own folder, so it stays out of the bundle.
    const snappy: typeof import("snappy-wasm") = createRequire(import.meta.url)("snappy-wasm");
    return { compress: (page) => [snappy.compress_raw(page)], uncompress: (stream) => snappy.decompress_raw(stream) };
  },
  async snappyjs(): Promise<Codec> {
    const snappy = await import("snappyjs");
    return { compress: (page) => [snappy.compress(page)], uncompress: snappy.uncompress };
  },
  async hyparquet(): Promise<Codec> {
    const { snappyCompress } = await import("hyparquet-writer/src/snappy.js");
    const { snappyUncompress } = await import("hyparquet");
    return {
      compress: (page) => [snappyCompress(page)],
      uncompress(stream, length) {
        const page = new Uint8Array(length);
        snappyUncompress(stream, page);
        return page;
      },
    };
  },
};
