import { Readable } from "node:stream";
import {
  AbortMultipartUploadCommand,
  GetObjectCommand,
  type GetObjectCommandInput,
  type PutObjectCommandInput,
  S3Client,
} from "@aws-sdk/client-s3";
import { Upload } from "@aws-sdk/lib-storage";
import type { Arena } from "../../arena.ts";
import type { ByteSource } from "../../bytes.ts";
import type { TaggedObject } from "../objects.ts";
import { CLIENT_SETTINGS, explaining } from "./clients.ts";
import { httpStatusOf, isNamed } from "./errors.ts";

const PART_BYTES = 16 * 1024 * 1024;
/** S3 takes 10,000. The rest is room for a size that was only a hint. */
const PLANNED_PARTS = 9000;
const DOWNLOAD_ATTEMPTS = 3;

export function createS3Client(): S3Client {
  // An emulator has one host name for all its buckets.
  const forcePathStyle = Boolean(process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL);
  return explaining(new S3Client({ ...CLIENT_SETTINGS, forcePathStyle }));
}

/** `Upload` gives no signal to its requests, so this client does, but for the one that deletes the parts sent so far. */
export function abortable(client: S3Client, abortSignal: AbortSignal): S3Client {
  const send = (command: Parameters<S3Client["send"]>[0]): Promise<unknown> =>
    client.send(command, command instanceof AbortMultipartUploadCommand ? {} : { abortSignal });
  return Object.create(client, { send: { value: send } });
}

/** A missing object is undefined. A missing bucket stays an error, where S3 tells the two apart. */
export async function ifFound<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (httpStatusOf(error) === 404 && !isNamed(error, "NoSuchBucket")) return undefined;
    throw error;
  }
}

/** The SDK retries a request until the headers arrive, but not a body that breaks off. */
export async function download(client: S3Client, object: GetObjectCommandInput, arena?: Arena): Promise<TaggedObject> {
  for (let attempt = 1; ; attempt++) {
    const { Body, ContentLength = 0, ETag = "" } = await client.send(new GetObjectCommand(object));
    try {
      const bytes = arena?.take(ContentLength) ?? new Uint8Array(ContentLength);
      await readBody(Body as Readable, bytes);
      return { bytes, etag: ETag };
    } catch (error) {
      if (attempt === DOWNLOAD_ATTEMPTS) throw error;
    }
  }
}

async function readBody(body: AsyncIterable<Uint8Array>, bytes: Uint8Array): Promise<void> {
  let filled = 0;
  for await (const chunk of body) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  if (filled !== bytes.length) throw new Error(`S3 sent ${filled} of ${bytes.length} bytes.`);
}

/** `object` must pin the content, by version or by tag, so that no two slices come from different objects. */
export function rangedSource(client: S3Client, object: GetObjectCommandInput, size: number): ByteSource {
  return {
    size,
    async read(start: number, end: number, arena?: Arena): Promise<Uint8Array> {
      const last = Math.min(end, size) - 1;
      if (last < start) return new Uint8Array(0);
      return (await download(client, { ...object, Range: `bytes=${start}-${last}` }, arena)).bytes;
    },
  };
}

/** Sends a few parts at a time, and abandons them all if the body throws. Returns the new version, if there is one. */
export async function uploadStream(
  client: S3Client,
  object: Omit<PutObjectCommandInput, "Body">,
  body: AsyncIterable<Uint8Array>,
  size = 0,
): Promise<string | undefined> {
  const upload = new Upload({
    client,
    params: { ...object, Body: Readable.from(body, { objectMode: false }) },
    partSize: Math.max(PART_BYTES, Math.ceil(size / PLANNED_PARTS)),
  });
  return (await upload.done()).VersionId;
}
