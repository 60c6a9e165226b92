import { hash } from "node:crypto";
import { sourceOf } from "../../lib/bytes.ts";
import type { Landing, Upload } from "../../lib/lake/landing.ts";
import { collect } from "./memory-store.ts";

export class MemoryLanding implements Landing {
  /** Newest first. */
  stored: { upload: Upload; bytes: Uint8Array }[] = [];
  private count = 0;

  async put(key: string, body: AsyncIterable<Uint8Array>, metadata: Record<string, string>) {
    const bytes = await collect(body);
    const upload = { key, version: `v${++this.count}`, size: bytes.length, etag: hash("md5", bytes), metadata };
    this.stored.unshift({ upload, bytes });
    return upload;
  }

  async head(key: string, version: string) {
    return this.find(key, version)?.upload;
  }

  open({ key, version, size }: Upload) {
    const read = async (start: number, end: number) => {
      const found = this.find(key, version);
      if (!found) throw new Error(`${key} has no version ${version}`);
      return sourceOf(found.bytes).read(start, end);
    };
    return { size, read };
  }

  async keys() {
    return [...new Set(this.stored.map(({ upload }) => upload.key))].sort();
  }

  async versions(key: string) {
    return this.stored.filter(({ upload }) => upload.key === key).map(({ upload }) => upload.version);
  }

  async delete(key: string, version: string) {
    this.stored = this.stored.filter((entry) => entry !== this.find(key, version));
  }

  private find(key: string, version: string) {
    return this.stored.find(({ upload }) => upload.key === key && upload.version === version);
  }
}
