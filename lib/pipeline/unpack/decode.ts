import { pipeline, type Transform } from "node:stream";
import { constants, createGunzip, type ZlibOptions } from "node:zlib";
import type { Chunks } from "../../bytes.ts";
import { type Format, formatOf, NESTED_ARCHIVE, SIGNATURE_BYTES } from "../../csv/formats.ts";
import { hasCode, InputError, messageOf } from "../../errors.ts";

/** More than one Lambda is likely to unpack before it times out. A plain CSV is not unpacked, and may be larger. */
const MAX_UNPACKED_BYTES = 50e9;
/** Lyrics shrink three times and charts ten. What grows by far more than this was made to fill the disk. */
const MAX_GROWTH = 200;
const ANY_GROWTH_UP_TO_BYTES = 512e6;
const INFLATE_CHUNK_BYTES = 1024 * 1024;

export function checkUnpackedSize(unpacked: number, packed: number): void {
  if (unpacked > MAX_UNPACKED_BYTES) {
    throw new InputError(`it unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 1e9} GB. Upload it unpacked.`);
  }
  if (unpacked > ANY_GROWTH_UP_TO_BYTES && unpacked > packed * MAX_GROWTH) {
    throw new InputError(
      `it unpacks to more than the limit of ${MAX_GROWTH} times its size. If it is real data, upload it unpacked.`,
    );
  }
}

interface Peeked {
  format: Format;
  chunks: Chunks & { close(): Promise<unknown> };
}

/** What is in a stream that may be gzipped, UTF-16 or both. */
export async function unwrap(stream: Chunks, packedSize: number): Promise<Peeked> {
  let { format, chunks } = await peekFormat(stream);
  if (format === "gzip") ({ format, chunks } = await peekFormat(gunzip(chunks, packedSize)));
  return format === "utf-16le" || format === "utf-16be" ? peekFormat(transcode(chunks, format)) : { format, chunks };
}

/** The same, if it is text or Parquet. */
export async function* decodeText(stream: Chunks, packedSize: number): AsyncGenerator<Uint8Array> {
  const { format, chunks } = await unwrap(stream, packedSize);
  try {
    if (format === "text" || format === "json" || format === "parquet") return yield* chunks;
    throw new InputError(typeof format === "object" ? format.refusal : NESTED_ARCHIVE);
  } finally {
    await chunks.close();
  }
}

async function peekFormat(stream: Chunks): Promise<Peeked> {
  const iterator = stream[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  let length = 0;
  while (length < SIGNATURE_BYTES) {
    const { done, value } = await iterator.next();
    if (done) break;
    seen.push(value);
    length += value.length;
  }
  const chunks = {
    close: async (): Promise<unknown> => iterator.return?.(),
    async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
      yield* seen.splice(0);
      yield* { [Symbol.asyncIterator]: () => iterator };
    },
  };
  return { format: formatOf(Buffer.concat(seen, Math.min(length, SIGNATURE_BYTES))), chunks };
}

async function* gunzip(chunks: Chunks, packedSize: number): AsyncGenerator<Uint8Array> {
  let packed = 0;
  let unpacked = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      packed += chunk.length;
      yield chunk;
    }
  }
  for await (const chunk of inflateThrough(counted(), createGunzip, "gzip")) {
    unpacked += chunk.length;
    // Growth so far gives a large bomb away early. Inside a zip, the size in the archive is the smaller.
    checkUnpackedSize(unpacked, Math.min(packed, packedSize));
    yield chunk;
  }
}

export async function* inflateThrough(
  chunks: Chunks,
  createInflater: (options: ZlibOptions) => Transform,
  format: string,
  expectedBytes = Infinity,
): AsyncGenerator<Uint8Array> {
  const chunkSize = Math.min(INFLATE_CHUNK_BYTES, expectedBytes + constants.Z_MIN_CHUNK);
  try {
    // An error of either stage reaches the reader, so the callback has nothing to do.
    yield* pipeline(chunks, createInflater({ chunkSize }), () => {});
  } catch (error) {
    throw hasCode(error, "Z_BUF_ERROR", "Z_DATA_ERROR") ? damaged(format, error) : error;
  }
}

export function damaged(format: string, cause: unknown): InputError {
  return new InputError(`the ${format} archive is damaged or cut off (${messageOf(cause)}). Fetch it again.`, {
    cause,
  });
}

async function* transcode(chunks: Chunks, encoding: string): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}
