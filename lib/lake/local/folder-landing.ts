import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { readdir, readFile, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { type ByteSource, blocksOf } from "../../bytes.ts";
import { FORMAT_VERSION } from "../documents.ts";
import { writeHashed } from "../hashed.ts";
import type { Landing, Upload } from "../landing.ts";
import { digest } from "../manifest.ts";
import { fileSource, ifPresent, ifPresentSync, type Staging, writeNewFile } from "./files.ts";
import { stagingOf } from "./folder-store.ts";

const LANDING = "landing";
const CONTENT = "content";
const DESCRIPTION = "upload.json";

/** The landing bucket as a folder per key and in it a folder per version, which one rename brings into being. */
export class FolderLanding implements Landing {
  private readonly staging: Staging;

  constructor(private readonly lakeFolder: string) {
    this.staging = stagingOf(lakeFolder);
  }

  async put(key: string, body: AsyncIterable<Uint8Array>, metadata: Record<string, string>): Promise<Upload> {
    const staged = this.staging.newPath();
    try {
      mkdirSync(staged);
      const { size, sha256 } = await writeHashed(body, (chunks) => writeNewFile(join(staged, CONTENT), chunks));
      const upload = { key, version: await this.nextVersion(key), size, etag: sha256, metadata };
      writeFileSync(join(staged, DESCRIPTION), JSON.stringify({ formatVersion: FORMAT_VERSION, upload }));
      mkdirSync(this.folderOf(key), { recursive: true });
      renameSync(staged, join(this.folderOf(key), upload.version));
      return upload;
    } finally {
      rmSync(staged, { recursive: true, force: true });
    }
  }

  async head(key: string, version: string): Promise<Upload | undefined> {
    const folder = join(this.folderOf(key), version);
    const [upload, content] = await Promise.all([describedIn(folder), ifPresent(stat(join(folder, CONTENT)))]);
    return upload?.size === content?.size ? upload : undefined;
  }

  async keys(): Promise<string[]> {
    const keys = new Set<string>();
    const root = join(this.lakeFolder, LANDING);
    for (const path of (await ifPresent(readdir(root, { recursive: true }))) ?? []) {
      const upload = basename(path) === DESCRIPTION ? await describedIn(join(root, dirname(path))) : undefined;
      if (upload) keys.add(upload.key);
    }
    return [...keys].sort();
  }

  open({ key, version, size }: Upload): ByteSource {
    return fileSource(join(this.folderOf(key), version, CONTENT), size);
  }

  async hasChanged(upload: Upload): Promise<boolean> {
    const hash = createHash("sha256");
    for await (const block of blocksOf(this.open(upload))) hash.update(block);
    return hash.digest("hex") !== upload.etag;
  }

  async versions(key: string): Promise<string[]> {
    const names = ifPresentSync(() => readdirSync(this.folderOf(key))) ?? [];
    return names
      .filter((name) => /^\d/.test(name))
      .sort()
      .reverse();
  }

  delete(key: string, version: string): Promise<void> {
    return rm(join(this.folderOf(key), version), { recursive: true, force: true });
  }

  /** Versions sort by time, even if the clock is set back. */
  private async nextVersion(key: string): Promise<string> {
    const [newest = "0"] = await this.versions(key);
    const time = Math.max(Date.now(), Number.parseInt(newest, 10) + 1);
    return `${String(time).padStart(14, "0")}-${randomBytes(4).toString("hex")}`;
  }

  /** A key is any text, so only its hash is trusted as a path. The rest is a hint for people who browse the lake. */
  private folderOf(key: string): string {
    return join(this.lakeFolder, LANDING, `${key.replace(/[^A-Za-z0-9]+/g, "_").slice(-40)}-${digest(key)}`);
  }
}

async function describedIn(folder: string): Promise<Upload | undefined> {
  const text = await ifPresent(readFile(join(folder, DESCRIPTION), "utf8"));
  try {
    return JSON.parse(text ?? "").upload;
  } catch {
    return undefined;
  }
}
