import { hash } from "node:crypto";
import { type Body, sourceOf } from "../../lib/bytes.ts";
import type { Buckets, ObjectStore } from "../../lib/lake/objects.ts";

export async function collect(body: Body) {
  if (body instanceof Uint8Array) return Buffer.from(body);
  const chunks = [];
  for await (const chunk of body) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

export class MemoryStore implements ObjectStore {
  readonly objects = new Map<string, { bytes: Uint8Array }>();

  async get(key: string) {
    const object = this.objects.get(key);
    return object && new Uint8Array(object.bytes);
  }

  async getTagged(key: string) {
    const object = this.objects.get(key);
    return object && { bytes: new Uint8Array(object.bytes), etag: hash("sha1", object.bytes) };
  }

  async open(key: string) {
    const object = this.objects.get(key);
    return object && sourceOf(object.bytes);
  }

  async put(key: string, body: Body) {
    this.write(key, await collect(body));
  }

  async create(key: string, bytes: Uint8Array) {
    return !this.objects.has(key) && this.write(key, bytes);
  }

  async replace(key: string, bytes: Uint8Array, etag: string) {
    const object = this.objects.get(key);
    return object !== undefined && hash("sha1", object.bytes) === etag && this.write(key, bytes);
  }

  async list(prefix: string) {
    return this.keysUnder(prefix).map(([key]) => key);
  }

  async sizes(prefix: string) {
    return new Map(this.keysUnder(prefix).map(([key, { bytes }]) => [key, bytes.length]));
  }

  async folders(prefix: string) {
    const paths = this.keysUnder(prefix).map(([key]) => key.slice(prefix.length).split("/"));
    return [...new Set(paths.filter((path) => path.length > 1).map((path) => path[0]))];
  }

  async delete(key: string) {
    this.objects.delete(key);
  }

  async deleteFolder(prefix: string) {
    for (const [key] of this.keysUnder(prefix)) this.objects.delete(key);
  }

  private keysUnder(prefix: string) {
    return [...this.objects].filter(([key]) => key.startsWith(prefix)).sort(([a], [b]) => (a < b ? -1 : 1));
  }

  private write(key: string, bytes: Uint8Array) {
    this.objects.set(key, { bytes: new Uint8Array(bytes) });
    return true;
  }
}

export function memoryBuckets() {
  return { cleaned: new MemoryStore(), trusted: new MemoryStore(), models: new MemoryStore() } satisfies Buckets;
}
