import { createReadStream, type Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { isRemote, openDownload } from "../acquire/index.ts";
import { hasCode, InputError, messageOf, UsageError } from "../errors.ts";
import { isRecord, mismatch } from "./arguments.ts";
import type { Call } from "./calls.ts";
import type { RunInput } from "./types.ts";

/** Something to land. */
export interface Incoming {
  name: string;
  size?: number;
  body: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

interface LocalFile {
  path: string;
  name: string;
  size: number;
}

const DATA_FILE = /\.(csv|tsv|tab|psv|txt|gz|zip)$/i;
const NOT_DATA = /^(readme|licen[cs]e|notice)\b.*(?<!\.[ct]sv)$/i;
const HIDDEN = /^(\.|__MACOSX$|~\$)/;
const CHUNK_BYTES = 2 * 1024 * 1024;

/** Checks every local input first, so that a mistake in one lands nothing. Each is opened when its turn comes. */
export async function findInputs(
  call: Call,
  given: readonly RunInput[],
  as: string | undefined,
): Promise<(() => Promise<Incoming>)[]> {
  // The message does not show the value, which may be a URL with a secret in it.
  if (!Array.isArray(given) || given.length === 0 || !Array.from(given).every(isRunInput)) {
    throw new UsageError("Give an array of one or more inputs: paths, URLs, or objects with a name and a content.");
  }
  if (as !== undefined && given.length > 1)
    throw new UsageError("--as names one file or folder. Run the others by themselves.");
  const claim = nameRegister();
  const inputs: (() => Promise<Incoming>)[] = [];
  for (const input of given as readonly RunInput[]) {
    if (typeof input !== "string") {
      const name = claim(as ?? input.name, "some content");
      const content = typeof input.content === "string" ? Buffer.from(input.content) : input.content;
      inputs.push(async () =>
        content instanceof Uint8Array
          ? { name, size: content.length, body: [content] }
          : { name, body: bytesOnly(name, content) },
      );
    } else if (isRemote(input)) {
      inputs.push(async () => {
        const download = await openDownload(input, process.env, call.warn, call.signal);
        return { ...download, name: claim(as ?? download.name, "a download") };
      });
    } else {
      for (const { path, size, name: ownName } of await filesAt(call, input, as)) {
        const name = claim(ownName, path);
        inputs.push(async () => ({ name, size, body: contentOf(path) }));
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
    throw new UsageError(`"${name}" cannot name a source: give 1 to 1,024 bytes that do not end in "/".`);
  }
  return name;
}

async function filesAt(call: Call, path: string, as: string | undefined): Promise<LocalFile[]> {
  const info = await statOf(path);
  if (!info.isDirectory()) return [{ path, name: as ?? basename(path), size: info.size }];
  const lakeFolder = call.laptop?.folder;
  const skipped = new Set(lakeFolder ? [await realpath(lakeFolder).catch(() => lakeFolder)] : []);
  const files = await filesUnder(call, path, as === undefined ? "" : as.replace(/\/*$/, "/"), skipped);
  if (files.length === 0) throw new InputError(`${path}: this folder has no .csv, .tsv, .txt, .gz or .zip file.`);
  return files;
}

/** `visited` keeps out the lake itself, and links that lead in a circle. */
async function filesUnder(call: Call, folder: string, prefix: string, visited: Set<string>): Promise<LocalFile[]> {
  call.signal.throwIfAborted();
  const real = await realpath(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  const files: LocalFile[] = [];
  for (const entry of (await readdir(folder)).filter((name) => !HIDDEN.test(name)).sort()) {
    const path = join(folder, entry);
    const info = await statOf(path);
    if (info.isDirectory()) files.push(...(await filesUnder(call, path, `${prefix}${entry}/`, visited)));
    else if (DATA_FILE.test(entry) && !NOT_DATA.test(entry))
      files.push({ path, name: prefix + entry, size: info.size });
    else call.warn(`${path}: passed over, since it does not look like a CSV file. To load it, name it by itself.`);
  }
  return files;
}

export async function statOf(path: string): Promise<Stats> {
  try {
    return await stat(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function* contentOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path, { highWaterMark: CHUNK_BYTES });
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
