import { randomBytes } from "node:crypto";
import { type FileHandle, mkdir, open, readdir, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Body, ByteSource } from "../../bytes.ts";
import { hasCode } from "../../errors.ts";
import { isAlive, THIS_PROCESS } from "./process.ts";

/** Undefined where the file or folder is not there. */
export async function ifPresent<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  }
}

export function fileSource(path: string, size: number): ByteSource {
  return {
    size,
    async read(start, end, arena) {
      const length = Math.max(0, Math.min(end, size) - start);
      const bytes = arena?.take(length) ?? Buffer.allocUnsafeSlow(length);
      const file = await open(path);
      try {
        for (let filled = 0; filled < bytes.length; ) {
          const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, start + filled);
          if (bytesRead === 0) throw new Error(`${path} became shorter while it was being read.`);
          filled += bytesRead;
        }
        return bytes;
      } finally {
        await file.close();
      }
    },
  };
}

/** Where files are written before they are moved into place. Each is named after the process that owns it. */
export class Staging {
  constructor(private readonly folder: string) {}

  async newPath(): Promise<string> {
    await mkdir(this.folder, { recursive: true });
    return join(this.folder, `${THIS_PROCESS}_${randomBytes(8).toString("hex")}`);
  }

  /** Writes the body aside, lets `place` move or link it to `destination`, and leaves nothing else behind. */
  async write<T>(body: Body, destination: string, place: (from: string, to: string) => Promise<T>): Promise<T> {
    const path = await this.newPath();
    try {
      const file = await open(path, "wx");
      try {
        await writeBody(file, body);
      } finally {
        await file.close();
      }
      await mkdir(dirname(destination), { recursive: true });
      return await place(path, destination);
    } finally {
      await rm(path, { force: true });
    }
  }

  /** Deletes what killed processes left. */
  async sweep(): Promise<void> {
    for (const name of (await ifPresent(readdir(this.folder))) ?? []) {
      if (!isAlive(name.split("_")[0])) await rm(join(this.folder, name), { recursive: true, force: true });
    }
  }
}

async function writeBody(file: FileHandle, body: Body): Promise<void> {
  if (body instanceof Uint8Array) return file.writeFile(body);
  for await (const chunk of body) {
    for (let written = 0; written < chunk.length; ) written += (await file.write(chunk, written)).bytesWritten;
  }
}
