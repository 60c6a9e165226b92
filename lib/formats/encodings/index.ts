import { isAscii, isUtf8 } from "node:buffer";
import { asBuffer, type Chunks } from "../../bytes.ts";
import { CR, LF, MAX_RECORD_BYTES } from "../../csv/dialect.ts";
import { isMostlyUtf8, repairToUtf8 } from "../../csv/windows-1252.ts";
import { InputError } from "../../errors.ts";
import type { Encoding } from "./names.ts";

/** How to make UTF-8 of a text that is not. */
export interface Legacy {
  encoding: Encoding;
  /** Files were joined, so even the short lines that are valid UTF-8 stay as they are. */
  isMixed: boolean;
}

export interface EncodingHints {
  /** The user's word, which holds for whatever is not UTF-8. */
  encoding?: Encoding;
  /** What the files beside it are in, for a text that is too short to tell. */
  likely?: ReadonlySet<Encoding>;
}

/** What a text's lines outside ASCII show. */
interface Evidence {
  utf8Lines: number;
  legacyLines: number;
  /** The distinct words of the legacy lines, as Latin-1, so that a name in every row counts once. */
  words: Set<string>;
  /** The same of lines that are mostly UTF-8, as a line of a double-byte encoding may be by chance. */
  doubtfulWords: Set<string>;
  damagedLines: number;
  /** Where the first legacy line starts. */
  offset?: number;
  isComplete: boolean;
}

/** Past this much of a text, the search goes on only while it has met next to nothing but ASCII. */
const SEARCHED_BYTES = 32 * 1024 * 1024;
const MOST_SEARCHED_BYTES = 2 * 1024 ** 3;
const ENOUGH_LINES = 200;
const ENOUGH_WORDS = 1000;
const FEW_WORDS = 5;
/** A short line of a double-byte encoding is valid UTF-8 now and then, by chance. */
const LEAST_MIXED_SHARE = 0.1;
/** A line with this many bytes that continue a UTF-8 character is not, even in a file that has few such lines. */
const SURELY_UTF8_BYTES = 6;
const SLICE_BYTES = 64 * 1024;
const LINE = /[^\r\n]+/g;
/** No byte below "0" is part of a double-byte character. The bound cuts text that has no spaces into words. */
const WORD = /[@-~\x80-\xff]{1,400}/g;
/** What other tools leave of characters that they could not read or have cut in two: U+FFFD, or its last byte. */
const DAMAGE = /\xef\xbf\xbd|\xfd{3}|\xe2\x80(?![\x80-\xff])/;
const NON_ASCII = /[\x80-\xff]/;

/**
 * The legacy encoding of a text. Windows-1252 that nobody named is "mended": the readers do that cell by cell.
 * It refuses a text whose encoding it cannot tell.
 */
export async function findLegacyEncoding(text: Chunks, hints: EncodingHints): Promise<Legacy | "utf-8" | "mended"> {
  if (hints.encoding === "utf-8") return "utf-8";
  const evidence = await gatherEvidence(text);
  const { utf8Lines, legacyLines, damagedLines, offset, isComplete } = evidence;
  const isMixed = utf8Lines > LEAST_MIXED_SHARE * (utf8Lines + legacyLines);
  if (hints.encoding) return legacyLines > 0 || !isComplete ? { encoding: hints.encoding, isMixed } : "utf-8";
  if (legacyLines === 0) return "utf-8";
  const words = utf8Lines > 0 ? evidence.words : new Set([...evidence.words, ...evidence.doubtfulWords]);
  // A few bad lines do not make a UTF-8 file another. The reader rejects the rows that it cannot mend.
  const isMainlyUtf8 = legacyLines < LEAST_MIXED_SHARE * utf8Lines;
  if (words.size < (isMainlyUtf8 ? FEW_WORDS : 1) || damagedLines * 2 > legacyLines) return "mended";
  const { guessEncoding } = await import("./guess.ts");
  const guess = guessEncoding([...words].map((word) => Buffer.from(word, "latin1")));
  if ("encoding" in guess) return guess.encoding === "windows-1252" ? "mended" : { encoding: guess.encoding, isMixed };
  const encoding = guess.possible.find((possible) => hints.likely?.has(possible));
  if (encoding) return { encoding, isMixed };
  if (isMainlyUtf8) return "mended";
  const named = guess.possible.slice(0, 3);
  throw new InputError(
    `the text is not UTF-8 (from the line at byte ${offset}), and its encoding cannot be told for sure` +
      `${named.length > 0 ? `: it may be ${named.join(" or ")}` : ""}.\n` +
      `Name it, as in --encoding ${named[0] ?? "windows-1251"}, or save the file as UTF-8.`,
  );
}

export async function* toUtf8(text: Chunks, { encoding, isMixed }: Legacy): AsyncGenerator<Uint8Array> {
  // Node's own decoder lacks half of CP949, and drops its bytes without an error.
  const { default: iconv } = await import("iconv-lite");
  let offset = 0;
  const decodeLine = (line: string, at: number): string => {
    if (!NON_ASCII.test(line)) return line;
    const bytes = Buffer.from(line, "latin1");
    const isValid = isUtf8(bytes);
    if (isValid && (isMixed || bytes.length - bytes.toString().length >= SURELY_UTF8_BYTES)) return bytes.toString();
    if (!isValid && isMixed && isMostlyUtf8(line)) return repairToUtf8(bytes).toString();
    const decoded = iconv.decode(bytes, encoding === "gbk" ? "gb18030" : encoding, { stripBOM: false });
    const invalid = decoded.indexOf("\ufffd");
    if (invalid === -1) return decoded;
    const before = JSON.stringify(decoded.slice(Math.max(0, invalid - 30), invalid));
    throw new InputError(
      `the text is not all ${encoding}: a byte after ${before}, in the line at byte ${offset + at}, is no ` +
        "character of it.\nName the right encoding with --encoding, or save the file as UTF-8.",
    );
  };
  for await (const lines of wholeLines(text)) {
    const isDone = isAscii(lines) || (isMixed && isUtf8(lines));
    yield isDone ? lines : Buffer.from(lines.toString("latin1").replace(LINE, decodeLine));
    offset += lines.length;
  }
}

async function gatherEvidence(text: Chunks): Promise<Evidence> {
  const evidence: Evidence = {
    utf8Lines: 0,
    legacyLines: 0,
    damagedLines: 0,
    words: new Set(),
    doubtfulWords: new Set(),
    isComplete: false,
  };
  let offset = 0;
  for await (const lines of wholeLines(text)) {
    const isOfNoInterest = isAscii(lines) || (evidence.utf8Lines >= ENOUGH_LINES && isUtf8(lines));
    if (!isOfNoInterest) addLines(evidence, lines, offset);
    offset += lines.length;
    const hasSeenEnough = offset >= SEARCHED_BYTES && evidence.utf8Lines + evidence.legacyLines >= ENOUGH_LINES;
    if (hasSeenEnough || offset >= MOST_SEARCHED_BYTES) return evidence;
  }
  return { ...evidence, isComplete: true };
}

function addLines(evidence: Evidence, lines: Buffer, offset: number): void {
  for (const { 0: line, index } of lines.toString("latin1").matchAll(LINE)) {
    if (!NON_ASCII.test(line)) continue;
    if (isUtf8(Buffer.from(line, "latin1"))) {
      evidence.utf8Lines++;
      continue;
    }
    evidence.legacyLines++;
    evidence.offset ??= offset + index;
    if (DAMAGE.test(line)) evidence.damagedLines++;
    else if (evidence.words.size < ENOUGH_WORDS)
      addWords(isMostlyUtf8(line) ? evidence.doubtfulWords : evidence.words, line);
  }
}

function addWords(words: Set<string>, line: string): void {
  for (const [word] of line.matchAll(WORD)) {
    if (words.size < ENOUGH_WORDS && !isUtf8(Buffer.from(word, "latin1"))) words.add(word);
  }
}

/** Slices that end on a line end, and so between two characters in any of these encodings. */
async function* wholeLines(text: Chunks): AsyncGenerator<Buffer> {
  const held: Buffer[] = [];
  for await (const chunk of text) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      const slice = asBuffer(chunk).subarray(start, start + SLICE_BYTES);
      const end = slice.lastIndexOf(LF) + 1 || slice.lastIndexOf(CR) + 1 || endInLongLine(slice, held.length);
      if (end > 0) yield Buffer.concat([...held.splice(0), slice.subarray(0, end)]);
      held.push(slice.subarray(end));
    }
  }
  yield Buffer.concat(held);
}

/** A JSON document may be one line. A comma is never part of another character either. */
function endInLongLine(slice: Buffer, slicesHeld: number): number {
  if (slicesHeld * SLICE_BYTES > MAX_RECORD_BYTES) return slice.length;
  return slicesHeld > 1 ? slice.lastIndexOf(",") + 1 : 0;
}
