import { cellText, isBlankFrom } from "../../csv/cells.ts";
import type { Scanner } from "../../csv/scanner.ts";
import { LONGEST_MARK_BYTES, unmarkedName } from "./byte-order-mark.ts";

/** Room for quotes, spaces and a byte-order mark around a name. */
const SLACK_BYTES = 5 + LONGEST_MARK_BYTES;
const LONGEST_COMPARED = 1000;
const BACKTICK = 0x60;
const FENCE = /^`{3,}\s*\w*\s*$/;
const FIRST_NON_ASCII = 0x80;
const LOWER_CASE_BIT = 0x20;
const FIRST_DIGIT = 0x30;

/** A test for the header's coming again, as it does in files that were joined. It decodes next to no other row. */
export function isRepeatOf(header: readonly string[]): (record: Scanner) => boolean {
  const names = header.map(comparable);
  const probe = names.findIndex((name) => name !== "");
  const name = Buffer.from(names[probe] ?? "");
  return (record) => {
    if (probe < 0 || probe >= record.count || record.ends[probe] - record.starts[probe] > name.length + SLACK_BYTES)
      return false;
    const first = record.block.bytes[record.starts[probe]];
    const isLetterOrDigit = first >= FIRST_DIGIT && first < FIRST_NON_ASCII;
    if (isLetterOrDigit && (first | LOWER_CASE_BIT) !== (name[0] | LOWER_CASE_BIT)) return false;
    return names.every((expected, cell) => comparable(cellText(record, cell)) === expected);
  };
}

/** Markdown's fence, which comes along when a table is copied from a page or a chat. */
export function isFence(record: Scanner): boolean {
  if (record.block.bytes[record.starts[0]] !== BACKTICK) return false;
  return FENCE.test(cellText(record, 0)) && isBlankFrom(record, 1);
}

function comparable(cell: string): string {
  return unmarkedName(cell.slice(0, LONGEST_COMPARED)).trim().toLowerCase();
}
