import { DeleteObjectCommand, HeadObjectCommand, ListObjectVersionsCommand, type S3Client } from "@aws-sdk/client-s3";
import type { ByteSource } from "../../bytes.ts";
import { InputError } from "../../errors.ts";
import type { Landing, Upload } from "../landing.ts";
import { abortable, ifFound, rangedSource, uploadStream } from "./s3.ts";

const MOST_METADATA_BYTES = 2048;

export class S3Landing implements Landing {
  constructor(
    private readonly client: S3Client,
    private readonly bucket: string,
  ) {}

  async put(
    key: string,
    body: AsyncIterable<Uint8Array>,
    metadata: Record<string, string>,
    size?: number,
    signal?: AbortSignal,
  ): Promise<Upload> {
    const metadataBytes = Buffer.byteLength(Object.entries(metadata).flat().join(""));
    if (metadataBytes > MOST_METADATA_BYTES) {
      throw new InputError(
        `${key}: its options take ${metadataBytes} bytes, and S3 keeps ${MOST_METADATA_BYTES} with a file.\n` +
          "Shorten --columns, --map or --drop, or put the columns' names in the file's first line.",
      );
    }
    const client = signal ? abortable(this.client, signal) : this.client;
    const version = await uploadStream(client, { Bucket: this.bucket, Key: key, Metadata: metadata }, body, size);
    if (!version) throw new Error(`The bucket ${this.bucket} does not keep versions. Turn its versioning back on.`);
    const upload = await this.head(key, version);
    if (!upload) throw new Error(`${key} was deleted from ${this.bucket} as soon as it had landed.`);
    return upload;
  }

  async head(key: string, version: string): Promise<Upload | undefined> {
    const request = new HeadObjectCommand({
      Bucket: this.bucket,
      Key: key,
      VersionId: version,
      ChecksumMode: "ENABLED",
    });
    const head = await ifFound(this.client.send(request));
    if (!head) return undefined;
    const { ContentLength = 0, ETag = "", Metadata = {} } = head;
    // Under a KMS key, the same bytes get another ETag at each upload.
    const checksum = head.ChecksumSHA256 ?? head.ChecksumCRC64NVME ?? head.ChecksumCRC32C ?? head.ChecksumCRC32;
    const etag = head.SSEKMSKeyId && checksum ? `${checksum}:${ContentLength}` : ETag.replaceAll('"', "");
    return { key, version, size: ContentLength, etag, metadata: Metadata };
  }

  open({ key, version, size }: Upload): ByteSource {
    return rangedSource(this.client, { Bucket: this.bucket, Key: key, VersionId: version }, size);
  }

  async keys(): Promise<string[]> {
    const keys = new Set<string>();
    for (let markers = {}; ; ) {
      const page = await this.client.send(new ListObjectVersionsCommand({ Bucket: this.bucket, ...markers }));
      for (const { Key } of page.Versions ?? []) if (Key) keys.add(Key);
      if (!page.IsTruncated) return [...keys];
      markers = { KeyMarker: page.NextKeyMarker, VersionIdMarker: page.NextVersionIdMarker };
    }
  }

  async versions(key: string): Promise<string[]> {
    const versions: string[] = [];
    let markers = {};
    for (;;) {
      const page = await this.client.send(
        new ListObjectVersionsCommand({ Bucket: this.bucket, Prefix: key, ...markers }),
      );
      for (const { Key, VersionId } of page.Versions ?? []) if (Key === key && VersionId) versions.push(VersionId);
      // A key sorts before all the longer keys that start with it.
      if (!page.IsTruncated || page.NextKeyMarker !== key) return versions;
      markers = { KeyMarker: key, VersionIdMarker: page.NextVersionIdMarker };
    }
  }

  async delete(key: string, version: string): Promise<void> {
    await ifFound(this.client.send(new DeleteObjectCommand({ Bucket: this.bucket, Key: key, VersionId: version })));
  }
}
