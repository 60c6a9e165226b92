import { scanBlocks } from "../../csv/blocks.ts";
import { cellBytes, cellText, excerpt, isBlankFrom } from "../../csv/cells.ts";
import type { Dialect } from "../../csv/dialect.ts";
import { BARE, BROKEN, Scanner, UNCLOSED } from "../../csv/scanner.ts";
import { firstSwallowedRow, spansLines } from "../../csv/stray-quotes.ts";
import { isAnotherScript } from "../../csv/windows-1252.ts";
import type { Input } from "../input.ts";
import {
  BATCH_ROWS,
  Fault,
  type FileRecord,
  LEGACY_TEXT_WARNING,
  RAW_BYTES,
  type ReadRequest,
  Reject,
  type Shape,
  type Take,
  UNKNOWN_ENCODING,
  UNKNOWN_ENCODING_WARNING,
} from "../records.ts";
import { isFence, isRepeatOf } from "./repeats.ts";

/** Lyrics that quote a few rows are lyrics. More than any song's worth of them deserves a word. */
const SUSPICIOUS_BYTES = 16 * 1024;

export function dialectOf({ dialect }: Shape): Dialect {
  if (!dialect) throw new Error("The plan of a CSV file has no dialect.");
  return dialect;
}

class CsvRecord implements FileRecord {
  constructor(
    readonly names: readonly string[],
    public scanner: Scanner,
  ) {}

  get offset(): number {
    return this.scanner.offset;
  }

  get count(): number {
    return this.scanner.count;
  }

  lacks(cell: number): boolean {
    const { count, starts, ends } = this.scanner;
    return cell >= count || starts[cell] === ends[cell];
  }

  isBare(cell: number): boolean {
    return this.scanner.forms[cell] === BARE;
  }

  text(cell: number): string {
    return cellText(this.scanner, cell);
  }

  bytes(cell: number): Buffer {
    return cellBytes(this.scanner, cell);
  }

  lookUp<T>(cell: number, cache: { get(bytes: Uint8Array, start: number, end: number): T }): T {
    const { block, starts, ends } = this.scanner;
    return cache.get(block.bytes, starts[cell], ends[cell]);
  }
}

/** Accounts for every record of a stretch of text: it is taken, rejected, or no row at all. */
export class CsvReader<T> {
  private readonly width: number;
  private readonly isHeader: (record: Scanner) => boolean;
  private readonly shortCells: number[];
  private readonly longCells: number[];
  private readonly rescanner: Scanner;
  private readonly record: CsvRecord;

  constructor(
    shape: Shape,
    private readonly request: ReadRequest,
    private readonly take: Take<T>,
  ) {
    this.width = shape.header.length;
    this.isHeader = isRepeatOf(shape.header);
    this.shortCells = request.shortCells ?? [];
    this.longCells = request.longCells ?? [];
    this.rescanner = new Scanner(dialectOf(shape));
    this.record = new CsvRecord(shape.header, this.rescanner);
  }

  async *read(input: Input): AsyncGenerator<(T | Reject)[]> {
    const { start, end, blockBytes, arena } = this.request;
    let endedOnLineEnd = true;
    for await (const scanner of scanBlocks(input.feed({ start, end }, blockBytes, arena), this.rescanner.dialect)) {
      const outcomes: (T | Reject)[] = [];
      while (scanner.next()) {
        endedOnLineEnd = scanner.hasLineEnd;
        this.account(scanner, outcomes);
        if (outcomes.length >= BATCH_ROWS) yield outcomes.splice(0);
      }
      if (scanner.sawLegacyText || this.rescanner.sawLegacyText) {
        this.request.warn(LEGACY_TEXT_WARNING);
      }
      yield outcomes;
    }
    // The first range starts on a record. If each also ends on one, they all start right.
    if (!endedOnLineEnd && end !== undefined && end !== input.file?.size) {
      throw new Error(`A range ends inside a record, at byte ${end}.`);
    }
  }

  private account(record: Scanner, outcomes: (T | Reject)[]): void {
    const swallowed = this.swallowedRows(record);
    if (swallowed !== undefined) {
      this.recover(record, swallowed, outcomes);
      return;
    }
    if (isUnclosed(record)) {
      this.request.warn(
        `The file looks cut off: it ends inside a quoted cell of the row at byte ${record.offset}, which was rejected.`,
      );
      outcomes.push(reject(record, new Fault("cut_off", "The file ends before its quote is closed.")));
      return;
    }
    const outcome = this.judge(record);
    if (outcome === undefined) return;
    outcomes.push(outcome);
    this.warnOfOddShape(record);
  }

  private judge(record: Scanner): T | Reject | undefined {
    if (isBlankFrom(record, 0) || this.isHeader(record) || isFence(record)) return undefined;
    if (!record.allUtf8 && isAnotherScript(record.block.bytes.subarray(record.start, record.end))) {
      this.request.warn(UNKNOWN_ENCODING_WARNING);
      return reject(record, UNKNOWN_ENCODING);
    }
    this.record.scanner = record;
    const result = isBlankFrom(record, this.width)
      ? this.take(this.record)
      : new Fault("too_many_cells", `It has ${record.count} cells, and the header has ${this.width}.`);
    if (!(result instanceof Fault)) return result;
    if (record.malformed)
      this.request.warn("Some rejected rows have a stray quote, which may have split them. See the table rejects.");
    return reject(record, result);
  }

  private swallowedRows(record: Scanner): number | undefined {
    for (let cell = 0; record.malformed && cell < record.count; cell++) {
      const row = record.forms[cell] >= BROKEN ? firstSwallowedRow(record, cell, this.width) : undefined;
      if (row !== undefined) return row;
    }
    // Two stray quotes make a well-formed cell, but no title has rows in it.
    for (const cell of this.shortCells) {
      const row = spansLines(record, cell) ? firstSwallowedRow(record, cell, this.width) : undefined;
      if (row !== undefined) return row;
    }
    return undefined;
  }

  /**
   * Rejects the row with the stray quote and reads what it swallowed as rows. That stays within the record as the
   * automaton sees it, so the result is the same wherever the file is cut.
   */
  private recover(record: Scanner, firstRow: number, outcomes: (T | Reject)[]): void {
    const { bytes, offset } = record.block;
    const fault = new Fault("stray_quote", "It opens a quote that it does not close.");
    outcomes.push(
      new Reject(record.offset, fault, excerpt(bytes.subarray(record.start, firstRow), RAW_BYTES).trimEnd()),
    );
    this.request.warn(
      `The row at byte ${record.offset} has a stray quote and was rejected. The lines after it were read as rows.`,
    );
    const rest = this.rescanner.load({
      bytes: bytes.subarray(firstRow, record.end),
      offset: offset + firstRow,
      last: true,
    });
    while (rest.next()) {
      const isWhole = !isUnclosed(rest) && this.swallowedRows(rest) === undefined;
      const outcome = isWhole
        ? this.judge(rest)
        : reject(rest, new Fault("stray_quote", "An earlier stray quote split it."));
      if (outcome !== undefined) outcomes.push(outcome);
    }
  }

  private warnOfOddShape(record: Scanner): void {
    if (!record.hasLineEnd && record.count < this.width) {
      this.request.warn(
        `The file may be cut off: its last row, at byte ${record.offset}, is short and has no line end.`,
      );
    }
    if (record.end - record.start < SUSPICIOUS_BYTES) return;
    if (this.longCells.some((cell) => spansLines(record, cell) && firstSwallowedRow(record, cell, this.width))) {
      this.request.warn(
        `A quoted cell of the row at byte ${record.offset} is full of lines that look like rows. Check its quotes.`,
      );
    }
  }
}

function isUnclosed(record: Scanner): boolean {
  return record.forms[record.count - 1] === UNCLOSED;
}

function reject(record: Scanner, fault: Fault): Reject {
  return new Reject(record.offset, fault, excerpt(record.block.bytes.subarray(record.start, record.end), RAW_BYTES));
}
