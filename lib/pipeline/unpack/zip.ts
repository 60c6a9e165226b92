import { isUtf8 } from "node:buffer";
import { crc32, createInflateRaw } from "node:zlib";
import { type Entry, fromRandomAccessReaderPromise, getFileNameLowLevel, type ZipFile } from "yauzl";
import type { ByteSource, Chunks } from "../../bytes.ts";
import { refuse } from "../../csv/formats.ts";
import { InputError } from "../../errors.ts";
import { isClutter } from "../../formats/extensions.ts";
import { NAME_LENGTH, shorten } from "../../text/shorten.ts";
import { damaged, inflateThrough } from "./decode.ts";
import type { Member } from "./members.ts";
import { WindowReader } from "./window-reader.ts";

export interface ZipMember extends Member {
  /** Its name as the archive has it, where that is not Unicode. */
  rawName?: Buffer;
}

const MAX_ENTRIES = 100_000;
const UTF8_NAME = 0x800;
const UNICODE_PATH_FIELD = 0x7075;
const STORED = 0;
const DEFLATED = 8;
const METHOD_NAMES: Record<number, string> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "xz" };

/** Documents that are zip archives themselves, by an entry that only they have. */
const DOCUMENTS: [RegExp, string][] = [
  [/^xl\/workbook\.bin$/, "a binary Excel workbook (.xlsb)"],
  [/^word\/document\.xml$/, "a Word document (.docx)"],
  [/^META-INF\/manifest\.xml$/, "an OpenDocument workbook (.ods) or text"],
  [/^Index\/Document\.iwa$/, "a Numbers workbook"],
];

/** The files in a zip archive, in its own order. Only its directory is read. */
export async function listZip(file: ByteSource): Promise<ZipMember[]> {
  const reader = new WindowReader(file);
  const zip = await reader.guard(() =>
    fromRandomAccessReaderPromise(reader, file.size, { autoClose: false, decodeStrings: false }),
  );
  if (zip.entryCount > MAX_ENTRIES)
    throw new InputError(`the archive has more than the limit of ${MAX_ENTRIES} entries.`);
  const entries = await reader.guard(() => readDirectory(zip));
  for (const [pattern, document] of DOCUMENTS) {
    if ([...entries.keys()].some((name) => pattern.test(name))) throw new InputError(refuse(document).refusal);
  }
  return [...entries].map(([name, entry]) => ({
    name,
    ...(!hasUnicodeName(entry) && { rawName: entry.fileNameRaw }),
    size: entry.uncompressedSize,
    packedSize: entry.compressedSize,
    async *open(): AsyncGenerator<Uint8Array> {
      const { fileDataStart } = await reader.guard(() => zip.readLocalFileHeaderPromise(entry, { minimal: true }));
      yield* inflate(entry, reader.blocks(fileDataStart, fileDataStart + entry.compressedSize));
    },
  }));
}

function hasUnicodeName({ fileNameRaw, extraFields }: Entry): boolean {
  return isUtf8(fileNameRaw) || extraFields.some(({ id }) => id === UNICODE_PATH_FIELD);
}

async function readDirectory(zip: ZipFile): Promise<Map<string, Entry>> {
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) {
    // Many tools write UTF-8 names without setting the flag that says so.
    const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? UTF8_NAME : 0);
    const name = getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false).replace(/^(?:\.?\/)+/, "");
    if (name === "" || name.endsWith("/") || isClutter(name)) continue;
    if (entries.has(name))
      throw new InputError(`the archive has two files called ${shorten(name, NAME_LENGTH)}. Unpack it and rename one.`);
    entries.set(name, entry);
  }
  return entries;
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
  for await (const chunk of method === STORED
    ? packed
    : inflateThrough(packed, createInflateRaw, "zip", entry.uncompressedSize)) {
    size += chunk.length;
    if (size > entry.uncompressedSize) throw damaged("zip", "it holds more than its directory says");
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw damaged("zip", "wrong checksum");
}
