import type { Chunks } from "../bytes.ts";
import { isLineEnd, QUOTE, SPACE } from "./dialect.ts";

const BACKSLASH = 0x5c;
const SEPARATORS = [...Buffer.from(",;\t|")];

/**
 * Whether a file writes a quote inside a cell as `\"`, as Spark does. In other files that is a backslash before a
 * closing or a doubled quote, so it reads the text both ways, and counts the cells that each way breaks.
 */
export function escapesQuotesByBackslash(head: Buffer): boolean {
  return head.includes('\\"') && brokenCells(head, QUOTE) > 2 * brokenCells(head, BACKSLASH);
}

function brokenCells(text: Buffer, escaper: number): number {
  let broken = 0;
  for (let opening = text.indexOf(QUOTE); opening !== -1; ) {
    let closing = opening;
    if (opensCell(text, opening)) {
      closing = closingQuote(text, opening, escaper);
      if (closing === -1) return broken + 1;
      if (closing + 1 < text.length && !isBoundary(text[closing + 1])) broken++;
    }
    opening = text.indexOf(QUOTE, closing + 1);
  }
  return broken;
}

function opensCell(text: Buffer, quote: number): boolean {
  return quote === 0 || isBoundary(text[quote - 1]) || (text[quote - 1] === SPACE && isBoundary(text[quote - 2]));
}

function closingQuote(text: Buffer, opening: number, escaper: number): number {
  let quote = text.indexOf(QUOTE, opening + 1);
  while (quote !== -1) {
    if (escaper === QUOTE ? text[quote + 1] !== QUOTE : backslashesBefore(text, quote) % 2 === 0) break;
    quote = text.indexOf(QUOTE, quote + (escaper === QUOTE ? 2 : 1));
  }
  return quote;
}

function backslashesBefore(text: Buffer, position: number): number {
  let count = 0;
  while (text[position - count - 1] === BACKSLASH) count++;
  return count;
}

function isBoundary(byte: number): boolean {
  return isLineEnd(byte) || SEPARATORS.includes(byte);
}

/** Rewrites such a file as CSV is usually written. Inside quotes, `\"` becomes `""` and `\\` one backslash. */
export async function* doubleEscapedQuotes(text: Chunks): AsyncGenerator<Uint8Array> {
  let state: "start" | "bare" | "quoted" | "escaped" = "start";
  for await (const chunk of text) {
    const rewritten = Buffer.allocUnsafe(chunk.length + 1);
    let length = 0;
    for (let position = 0; position < chunk.length; position++) {
      const byte = chunk[position];
      if (state === "escaped") {
        if (byte !== BACKSLASH) rewritten[length++] = byte === QUOTE ? QUOTE : BACKSLASH;
        state = "quoted";
      } else if (state === "quoted") {
        if (byte === BACKSLASH) {
          state = "escaped";
          continue;
        }
        // As at a cell's start, a quote that follows opens the quoting again, so a doubled one passes through.
        if (byte === QUOTE) state = "start";
      } else if (state === "start" && byte === QUOTE) state = "quoted";
      else if (byte !== SPACE) state = isBoundary(byte) ? "start" : "bare";
      rewritten[length++] = byte;
    }
    yield rewritten.subarray(0, length);
  }
}
