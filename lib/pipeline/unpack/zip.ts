import { isUtf8 } from "node:buffer";
import { crc32, createInflateRaw } from "node:zlib";
import { type Entry, fromRandomAccessReaderPromise, getFileNameLowLevel, type ZipFile } from "yauzl";
import { type ByteSource, blocksOf, type Chunks } from "../../bytes.ts";
import { refuse } from "../../csv/formats.ts";
import { InputError } from "../../errors.ts";
import { checkUnpackedSize, damaged, inflateThrough } from "./decode.ts";
import { WindowReader } from "./window-reader.ts";

export interface ZipMember {
  name: string;
  packedSize: number;
  open(): Chunks;
}

const MAX_ENTRIES = 100_000;
/** Each needs a range of its own, and the ranges of one job are limited. */
const MAX_TABLES = 200;
const LISTED_NAMES = 5;
const UTF8_NAME = 0x800;
const STORED = 0;
const DEFLATED = 8;
const METHOD_NAMES: Record<number, string> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "xz" };

/** Folders, hidden files, and what macOS and Excel leave beside a file. */
const CLUTTER = /\/$|(?:^|\/)(?:__MACOSX\/|\.[^/]*$|~\$)/;
const TABLE = /\.(?:csv|tsv|tab)(?:\.gz)?$/i;
const PLAIN_TEXT = /(?:^|\/)(?!readme|licen[cs]e)[^/]*\.txt$/i;
/** Documents that are zip archives themselves, by an entry that only they have. */
const DOCUMENTS: [RegExp, string][] = [
  [/^xl\/workbook\./, "an Excel workbook (.xlsx)"],
  [/^word\/document\.xml$/, "a Word document (.docx)"],
  [/^META-INF\/manifest\.xml$/, "an OpenDocument workbook (.ods) or text"],
  [/^Index\/Document\.iwa$/, "a Numbers workbook"],
];

/** The tables in a zip archive, by name, and a warning that lists its other files. Only its directory is read. */
export async function listZip(file: ByteSource): Promise<{ members: ZipMember[]; warnings: string[] }> {
  const reader = new WindowReader(file);
  const zip = await reader.guard(() =>
    fromRandomAccessReaderPromise(reader, file.size, { autoClose: false, decodeStrings: false }),
  );
  if (zip.entryCount > MAX_ENTRIES)
    throw new InputError(`the archive has more than the limit of ${MAX_ENTRIES} entries.`);
  const entries = await reader.guard(() => readDirectory(zip));
  const names = [...entries.keys()].sort();
  const tables = chooseTables(names);
  const chosen = [...entries].filter(([name]) => tables.includes(name)).sort(([a], [b]) => (a < b ? -1 : 1));
  checkUnpackedSize(
    chosen.reduce((sum, [, entry]) => sum + entry.uncompressedSize, 0),
    file.size,
  );
  const members = chosen.map(([name, entry]) => ({
    name,
    packedSize: entry.compressedSize,
    async *open(): AsyncGenerator<Uint8Array> {
      const { fileDataStart } = await reader.guard(() => zip.readLocalFileHeaderPromise(entry, { minimal: true }));
      yield* inflate(entry, blocksOf(file, { start: fileDataStart, end: fileDataStart + entry.compressedSize }));
    },
  }));
  const others = names.filter((name) => !tables.includes(name));
  return {
    members,
    warnings: others.length > 0 ? [`The archive's other files were not read: ${listed(others)}.`] : [],
  };
}

async function readDirectory(zip: ZipFile): Promise<Map<string, Entry>> {
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) {
    // Many tools write UTF-8 names without setting the flag that says so.
    const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? UTF8_NAME : 0);
    const name = getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false).replace(/^(?:\.?\/)+/, "");
    if (name === "" || CLUTTER.test(name)) continue;
    if (entries.has(name)) throw new InputError(`the archive has two files called ${name}. Unpack it and rename one.`);
    entries.set(name, entry);
  }
  return entries;
}

function chooseTables(names: string[]): string[] {
  for (const [pattern, document] of DOCUMENTS) {
    if (names.some((name) => pattern.test(name))) throw new InputError(refuse(document).refusal);
  }
  // Beside real tables, a text file is a note about them.
  const pattern = names.some((name) => TABLE.test(name)) ? TABLE : PLAIN_TEXT;
  const tables = names.filter((name) => pattern.test(name));
  if (tables.length === 0) {
    throw new InputError(`the zip archive has no CSV file. It holds ${names.length > 0 ? listed(names) : "nothing"}.`);
  }
  if (tables.length > MAX_TABLES) {
    throw new InputError(`the archive has more than the limit of ${MAX_TABLES} tables. Unpack it and run the folder.`);
  }
  return tables;
}

function listed(names: string[]): string {
  const more = names.length - LISTED_NAMES;
  return names.slice(0, LISTED_NAMES).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** yauzl would inflate in small chunks and check no checksum. */
async function* inflate(entry: Entry, packed: Chunks): AsyncGenerator<Uint8Array> {
  const method = entry.compressionMethod;
  if (entry.isEncrypted()) throw new InputError("it is encrypted. Unpack it with its password first.");
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(
      `it is packed with ${METHOD_NAMES[method] ?? `method ${method}`}, not Deflate. Unpack it first.`,
    );
  }
  let size = 0;
  let checksum = 0;
  for await (const chunk of method === STORED ? packed : inflateThrough(packed, createInflateRaw, "zip")) {
    size += chunk.length;
    if (size > entry.uncompressedSize) throw damaged("zip", "it holds more than its directory says");
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw damaged("zip", "wrong checksum");
}
