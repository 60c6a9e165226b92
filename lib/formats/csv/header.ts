import { cellTexts, isBlankFrom } from "../../csv/cells.ts";
import { type Dialect, MAX_COLUMNS } from "../../csv/dialect.ts";
import { type Block, Scanner } from "../../csv/scanner.ts";
import { InputError } from "../../errors.ts";
import { trimText } from "../../text/trim.ts";
import { HEAD_BYTES, type HeaderJudge, type SurveyRequest } from "../records.ts";
import { lengthOfMarks, unmarkedName } from "./byte-order-mark.ts";
import { isFence } from "./repeats.ts";

export interface Header {
  dialect: Dialect;
  names: string[];
  /** How many of them would be read. */
  fit: number;
  /** Where the rows start. */
  end: number;
  /** How many filled lines lie above it. */
  linesAbove: number;
  /** The file has none, and the judge knew it by its rows. */
  isSupplied?: boolean;
}

interface Line {
  dialect: Dialect;
  cells: string[];
  end: number;
  /** The filled lines before it. */
  above: Line[];
}

/** A file's first lines under one separator. */
interface Reading {
  dialect: Dialect;
  lines: Line[];
}

const SEPARATORS = [...Buffer.from(",;\t|")];
/** Excel's hint. A later save may have quoted it, or padded it with separators. */
const SEPARATOR_HINT = /^"?sep=([^"\r\n\w\x80-\xff])"?[,;\t]*(?=[\r\n])/i;
const LINES_SEARCHED = 30;
/** No title or row of data has this many known names by chance. */
const ENOUGH_NAMES = 3;
/** Longer cells are data. Leaving them out keeps the search for names quick. */
const LONGEST_NAME = 200;

/** Finds the separator and the header together: the reading of the first lines in which most names are known. */
export function findHeader(head: Block, { judge, columns }: SurveyRequest): Header {
  const opening = head.bytes.toString("latin1", 0, LONGEST_NAME);
  const marks = lengthOfMarks(head.bytes);
  const hint = SEPARATOR_HINT.exec(opening.slice(marks));
  const start = marks + (hint?.[0].length ?? 0);
  const separators = hint ? [hint[1].charCodeAt(0)] : SEPARATORS;
  const body = { ...head, bytes: head.bytes.subarray(start), offset: start };
  const read = (lines: number): Reading[] => separators.map((separator) => firstLines(body, separator, lines));
  if (columns) return givenHeader(read(LINES_SEARCHED), columns, judge, start);
  const obvious = bestHeader(
    read(1).flatMap(({ lines }) => lines),
    judge,
  );
  if (obvious && obvious.fit >= ENOUGH_NAMES) return obvious;
  const readings = read(LINES_SEARCHED);
  // Before the search, since a row of such a file may have a cell such as "Lyrics".
  const supplied = readings.map(({ lines }) => judge.supply?.(cellsOf(lines))).find(Boolean);
  if (supplied && !readings.some(({ lines }) => judge.known(lines[0]?.cells ?? []) > 1)) {
    return { ...givenHeader(readings, supplied, judge, start), isSupplied: true };
  }
  const lines = readings.flatMap((reading) => reading.lines);
  return bestHeader(lines, judge) ?? refuse(lines, judge, head.last);
}

function givenHeader(readings: Reading[], names: string[], judge: HeaderJudge, start: number): Header {
  const fit = ({ lines }: Reading): number => lines.filter(({ cells }) => cells.length === names.length).length;
  const { dialect, lines } = greatest(readings, fit);
  const known = judge.fit(names);
  if (known === undefined) throw judge.refuse(names, cellsOf(lines));
  return { fit: known, dialect, names, end: start, linesAbove: 0 };
}

function bestHeader(lines: Line[], judge: HeaderJudge): Header | undefined {
  if (lines.some(({ cells, above }) => above.length === 0 && cells.length > MAX_COLUMNS)) {
    throw new InputError(`the first row has more than the limit of ${MAX_COLUMNS} columns.`);
  }
  const headers = lines.flatMap((line) => {
    const fit = judge.fit(line.cells);
    return fit !== undefined && canBeHeader(line, fit)
      ? [{ fit, dialect: line.dialect, names: line.cells, end: line.end, linesAbove: line.above.length }]
      : [];
  });
  return headers.length > 0 ? greatest(headers, ({ fit, names }) => headerScore(fit, names)) : undefined;
}

function refuse(lines: Line[], judge: HeaderJudge, isWholeFile: boolean): never {
  if (lines.length === 0) {
    const limit = `no header ends within the limit of ${HEAD_BYTES / 2 ** 20} MiB from the start.`;
    throw new InputError(isWholeFile ? "the file is empty." : limit);
  }
  const likely = lines.filter((line) => line.above.length === 0 || judge.known(line.cells) > 1);
  const header = greatest(likely, ({ cells }) => headerScore(judge.known(cells), cells));
  throw judge.refuse(header.cells, cellsOf(lines.filter(({ above }) => above.includes(header))));
}

function cellsOf(lines: Line[]): string[][] {
  return lines.map(({ cells }) => cells);
}

/** More known names, and among equals more cells. */
function headerScore(knownNames: number, cells: string[]): number {
  return knownNames * (MAX_COLUMNS + 2) + cells.length;
}

/** A lyric can be the word "Text". What is passed over must look like a title or notes, and not like rows. */
function canBeHeader({ cells, above }: Line, fit: number): boolean {
  if (above.length === 0 || fit >= ENOUGH_NAMES) return true;
  const width = filled(cells);
  if (width === 1) return above.length === 1 && filled(above[0].cells) === 1;
  const widest = fit === 2 ? width : width - 1;
  return above.every((line) => line.cells[0].startsWith("#") || filled(line.cells) <= widest);
}

function firstLines(body: Block, separator: number, count: number): Reading {
  const scanner = new Scanner({ separator, padded: false }).load(body);
  const lines: Line[] = [];
  while (lines.length < count && scanner.next()) {
    if (isBlankFrom(scanner, 0) || isFence(scanner)) continue;
    const written = cellTexts(scanner);
    const dialect = { separator, padded: isPadded(written) };
    const cells = dialect.padded ? cellTexts(scanAgain(scanner, dialect)) : written;
    const names = cells.map((cell) => trimText(unmarkedName(cell.slice(0, LONGEST_NAME))));
    lines.push({ dialect, cells: names, end: body.offset + scanner.end, above: [...lines] });
  }
  return { dialect: lines[0]?.dialect ?? scanner.dialect, lines };
}

function scanAgain({ block, start, end, offset }: Scanner, dialect: Dialect): Scanner {
  const scanner = new Scanner(dialect).load({ bytes: block.bytes.subarray(start, end), offset, last: true });
  scanner.next();
  return scanner;
}

function isPadded(cells: string[]): boolean {
  const later = cells.slice(1).filter((cell) => cell !== "");
  return later.length > 0 && later.every((cell) => cell.startsWith(" "));
}

function filled(cells: string[]): number {
  return cells.filter((cell) => cell !== "").length;
}

/** The first of those with the highest score. */
function greatest<T>(items: T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}
