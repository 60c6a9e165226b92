import { hash } from "node:crypto";
import { type Dirent, existsSync, linkSync, readdirSync, readFileSync, renameSync, statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Body, ByteSource } from "../../bytes.ts";
import { hasCode } from "../../errors.ts";
import { digest } from "../manifest.ts";
import type { ObjectStore, TaggedObject } from "../objects.ts";
import { fileSource, ifPresentSync, Staging } from "./files.ts";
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

  async get(key: string): Promise<Uint8Array | undefined> {
    return this.read(key);
  }

  async getTagged(key: string): Promise<TaggedObject | undefined> {
    const bytes = this.read(key);
    return bytes && { bytes, etag: tagOf(bytes) };
  }

  async open(key: string): Promise<ByteSource | undefined> {
    const info = statSync(this.pathOf(key), { throwIfNoEntry: false });
    return info && fileSource(this.pathOf(key), info.size);
  }

  put(key: string, body: Body): Promise<void> {
    return this.staging.write(body, this.pathOf(key), renameSync);
  }

  create(key: string, bytes: Uint8Array): Promise<boolean> {
    return this.staging.write(bytes, this.pathOf(key), (from, to) => {
      try {
        linkSync(from, to);
        return true;
      } catch (error) {
        // Some file systems, such as exFAT, have no links.
        return !hasCode(error, "EEXIST") && this.moveIf(key, from, () => !existsSync(to));
      }
    });
  }

  replace(key: string, bytes: Uint8Array, etag: string): Promise<boolean> {
    return this.staging.write(bytes, this.pathOf(key), (from) =>
      this.moveIf(key, from, () => {
        const current = this.read(key);
        return current !== undefined && tagOf(current) === etag;
      }),
    );
  }

  async list(prefix: string): Promise<string[]> {
    return this.keysUnder(prefix).sort();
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
    return this.entriesOf(prefix).flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  }

  delete(key: string): Promise<void> {
    return rm(this.pathOf(key), { force: true });
  }

  deleteFolder(prefix: string): Promise<void> {
    return rm(this.pathOf(prefix), { recursive: true, force: true, maxRetries: 3 });
  }

  private read(key: string): Uint8Array | undefined {
    return ifPresentSync(() => readFileSync(this.pathOf(key)));
  }

  private entriesOf(prefix: string): Dirent[] {
    return ifPresentSync(() => readdirSync(this.pathOf(prefix), { withFileTypes: true })) ?? [];
  }

  private keysUnder(prefix: string): string[] {
    return this.entriesOf(prefix).flatMap((entry) => {
      // A file browser may leave files such as .DS_Store.
      if (entry.name.startsWith(".")) return [];
      return entry.isDirectory() ? this.keysUnder(`${prefix}${entry.name}/`) : prefix + entry.name;
    });
  }

  private moveIf(key: string, staged: string, condition: () => boolean): Promise<boolean> {
    return withLock(join(this.lakeFolder, LOCKS, digest(this.bucket, key)), this.staging, () => {
      const holds = condition();
      if (holds) renameSync(staged, this.pathOf(key));
      return holds;
    });
  }
}

function tagOf(bytes: Uint8Array): string {
  return hash("sha256", bytes);
}

export function stagingOf(lakeFolder: string): Staging {
  return new Staging(join(lakeFolder, ".staging"));
}

/** Frees the locks and staged files of a thread that has ended. While its process lives, nobody else would. */
export async function cleanUpAfterThread(lakeFolder: string, threadId: number): Promise<void> {
  const isLeftOver = (name: string): boolean => name.startsWith(threadPrefix(threadId));
  breakLocks(join(lakeFolder, LOCKS), isLeftOver);
  await stagingOf(lakeFolder).sweep(isLeftOver);
}
