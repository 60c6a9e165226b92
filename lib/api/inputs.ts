import { createReadStream, type Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { Readable } from "node:stream";
import { isRemote, openDownload } from "../acquire/index.ts";
import { hasCode, InputError, messageOf, UsageError } from "../errors.ts";
import { listed } from "../figures.ts";
import { isClutter, KNOWN_EXTENSIONS } from "../formats/extensions.ts";
import type { RunOptions } from "../pipeline/options.ts";
import type { Member } from "../pipeline/unpack/members.ts";
import { quoted } from "../text/shorten.ts";
import { isRecord, mismatch } from "./arguments.ts";
import type { Call } from "./calls.ts";
import type { RunInput } from "./types.ts";

/** Something to land. */
export interface Incoming {
  name: string;
  size?: number;
  body: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

/** An input that is yet to be opened. A download has no name or size until then. */
export interface Input {
  name?: string;
  size?: number;
  open(): Promise<Incoming>;
}

interface LocalFile extends Member {
  path: string;
}

/** A file, or a folder's lyrics, and the name of its source. */
interface Found {
  path: string;
  name: string;
  size?: number;
  open(): Incoming["body"];
}

const CHUNK_BYTES = 2 * 1024 * 1024;
/** For a small file, and for a pipe, whose size is 0. */
const LEAST_CHUNK_BYTES = 64 * 1024;

/** Checks every local input first, so that a mistake in one lands nothing. Each is opened when its turn comes. */
export async function findInputs(
  call: Call,
  given: readonly RunInput[],
  as: string | undefined,
  options: RunOptions,
): Promise<Input[]> {
  // The message does not show the value, which may be a URL with a secret in it.
  if (!Array.isArray(given) || given.length === 0 || !Array.from(given).every(isRunInput)) {
    throw new UsageError("Give an array of one or more inputs: paths, URLs, or objects with a name and a content.");
  }
  if (as !== undefined && given.length > 1)
    throw new UsageError("--as names one file or folder. Run the others by themselves.");
  const claim = nameRegister();
  const inputs: Input[] = [];
  for (const input of given as readonly RunInput[]) {
    if (typeof input !== "string") {
      const name = claim(as ?? input.name, "some content");
      const content = typeof input.content === "string" ? Buffer.from(input.content) : input.content;
      const incoming =
        content instanceof Uint8Array
          ? { name, size: content.length, body: [content] }
          : { name, body: bytesOnly(name, content) };
      inputs.push({ name, size: incoming.size, open: async () => incoming });
    } else if (isRemote(input)) {
      inputs.push({
        async open(): Promise<Incoming> {
          const download = await openDownload(input, process.env, call.warn, call.signal);
          return { ...download, name: claim(as ?? download.name, "a download") };
        },
      });
    } else {
      for (const { path, size, open, name: ownName } of await filesAt(call, input, as, options)) {
        const name = claim(ownName, path);
        inputs.push({ name, size, open: async () => ({ name, size, body: open() }) });
      }
    }
  }
  return inputs;
}

function isRunInput(input: unknown): boolean {
  if (!isRecord(input)) return typeof input === "string";
  const { name, content } = input;
  const isContent =
    typeof content === "string" || content instanceof Uint8Array || Symbol.asyncIterator in Object(content);
  return typeof name === "string" && isContent;
}

async function* bytesOnly(name: string, chunks: AsyncIterable<unknown>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    if (!(chunk instanceof Uint8Array)) throw mismatch(`Each chunk of ${name}`, chunk, "a Uint8Array");
    yield chunk;
  }
}

/** Hands out source names, each once. */
function nameRegister(): (name: string, origin: string) => string {
  const origins = new Map<string, string>();
  return (given, origin) => {
    const name = sourceName(given);
    const earlier = origins.get(name);
    if (earlier !== undefined) {
      throw new UsageError(
        `${earlier} and ${origin} would both be the source "${name}", and one would replace the other.\n` +
          "Run one of them by itself, with --as NAME.",
      );
    }
    origins.set(name, origin);
    return name;
  };
}

/** macOS spells the accents of file names differently from other systems, and S3 keys have a limit. */
function sourceName(given: string): string {
  const name = given.normalize("NFC");
  if (name.trim() === "" || name.endsWith("/") || Buffer.byteLength(name) > 1024) {
    throw new UsageError(`${quoted(name)} cannot name a source: give 1 to 1,024 bytes that do not end in "/".`);
  }
  return name;
}

async function filesAt(call: Call, path: string, as: string | undefined, options: RunOptions): Promise<Found[]> {
  const info = await statOf(path);
  if (!info.isDirectory()) return [localFile(path, as ?? basename(path), info)];
  const lakeFolder = call.laptop?.folder;
  const skipped = new Set(lakeFolder ? [await realpath(lakeFolder).catch(() => lakeFolder)] : []);
  const { sortMembers } = await import("../pipeline/unpack/members.ts");
  const { tables, lyrics, others } = await sortMembers(await filesUnder(call, path, "", skipped), "folder", options);
  if (others.length > 0) {
    const [paths, it] = [listed(others.map((file) => file.path)), others.length > 1 ? "one" : "it"];
    call.warn(`${paths}: passed over, as neither a table of music data nor lyrics. To load ${it}, name it by itself.`);
  }
  if (tables.length + lyrics.length === 0) {
    throw new InputError(`${path}: this folder has no table and no lyrics (${KNOWN_EXTENSIONS.join(", ")}).`);
  }
  const prefix = as?.replace(/\/*$/, "/") ?? "";
  const found: Found[] = tables.map((file) => ({ ...file, name: prefix + file.name }));
  const name = prefix.slice(0, -1) || basename(resolve(path));
  return lyrics.length > 0 ? [...found, { path, name, open: () => packed(lyrics) }] : found;
}

/** `visited` keeps out the lake itself, and links that lead in a circle. */
async function filesUnder(call: Call, folder: string, prefix: string, visited: Set<string>): Promise<LocalFile[]> {
  call.signal.throwIfAborted();
  const real = await realpath(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  const files: LocalFile[][] = [];
  for (const entry of (await readdir(folder)).filter((name) => !isClutter(name)).sort()) {
    const path = join(folder, entry);
    const info = await statOf(path);
    const name = prefix + entry;
    files.push(info.isDirectory() ? await filesUnder(call, path, `${name}/`, visited) : [localFile(path, name, info)]);
  }
  return files.flat();
}

function localFile(path: string, name: string, { size }: Stats): LocalFile {
  return { path, name, size, packedSize: size, open: () => contentOf(path, size) };
}

/** A folder's lyrics land as one zip archive, so that one job reads them and one upload replaces them. */
async function* packed(files: LocalFile[]): AsyncGenerator<Uint8Array> {
  // The bundle gives a CommonJS package only a default export.
  const { ZipFile } = (await import("yazl")).default;
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error): unknown => output.destroy(error);
  zip.on("error", fail);
  for (const { name, open } of files) {
    // Unpack takes the one top folder for the collection's own, and those below it for artists.
    zip.addReadStreamLazy(`lyrics/${name}`, { compress: false, mtime: new Date(0) }, (give) =>
      give(null, Readable.from(open()).on("error", fail)),
    );
  }
  zip.end();
  yield* output;
}

export async function statOf(path: string): Promise<Stats> {
  try {
    return await stat(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function* contentOf(path: string, size: number): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path, { highWaterMark: Math.min(CHUNK_BYTES, Math.max(size, LEAST_CHUNK_BYTES)) });
  } catch (error) {
    throw hasCode(error, "EACCES", "ENOENT", "EIO") ? unreadable(path, error) : error;
  }
}

function unreadable(path: string, cause: unknown): InputError {
  const reason = hasCode(cause, "ENOENT", "ENOTDIR")
    ? "there is no such file or folder"
    : `it cannot be read (${messageOf(cause)})`;
  return new InputError(`${path}: ${reason}.`, { cause });
}
