import { type Feed, scanBlocks } from "../csv/blocks.ts";
import { cellText } from "../csv/cells.ts";
import type { Dialect } from "../csv/dialect.ts";
import { Scanner } from "../csv/scanner.ts";
import type { Kind } from "../lake/manifest.ts";
import { trimText } from "../text/trim.ts";
import { fieldsOf } from "./dataset.ts";
import { findHeader, HEAD_BYTES, type HeaderOptions } from "./header/find.ts";
import { DATASETS } from "./index.ts";

/** All that a worker must know to read any part of a file as every other worker does. */
export interface Layout {
  dialect: Dialect;
  header: string[];
  columns: { name: string; position: number; notation?: string }[];
}

export interface Survey {
  kind: Kind;
  layout: Layout;
  /** Where the rows start. */
  start: number;
  warnings: string[];
}

/** Reads the file again from a byte on. */
export type OpenFeed = (start: number, blockBytes: number) => Feed;

const SAMPLED_ROWS = 500;

/** Learns from a file's start what it holds and how it is written. */
export async function surveyFile(open: OpenFeed, options: HeaderOptions): Promise<Survey> {
  const first = await open(0, HEAD_BYTES)(0);
  // A stream may hand over more, and what the survey finds must not depend on how the file is read.
  const head = {
    ...first,
    bytes: first.bytes.subarray(0, HEAD_BYTES),
    last: first.last && first.bytes.length <= HEAD_BYTES,
  };
  const { kind, dialect, names, positions, end, linesAbove } = findHeader(head, options);
  const warnings = linesAbove > 0 ? [`The header is not the first line: ${linesAbove} above it went unread.`] : [];
  const columns: Layout["columns"] = [];
  for (const [name, field] of fieldsOf(DATASETS[kind])) {
    const position = positions.get(name);
    if (position === undefined) continue;
    const format = await field.survey?.({
      header: names[position],
      cells: sampleCells(
        new Scanner(dialect).load({ ...head, bytes: head.bytes.subarray(end), offset: end }),
        position,
      ),
      all: () => everyCell(open(end, HEAD_BYTES), dialect, position),
    });
    columns.push({ name, position, notation: format?.notation });
    if (format?.warning) warnings.push(format.warning);
  }
  return { kind, layout: { dialect, header: names, columns }, start: end, warnings };
}

function sampleCells(scanner: Scanner, position: number): string[] {
  const cells: string[] = [];
  while (cells.length < SAMPLED_ROWS && scanner.next()) {
    const cell = trimText(cellText(scanner, position));
    if (cell !== "") cells.push(cell);
  }
  return cells;
}

async function* everyCell(feed: Feed, dialect: Dialect, position: number): AsyncGenerator<string> {
  for await (const scanner of scanBlocks(feed, dialect)) {
    for (let cells = sampleCells(scanner, position); cells.length > 0; cells = sampleCells(scanner, position))
      yield* cells;
  }
}
