import { cutIntoRanges, settleRange } from "../../csv/boundaries.ts";
import { cellText, isBlankFrom } from "../../csv/cells.ts";
import { Scanner } from "../../csv/scanner.ts";
import { headOf } from "../input.ts";
import { HEAD_BYTES, MOST_SAMPLED_CELLS, type RecordFormat, rangesFor } from "../records.ts";
import { findHeader } from "./header.ts";
import { CsvReader, dialectOf } from "./reader.ts";
import { isFence, isRepeatOf } from "./repeats.ts";

export const csv: RecordFormat = {
  // It has no signature: any text may be CSV.
  sniff: () => true,

  async survey(input, request) {
    const head = await headOf(input, HEAD_BYTES);
    const { dialect, names, end, linesAbove, isSupplied } = findHeader(head, request);
    const scanner = new Scanner(dialect).load({ ...head, bytes: head.bytes.subarray(end), offset: end });
    return {
      shape: { format: "csv", dialect, header: names },
      start: end,
      rows: rowsOf(scanner, names),
      warnings: [
        ...(linesAbove > 0 ? [`The header is not the first line: ${linesAbove} above it went unread.`] : []),
        ...(isSupplied ? [`It has no header, and was read as ${names.join(", ")}. --columns says otherwise.`] : []),
      ],
    };
  },

  cut: (file, shape, { start, ...sizes }) =>
    cutIntoRanges(file, dialectOf(shape), start, rangesFor(file.size - start, sizes)),

  settle: (file, shape, cuts, range) => settleRange(file, dialectOf(shape), cuts, range),

  read: (input, shape, request, take) => new CsvReader(shape, request, take).read(input),
};

function rowsOf(scanner: Scanner, header: string[]): string[][] {
  const isHeader = isRepeatOf(header);
  const rows: string[][] = [];
  while (rows.length * header.length < MOST_SAMPLED_CELLS && scanner.next()) {
    if (!isBlankFrom(scanner, 0) && !isHeader(scanner) && !isFence(scanner))
      rows.push(header.map((_, cell) => cellText(scanner, cell)));
  }
  return rows;
}
