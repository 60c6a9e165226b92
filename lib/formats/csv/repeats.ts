import { cellText } from "../../csv/cells.ts";
import type { Scanner } from "../../csv/scanner.ts";

/** Room for quotes, spaces and a byte-order mark around a name. */
const SLACK_BYTES = 8;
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

/** A joined file's byte-order mark comes before the first name's quote, which then no longer counts as one. */
function comparable(cell: string): string {
  return cell
    .replace(/^\ufeff"(.*)"$/, "$1")
    .trim()
    .toLowerCase();
}
