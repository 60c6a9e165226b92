import { setTimeout as sleep } from "node:timers/promises";
import {
  DeleteObjectCommand,
  DeleteObjectsCommand,
  HeadObjectCommand,
  type ListObjectsV2CommandOutput,
  PutObjectCommand,
  type PutObjectCommandInput,
  paginateListObjectsV2,
  type S3Client,
} from "@aws-sdk/client-s3";
import type { Body, ByteSource } from "../../bytes.ts";
import type { ObjectStore, TaggedObject } from "../objects.ts";
import { httpStatusOf, isNamed } from "./errors.ts";
import { download, ifFound, rangedSource, uploadStream } from "./s3.ts";

const CONFLICT = 409;
const PRECONDITION_FAILED = 412;
const CONFLICT_ATTEMPTS = 8;
const CONFLICT_PAUSE_MS = 25;

/** So that a browser shows the report and the documents instead of downloading them. */
const CONTENT_TYPES = new Map([
  ["html", "text/html; charset=utf-8"],
  ["json", "application/json"],
]);

export class S3Store implements ObjectStore {
  constructor(
    private readonly client: S3Client,
    private readonly bucket: string,
  ) {}

  async get(key: string): Promise<Uint8Array | undefined> {
    return (await this.getTagged(key))?.bytes;
  }

  getTagged(key: string): Promise<TaggedObject | undefined> {
    return ifFound(download(this.client, { Bucket: this.bucket, Key: key }));
  }

  async open(key: string): Promise<ByteSource | undefined> {
    const object = { Bucket: this.bucket, Key: key };
    const head = await ifFound(this.client.send(new HeadObjectCommand(object)));
    return head && rangedSource(this.client, { ...object, IfMatch: head.ETag }, head.ContentLength ?? 0);
  }

  async put(key: string, body: Body): Promise<void> {
    if (body instanceof Uint8Array) await this.client.send(new PutObjectCommand({ ...this.target(key), Body: body }));
    else await uploadStream(this.client, this.target(key), body);
  }

  create(key: string, bytes: Uint8Array): Promise<boolean> {
    return this.putIf({ ...this.target(key), Body: bytes, IfNoneMatch: "*" });
  }

  replace(key: string, bytes: Uint8Array, etag: string): Promise<boolean> {
    return this.putIf({ ...this.target(key), Body: bytes, IfMatch: etag });
  }

  async list(prefix: string): Promise<string[]> {
    return [...(await this.sizes(prefix)).keys()];
  }

  async sizes(prefix: string): Promise<Map<string, number>> {
    const sizes = new Map<string, number>();
    for await (const { Contents = [] } of this.pages(prefix)) {
      for (const { Key = "", Size = 0 } of Contents) {
        // The console makes an empty object for each folder that someone creates in it.
        if (!Key.endsWith("/")) sizes.set(Key, Size);
      }
    }
    return sizes;
  }

  async folders(prefix: string): Promise<string[]> {
    const names: string[] = [];
    for await (const { CommonPrefixes = [] } of this.pages(prefix, "/")) {
      for (const { Prefix = "" } of CommonPrefixes) names.push(Prefix.slice(prefix.length, -1));
    }
    return names;
  }

  async delete(key: string): Promise<void> {
    await this.client.send(new DeleteObjectCommand({ Bucket: this.bucket, Key: key }));
  }

  async deleteFolder(prefix: string): Promise<void> {
    for await (const { Contents = [] } of this.pages(prefix)) {
      if (Contents.length === 0) continue;
      const batch = { Objects: Contents.map(({ Key }) => ({ Key })), Quiet: true };
      const { Errors = [] } = await this.client.send(new DeleteObjectsCommand({ Bucket: this.bucket, Delete: batch }));
      // S3 answers 200 even when it has deleted nothing.
      if (Errors.length > 0)
        throw new Error(`Cannot delete s3://${this.bucket}/${Errors[0].Key}: ${Errors[0].Message}`);
    }
  }

  private target(key: string): PutObjectCommandInput {
    return { Bucket: this.bucket, Key: key, ContentType: CONTENT_TYPES.get(key.slice(key.lastIndexOf(".") + 1)) };
  }

  private pages(prefix: string, delimiter?: string): AsyncIterable<ListObjectsV2CommandOutput> {
    return paginateListObjectsV2(
      { client: this.client },
      { Bucket: this.bucket, Prefix: prefix, Delimiter: delimiter },
    );
  }

  private async putIf(request: PutObjectCommandInput): Promise<boolean> {
    for (let attempt = 1; ; attempt++) {
      try {
        await this.client.send(new PutObjectCommand(request));
        return true;
      } catch (error) {
        if (httpStatusOf(error) === PRECONDITION_FAILED || isNamed(error, "NoSuchKey")) return false;
        // A conflict only says that another write was under way. That one may yet fail, so ask again.
        if (httpStatusOf(error) !== CONFLICT || attempt === CONFLICT_ATTEMPTS) throw error;
        await sleep(Math.random() * CONFLICT_PAUSE_MS * 2 ** attempt);
      }
    }
  }
}
