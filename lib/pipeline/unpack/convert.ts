import { type Chunks, chunksOf, firstBytes } from "../../bytes.ts";
import { doubleEscapedQuotes, escapesQuotesByBackslash } from "../../csv/backslash-quotes.ts";
import { formatOf, SIGNATURE_BYTES } from "../../csv/formats.ts";
import { matchHeader } from "../../datasets/header/match.ts";
import { InputError } from "../../errors.ts";
import type { Converted } from "../../formats/converted.ts";
import { findLegacyEncoding, toUtf8 } from "../../formats/encodings/index.ts";
import type { Rate } from "../../formats/json/choose.ts";
import { convertJson } from "../../formats/json/index.ts";
import { firstOfJsonLines } from "../../formats/json/sniff.ts";
import { jsonLines } from "../../formats/json-lines/index.ts";
import { LEGACY_TEXT_WARNING } from "../../formats/records.ts";
import type { RunOptions } from "../options.ts";

/** A table as the formats that are cut into ranges can read it. */
export interface Table extends Converted {
  /** The text that was given needed no change. */
  isUnchanged?: boolean;
  /** It is a JSON document without music data, such as a dataset's description or an account's settings. */
  isStray?: boolean;
}

/** How much of a text decides how its quotes are written. It also holds the longest first line of JSON Lines. */
const SEARCHED_BYTES = 32 * 1024 * 1024;
/** Where a document has several lists, lyrics go before other records, and those before their artists. */
const PRIORITIES: Record<string, number> = { songs: 3, artists: 1 };
const USUAL_PRIORITY = 2;

/** `source` is the file's name, which may have a chart's date. */
export function rateNames({ map = {} }: RunOptions, source?: string): Rate {
  return (names) => {
    const match = matchHeader(names, map, { source });
    return match && { priority: PRIORITIES[match.kind] ?? USUAL_PRIORITY, columns: match.positions.size };
  };
}

/** Makes UTF-8 of a legacy encoding, JSON Lines of a JSON document, and usual CSV of Spark's. */
export async function convertText(given: () => Chunks, source: string, options: RunOptions): Promise<Table> {
  const legacy = await findLegacyEncoding(given(), options);
  const isLegacy = typeof legacy === "object";
  const open = isLegacy ? (): Chunks => toUtf8(given(), legacy) : given;
  const warnings =
    isLegacy && !options.encoding
      ? [
          `The text is not UTF-8. By its letters it is ${legacy.encoding}, and was read so. If that is wrong, give --encoding.`,
        ]
      : [];
  const head = await firstBytes(open(), SEARCHED_BYTES);
  if (formatOf(head.subarray(0, SIGNATURE_BYTES)) === "json") {
    const line = firstOfJsonLines(head);
    if (line && !(await isPage(line, options))) return { open, warnings, isUnchanged: !isLegacy };
    const document = await convertJson(open, rateNames(options, source));
    document.warnings.unshift(...warnings, ...(legacy === "mended" ? [LEGACY_TEXT_WARNING] : []));
    return { ...document, isStray: !document.suitsAKind };
  }
  if (jsonLines.sniff(head.subarray(0, SIGNATURE_BYTES)) || !escapesQuotesByBackslash(head))
    return { open, warnings, isUnchanged: !isLegacy };
  warnings.push('The file writes a quote inside a cell as \\", as Spark does, and was read so.');
  return { open: () => doubleEscapedQuotes(open()), warnings };
}

/** A script that pages through an API may save an answer on each line. The records are then inside the lines. */
async function isPage(line: Buffer, options: RunOptions): Promise<boolean> {
  try {
    const { suitsAKind, isNested } = await convertJson(() => chunksOf(line), rateNames(options));
    return suitsAKind && isNested === true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
