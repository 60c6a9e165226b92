import { hash } from "node:crypto";
import { statSync } from "node:fs";
import { readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import type { Body, ByteSource } from "../../bytes.ts";
import { digest } from "../manifest.ts";
import type { ObjectStore, TaggedObject } from "../objects.ts";
import { fileSource, ifPresent, Staging } from "./files.ts";
import { breakLocks, withLock } from "./lock.ts";
import { threadPrefix } from "./process.ts";

const LOCKS = ".locks";

/** A bucket as a folder of the lake. */
export class FolderStore implements ObjectStore {
  private readonly staging: Staging;

  constructor(
    private readonly lakeFolder: string,
    private readonly bucket: string,
  ) {
    this.staging = stagingOf(lakeFolder);
  }

  pathOf(key: string): string {
    return join(this.lakeFolder, this.bucket, key);
  }

  get(key: string): Promise<Uint8Array | undefined> {
    return ifPresent(readFile(this.pathOf(key)));
  }

  async getTagged(key: string): Promise<TaggedObject | undefined> {
    const bytes = await this.get(key);
    return bytes && { bytes, etag: hash("sha256", bytes) };
  }

  async open(key: string): Promise<ByteSource | undefined> {
    const info = await ifPresent(stat(this.pathOf(key)));
    return info && fileSource(this.pathOf(key), info.size);
  }

  put(key: string, body: Body): Promise<void> {
    return this.staging.write(body, this.pathOf(key), rename);
  }

  create(key: string, bytes: Uint8Array): Promise<boolean> {
    return this.putIf(key, bytes, async () => !(await this.open(key)));
  }

  replace(key: string, bytes: Uint8Array, etag: string): Promise<boolean> {
    return this.putIf(key, bytes, async () => (await this.getTagged(key))?.etag === etag);
  }

  async list(prefix: string): Promise<string[]> {
    const entries = (await ifPresent(readdir(this.pathOf(prefix), { withFileTypes: true }))) ?? [];
    const listings = entries.map(async (entry): Promise<string[]> => {
      const key = prefix + entry.name;
      // A file browser may leave files such as .DS_Store.
      if (entry.name.startsWith(".")) return [];
      return entry.isDirectory() ? this.list(`${key}/`) : [key];
    });
    return (await Promise.all(listings)).flat().sort();
  }

  async sizes(prefix: string): Promise<Map<string, number>> {
    const sizes = new Map<string, number>();
    for (const key of await this.list(prefix)) {
      const info = statSync(this.pathOf(key), { throwIfNoEntry: false });
      if (info) sizes.set(key, info.size);
    }
    return sizes;
  }

  async folders(prefix: string): Promise<string[]> {
    const entries = (await ifPresent(readdir(this.pathOf(prefix), { withFileTypes: true }))) ?? [];
    return entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  }

  delete(key: string): Promise<void> {
    return rm(this.pathOf(key), { force: true });
  }

  deleteFolder(prefix: string): Promise<void> {
    return rm(this.pathOf(prefix), { recursive: true, force: true, maxRetries: 3 });
  }

  private putIf(key: string, bytes: Uint8Array, condition: () => Promise<boolean>): Promise<boolean> {
    const lock = join(this.lakeFolder, LOCKS, digest(this.bucket, key));
    return this.staging.write(bytes, this.pathOf(key), (from, to) =>
      withLock(lock, this.staging, async () => {
        const holds = await condition();
        if (holds) await rename(from, to);
        return holds;
      }),
    );
  }
}

export function stagingOf(lakeFolder: string): Staging {
  return new Staging(join(lakeFolder, ".staging"));
}

/** Frees the locks and staged files of a thread that has ended. While its process lives, nobody else would. */
export async function cleanUpAfterThread(lakeFolder: string, threadId: number): Promise<void> {
  const isLeftOver = (name: string): boolean => name.startsWith(threadPrefix(threadId));
  await breakLocks(join(lakeFolder, LOCKS), isLeftOver);
  await stagingOf(lakeFolder).sweep(isLeftOver);
}
