import { randomBytes } from "node:crypto";
import {
  closeSync,
  createWriteStream,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { readdir, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { threadId } from "node:worker_threads";
import type { Body, ByteSource } from "../../bytes.ts";
import { hasCode } from "../../errors.ts";
import { isAlive, threadPrefix } from "./process.ts";

/** Enough that making one chunk overlaps with writing those before it. */
const WRITE_AHEAD_BYTES = 16 * 1024 * 1024;

/** Undefined where the file or folder is not there. */
export async function ifPresent<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  }
}

/** The same for a call that blocks. For a small file that takes a tenth of the time of a trip to Node's thread pool. */
export function ifPresentSync<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  }
}

/**
 * Slices are read, as whole objects are written, by the thread that works on them. In Node's thread pool they would
 * cross to another core's cache and queue behind that core's worker. Reading ahead is left to the operating system.
 */
export function fileSource(path: string, size: number): ByteSource {
  return {
    size,
    async read(start, end, arena) {
      const length = Math.max(0, Math.min(end, size) - start);
      const bytes = arena?.take(length) ?? Buffer.allocUnsafeSlow(length);
      const file = openSync(path, "r");
      try {
        for (let filled = 0; filled < length; ) {
          const read = readSync(file, bytes, filled, length - filled, start + filled);
          if (read === 0) throw new Error(`${path} became shorter while it was being read.`);
          filled += read;
        }
        return bytes;
      } finally {
        closeSync(file);
      }
    },
  };
}

/** Where files are written before they are moved into place. Each is named after the thread that owns it. */
export class Staging {
  constructor(private readonly folder: string) {}

  newPath(): string {
    mkdirSync(this.folder, { recursive: true });
    return join(this.folder, threadPrefix(threadId) + randomBytes(8).toString("hex"));
  }

  /** Writes the body aside, lets `place` move or link it to `destination`, and leaves nothing else behind. */
  async write<T>(body: Body, destination: string, place: (from: string, to: string) => T | Promise<T>): Promise<T> {
    const path = this.newPath();
    try {
      await writeNewFile(path, body);
      mkdirSync(dirname(destination), { recursive: true });
      return await place(path, destination);
    } finally {
      if (existsSync(path)) unlinkSync(path);
    }
  }

  /** Deletes what killed processes left, or else the files that `isLeftOver` names. */
  async sweep(isLeftOver = (name: string): boolean => !isAlive(name.split("_")[0])): Promise<void> {
    for (const name of (await ifPresent(readdir(this.folder))) ?? []) {
      if (isLeftOver(name)) await rm(join(this.folder, name), { recursive: true, force: true });
    }
  }
}

/** A stream is written by the thread pool, while this thread goes on making it. */
export async function writeNewFile(path: string, body: Body): Promise<void> {
  if (body instanceof Uint8Array) return writeFileSync(path, body, { flag: "wx" });
  // Opened first, or a stream that fails at once could be cleared away before its file had appeared.
  const fd = openSync(path, "wx");
  await pipeline(body, createWriteStream(path, { fd, highWaterMark: WRITE_AHEAD_BYTES }));
}
