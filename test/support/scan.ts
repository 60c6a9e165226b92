import { Arena } from "../../lib/arena.ts";
import { type ByteSource, sourceOf } from "../../lib/bytes.ts";
import { feedFromRange, scanBlocks } from "../../lib/csv/blocks.ts";
import { cellTexts } from "../../lib/csv/cells.ts";
import type { Dialect } from "../../lib/csv/dialect.ts";

export const COMMAS: Dialect = { separator: 0x2c, padded: false };

export function textOf(content: string | Uint8Array) {
  return sourceOf(Buffer.from(content));
}

export async function scan(
  text: ByteSource,
  { dialect = COMMAS, start = 0, end = text.size, blockBytes = 1 << 20 } = {},
) {
  const records: string[][] = [];
  for await (const scanner of scanBlocks(feedFromRange(text, start, end, blockBytes, new Arena()), dialect)) {
    while (scanner.next()) records.push(cellTexts(scanner));
  }
  return records;
}

/** The scanner's rules, written for reading. */
export function referenceScan(text: string, { separator, padded }: Dialect) {
  const bare = `[^${String.fromCharCode(separator)}\\r\\n]*`;
  const cell = new RegExp(`${padded ? " *" : ""}(?:"((?:[^"]|"")*)"(?!")(${bare})|("[^]*)|(${bare}))`, "y");
  const records: string[][] = [];
  for (let at = 0; at < text.length; at++) {
    if ("\r\n".includes(text[at])) continue;
    const cells = [];
    do {
      cell.lastIndex = at;
      const [, quoted, after, unclosed, plain] = cell.exec(text) ?? [];
      cells.push((plain ?? unclosed ?? unquote(quoted, after)).replace(/\r\r\n|\r\n?/g, "\n"));
      at = cell.lastIndex + 1;
    } while (text.charCodeAt(at - 1) === separator);
    records.push(cells);
    at--;
  }
  return records;
}

function unquote(quoted: string, after: string) {
  if (/^ *$/.test(after)) return quoted.replaceAll('""', '"');
  return /" *$/.test(after) ? `${quoted}"${after.replace(/" *$/, "")}` : `"${quoted}"${after}`;
}
