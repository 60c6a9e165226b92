import { asBuffer, type ByteSource, blocksOf, type Chunks, firstBytes, sourceOf } from "../../bytes.ts";
import { type Format, formatOf, NESTED_ARCHIVE, SIGNATURE_BYTES } from "../../csv/formats.ts";
import { InputError } from "../../errors.ts";
import { listed } from "../../figures.ts";
import type { Converted } from "../../formats/converted.ts";
import { typeOfName } from "../../formats/extensions.ts";
import { convertLyrics } from "../../formats/lyrics/index.ts";
import type { RunOptions } from "../options.ts";
import { convertText, rateNames } from "./convert.ts";
import { checkUnpackedSize, unwrap } from "./decode.ts";
import { isTextTable, type Member, sortMembers, textOf } from "./members.ts";

/** One table in an upload. */
export interface Content {
  /** Its name in the archive or the workbook, if it is a part of one. */
  member?: string;
  /** Finds how it is written. `isPlain` says that the upload's own bytes are the text. */
  convert(): Promise<Converted & { isPlain?: boolean }>;
}

interface Request {
  /** The upload's. */
  name: string;
  options: RunOptions;
  /** Takes what concerns the upload as a whole. */
  warnings: string[];
}

/** Each needs a range of its own, and the ranges of one job are limited. */
const MAX_TABLES = 200;
/** A workbook is read out of order, so one that is itself packed is held in memory. */
const MAX_PACKED_WORKBOOK_BYTES = 256e6;
const WORKBOOK_PART = "xl/workbook.xml";
/** The source that an archive's songs make, where it has tables too. */
const LYRICS_MEMBER = "lyrics";

/**
 * Looks into an upload, one table at a time, since a workbook's sheets hold on to its texts. Its first bytes tell its
 * format, since a download's name may not.
 */
export async function* contentsOf(file: ByteSource, request: Request): AsyncGenerator<Content> {
  if (file.size === 0) throw new InputError("the file is empty.");
  const format = formatOf(asBuffer(await file.read(0, SIGNATURE_BYTES)));
  if (typeof format === "object") throw new InputError(format.refusal);
  const whole = { name: request.name, size: file.size, packedSize: file.size, open: () => blocksOf(file) };
  let tables = 0;
  for await (const content of format === "zip"
    ? archiveContents(file, request)
    : uploadContents(whole, format, request)) {
    if (++tables > MAX_TABLES) throw tooManyTables();
    yield content;
  }
}

async function* uploadContents(file: Member, format: Format, request: Request): AsyncGenerator<Content> {
  const type = typeOfName(file.name);
  if (type !== "lyrics" && (type !== "text" || (await isTextTable(file, request.options)))) {
    return yield* fileContents(file, format, request);
  }
  yield lyricsOf([{ ...file, name: file.name.replace(/^.*[/\\]|\.gz$/g, "") }], request);
}

/** `outer` is the format of the upload that the file is, or is in. */
async function* fileContents(file: Member, outer: Format, request: Request): AsyncGenerator<Content> {
  const isBare = outer === "text" || outer === "json" || outer === "parquet";
  const inner = isBare ? undefined : await unwrap(file.open(), file.packedSize);
  if (inner?.format === "zip") {
    return yield* packedWorkbook(await firstBytes(inner.chunks, MAX_PACKED_WORKBOOK_BYTES + 1), request);
  }
  await inner?.chunks.close();
  const open = (): Chunks => textOf(file);
  yield {
    async convert() {
      if ((inner?.format ?? outer) === "parquet") return { open, warnings: [], isPlain: isBare };
      const table = await convertText(open, file.name, request.options);
      return { ...table, isPlain: isBare && table.isUnchanged };
    },
  };
}

async function* archiveContents(file: ByteSource, request: Request): AsyncGenerator<Content> {
  const members = await (await import("./zip.ts")).listZip(file);
  if (members.some(({ name }) => name === WORKBOOK_PART)) return yield* sheetsOf(members, file.size, request);
  const { tables, lyrics, others } = await sortMembers(members, "archive", request.options);
  const names = others.map(({ name }) => name).sort();
  if (tables.length + lyrics.length === 0) {
    throw new InputError(`the zip archive has no table and no lyrics. It holds ${listed(names) || "nothing"}.`);
  }
  if (tables.length > MAX_TABLES) throw tooManyTables();
  checkUnpackedSize(sizeOf([...tables, ...lyrics]), file.size);
  if (names.length > 0) request.warnings.push(`The archive's other files were not read: ${listed(names)}.`);
  for (const table of tables.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    try {
      for await (const { member, convert } of fileContents(table, "zip", request)) {
        yield { member: member === undefined ? table.name : `${table.name}/${member}`, convert };
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield { member: table.name, convert: () => Promise.reject(error) };
    }
  }
  if (lyrics.length > 0) yield { ...lyricsOf(lyrics, request), ...(tables.length > 0 && { member: LYRICS_MEMBER }) };
}

function lyricsOf(members: (Member & { rawName?: Buffer })[], { options }: Request): Content {
  const files = members.map((member) => ({ path: member.name, rawPath: member.rawName, open: () => textOf(member) }));
  return { convert: () => convertLyrics(files, options.encoding) };
}

async function* packedWorkbook(bytes: Buffer, request: Request): AsyncGenerator<Content> {
  if (bytes.length > MAX_PACKED_WORKBOOK_BYTES) {
    throw new InputError(`a packed workbook has a limit of ${MAX_PACKED_WORKBOOK_BYTES / 1e6} MB. Unpack it first.`);
  }
  const members = await (await import("./zip.ts")).listZip(sourceOf(bytes));
  if (!members.some(({ name }) => name === WORKBOOK_PART)) throw new InputError(NESTED_ARCHIVE);
  yield* sheetsOf(members, bytes.length, request);
}

async function* sheetsOf(members: Member[], packedSize: number, request: Request): AsyncGenerator<Content> {
  checkUnpackedSize(sizeOf(members), packedSize);
  const { convertWorkbook } = await import("../../formats/xlsx/index.ts");
  const parts = new Map(members.map((member) => [member.name.toLowerCase(), member]));
  const rate = rateNames(request.options);
  const { sheets, warnings } = await convertWorkbook(
    (path) => parts.get(path.toLowerCase())?.open(),
    (names) => rate(names) !== undefined,
  );
  request.warnings.push(...warnings);
  for (const sheet of sheets) yield { member: sheet.name.normalize("NFC"), convert: async () => sheet };
}

function sizeOf(members: Member[]): number {
  return members.reduce((sum, { size }) => sum + size, 0);
}

function tooManyTables(): InputError {
  return new InputError(
    `it has more than the limit of ${MAX_TABLES} tables. Unpack it and run the folder, or split it.`,
  );
}
