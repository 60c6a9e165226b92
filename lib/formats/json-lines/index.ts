import { isUtf8 } from "node:buffer";
import pLimit from "p-limit";
import { allocate } from "../../arena.ts";
import { asBuffer, type ByteSource } from "../../bytes.ts";
import { excerpt } from "../../csv/cells.ts";
import { CR, isLineEnd, LF, MAX_RECORD_BYTES } from "../../csv/dialect.ts";
import { isAnotherScript, repairToUtf8 } from "../../csv/windows-1252.ts";
import { InputError } from "../../errors.ts";
import type { Input } from "../input.ts";
import { sampleNamed, unusedColumnsWarning } from "../nested.ts";
import {
  BATCH_ROWS,
  Fault,
  HEAD_BYTES,
  LEGACY_TEXT_WARNING,
  RAW_BYTES,
  type ReadRequest,
  type RecordFormat,
  Reject,
  rangesFor,
  type Shape,
  type Take,
  UNKNOWN_ENCODING,
  UNKNOWN_ENCODING_WARNING,
} from "../records.ts";
import { LineParser } from "./parser.ts";
import { SLACK_BYTES } from "./tokens.ts";

/** The header is the keys in this much of the file. Plan reads it alone, while the workers wait. */
const KEYS_BYTES = 16 * 1024 * 1024;
/** How far the search goes on for a key that the file needs, or that --map names. */
const NEEDED_KEYS_BYTES = 64 * KEYS_BYTES;
const SLICE_BYTES = 16 * 1024;
const READS_AT_ONCE = 16;
const STARTS_WITH_OBJECT = /^(?:\xef\xbb\xbf|[ \t\r\n])*\{[ \t]*(?:"(?:[^"\\\r\n]|\\.)*"[ \t]*:|\}[ \t]*(?:[\r\n]|$))/;
/** Comments, a Markdown fence, or the end of an object where a larger file was split within a line. */
const LINES_ABOVE = /^(?:\xef\xbb\xbf)?(?:(?:(?:#|\/\/|```)[^\r\n]*[\r\n]+)+|[^\r\n]*\}[ \t]*[\r\n])/;
const LINE_END = Buffer.of(LF);

export const jsonLines: RecordFormat = {
  sniff(head) {
    const text = head.toString("latin1");
    return STARTS_WITH_OBJECT.test(text) || STARTS_WITH_OBJECT.test(text.replace(LINES_ABOVE, ""));
  },

  async survey(input, { judge, columns }) {
    const request = { start: 0, blockBytes: HEAD_BYTES, warn: (): void => {} };
    let goal = KEYS_BYTES;
    const { header, rows, laterCells, firstReject } = await sampleNamed(
      (take) => readLines(input, { header: [] }, request, take),
      ({ offset, names }) => {
        if (offset >= goal && goal < NEEDED_KEYS_BYTES && judge.fit(names) === undefined) goal += KEYS_BYTES;
        return offset >= goal;
      },
    );
    if (rows.length === 0 && firstReject) {
      const { offset, fault } = firstReject;
      throw new InputError(`no line of it can be read as JSON Lines. The first is at byte ${offset}. ${fault.detail}`);
    }
    if (header.length === 0) throw new InputError("the file is empty: its records have no keys.");
    return { shape: { format: "jsonl", header }, start: 0, rows, laterCells, warnings: unusedColumnsWarning(columns) };
  },

  async cut(file, _, sizes) {
    const ranges = rangesFor(file.size, sizes);
    const cuts = Array.from({ length: ranges - 1 }, (_, index) => Math.floor((file.size * (index + 1)) / ranges));
    const starts = await pLimit(READS_AT_ONCE).map(cuts, (cut) => nextLineStart(file, cut));
    return { boundaries: [...new Set([0, ...starts, file.size])].sort((a, b) => a - b), unsettled: [] };
  },

  settle: async (_file, _shape, { boundaries }, range) => ({ start: boundaries[range], end: boundaries[range + 1] }),

  read: readLines,
};

/** A line that is too long gives the end of the text, which leaves the refusal to the range that it starts in. */
async function nextLineStart(file: ByteSource, cut: number): Promise<number> {
  const limit = Math.min(file.size, cut + MAX_RECORD_BYTES + 1);
  for (let start = cut, length = SLICE_BYTES; start < limit; start += length, length *= 2) {
    const end = asBuffer(await file.read(start, Math.min(limit, start + length))).findIndex(isLineEnd);
    if (end !== -1) return start + end + 1;
  }
  return file.size;
}

async function* readLines<T>(
  input: Input,
  { header }: Shape,
  request: ReadRequest,
  take: Take<T>,
): AsyncGenerator<(T | Reject)[]> {
  const { blockBytes, arena, warn } = request;
  const parser = new LineParser(header);
  const feed = input.feed(request, blockBytes, arena);
  let outcomes: (T | Reject)[] = [];

  /** Reads the line that starts here in the parser's text, and gives where it ends. */
  function readLine(text: Buffer, start: number, offset: number, isUnended = false): number {
    let fault = parser.parse(start, offset);
    const { end, isBlank } = parser;
    if (end - start > MAX_RECORD_BYTES) throw tooLong(offset);
    if (isBlank) return end;
    if (fault && isUnended && parser.endedEarly) {
      warn(`The file looks cut off: it ends inside the line at byte ${offset}, which was rejected.`);
      fault = new Fault("cut_off", "The file ends before the line's object is closed.");
    }
    const outcome = fault ?? take(parser);
    if (outcome instanceof Fault)
      outcomes.push(new Reject(offset, outcome, excerpt(text.subarray(start, end), RAW_BYTES)));
    else if (outcome !== undefined) outcomes.push(outcome);
    return end;
  }

  /** For a line that is not UTF-8 or has no line end, which the parser counts on. */
  function readCopy(line: Buffer, offset: number, isUnended: boolean): void {
    const isLegacy = !isUtf8(line);
    if (isLegacy && isAnotherScript(line)) {
      warn(UNKNOWN_ENCODING_WARNING);
      outcomes.push(new Reject(offset, UNKNOWN_ENCODING, excerpt(line, RAW_BYTES)));
      return;
    }
    if (isLegacy && !isUnended) warn(LEGACY_TEXT_WARNING);
    const text = Buffer.concat([isLegacy ? repairToUtf8(line) : line, LINE_END]);
    parser.load(text, allocate(text.length + SLACK_BYTES, arena));
    readLine(text, 0, offset, isUnended);
    // A file that is cut off may end inside a character.
    if (isLegacy && isUnended && !parser.endedEarly) warn(LEGACY_TEXT_WARNING);
  }

  for (let unread = 0, isLast = false; !isLast; ) {
    const { bytes, offset, last } = await feed(unread);
    const lines = bytes.subarray(0, endOfLastLine(bytes));
    const allUtf8 = isUtf8(lines);
    if (allUtf8) parser.load(lines, allocate(lines.length + SLACK_BYTES, arena));
    for (let start = 0; start < lines.length; start++) {
      if (isLineEnd(lines[start])) continue;
      if (allUtf8) start = readLine(lines, start, offset + start);
      else {
        const line = lines.subarray(start, start + lines.subarray(start).findIndex(isLineEnd));
        readCopy(line, offset + start, false);
        start += line.length;
      }
      if (outcomes.length >= BATCH_ROWS) yield outcomes.splice(0);
    }
    unread = bytes.length - lines.length;
    if (unread > MAX_RECORD_BYTES) throw tooLong(offset + lines.length);
    if (last && unread > 0) readCopy(bytes.subarray(lines.length), offset + lines.length, true);
    isLast = last;
    yield outcomes;
    outcomes = [];
  }
}

function endOfLastLine(bytes: Buffer): number {
  const afterFeed = bytes.lastIndexOf(LF) + 1;
  return afterFeed + bytes.subarray(afterFeed).lastIndexOf(CR) + 1;
}

function tooLong(offset: number): InputError {
  return new InputError(
    `the line at byte ${offset} is longer than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB for one record.`,
  );
}
