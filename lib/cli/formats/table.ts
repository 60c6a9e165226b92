import stringWidth from "string-width";
import type { Cell, QueryPages } from "../../api/types.ts";
import { plural } from "../../figures.ts";
import { printable } from "../../text/printable.ts";
import { NAME_LENGTH, shorten } from "../../text/shorten.ts";

export interface TableOptions {
  /** Of the terminal. Columns of text are narrowed to fit it. */
  width?: number;
  /** Gets a closing note for a person: how many rows there were, and whether any cell was cut. */
  onEnd?(note: string): void;
}

interface Layout {
  widths: number[];
  /** Figures go to the right, and are never cut. */
  isFigure: boolean[];
}

const WIDEST_CELL = 60;
const NARROWEST_CUT = 12;
/** More than this of a cell cannot show, even if most of it is accents and joiners. */
const LONGEST_READ = WIDEST_CELL * 16;
const ROWS_MEASURED = 2000;
const GAP = "  ";
/** Text whose every character takes one column, which spares the slow measuring. */
const PLAIN = /^[ -~¡-¬®-ÿ‘’“”…]*$/;
const LONG_INTEGER = /^-?\d{16,39}$/;
const FORMATTED_FIGURE = /^(-?[\d,.]+)?$/;
const GRAPHEMES = new Intl.Segmenter();

/** Aligns a batch of rows at a time. A later batch may widen a column, but never narrows one. */
export async function* tableText({ columns, pages }: QueryPages, options: TableOptions): AsyncGenerator<string> {
  const header = columns.map(textOf);
  let layout: Layout | undefined;
  let count = 0;
  let wasCut = false;
  for await (const rows of batchesOf(pages)) {
    const texts = rows.map((row) => row.map(textOf));
    const lines = layout ? texts : [header, ...texts];
    const isFirst = layout === undefined;
    layout = measure(rows, lines, layout, options.width);
    const { widths, isFigure } = layout;
    const printed = lines.map((line) => {
      const cells = line.map((text, at) => cut(text, widths[at]));
      wasCut ||= cells.some((cell, at) => cell !== line[at]);
      return lineOf(cells, { widths, isFigure });
    });
    if (isFirst) printed.splice(1, 0, widths.map((width) => "-".repeat(width)).join(GAP));
    count += rows.length;
    yield printed.map((line) => `${line}\n`).join("");
  }
  options.onEnd?.(
    `${plural(count, "row")}.${wasCut ? " Long cells are cut: --format csv or json has them whole." : ""}`,
  );
}

/** A short table in memory, with only a huge cell cut and no rule under its header. Its figures are text already. */
export function alignColumns(header: string[], rows: string[][]): string {
  const lines = [header, ...rows].map((row) =>
    row.map((cell) => printable(shorten(cell, NAME_LENGTH)).replace(/\s/g, " ")),
  );
  const layout = {
    widths: header.map((_, at) => lines.reduce((most, line) => Math.max(most, widthOf(line[at])), 0)),
    isFigure: header.map((_, at) => rows.every((row) => FORMATTED_FIGURE.test(row[at]))),
  };
  return lines.map((line) => lineOf(line, layout)).join("\n");
}

/** At least one batch, so that an empty result still has its header. */
async function* batchesOf(pages: AsyncIterable<Cell[][]>): AsyncGenerator<Cell[][]> {
  let batch: Cell[][] = [];
  for await (const page of pages) {
    batch = batch.concat(page);
    if (batch.length >= ROWS_MEASURED) yield batch.splice(0);
  }
  yield batch;
}

function textOf(cell: Cell): string {
  if (cell === null) return "NULL";
  const text = typeof cell === "object" ? JSON.stringify(cell) : String(cell);
  return printable(text.slice(0, LONGEST_READ).replace(/[\t\n\r\u2028\u2029]+/g, " "));
}

function measure(rows: Cell[][], lines: string[][], before: Layout | undefined, room: number | undefined): Layout {
  const places = [...(before?.widths ?? lines[0]).keys()];
  const isFigure = places.map((at) => before?.isFigure[at] !== false && rows.every((row) => isFigureCell(row[at])));
  const widths = places.map((at) =>
    lines.reduce(
      (most, line) => (most < WIDEST_CELL ? Math.max(most, widthOf(line[at])) : most),
      before?.widths[at] ?? 1,
    ),
  );
  return { widths: fit(widths, isFigure, room || Number.POSITIVE_INFINITY), isFigure };
}

function isFigureCell(cell: Cell): boolean {
  return cell === null || typeof cell === "number" || (typeof cell === "string" && LONG_INTEGER.test(cell));
}

/** Lowers the limit on columns of text until a line fits the room, or they would be too narrow to read. */
function fit(widths: number[], isFigure: boolean[], room: number): number[] {
  for (let limit = WIDEST_CELL; ; limit--) {
    const fitted = widths.map((width, at) => Math.min(width, isFigure[at] ? WIDEST_CELL : limit));
    const line = fitted.reduce((sum, width) => sum + GAP.length + width, -GAP.length);
    if (line <= room || limit === NARROWEST_CUT) return fitted;
  }
}

function widthOf(text: string): number {
  return PLAIN.test(text) ? text.length : stringWidth(text);
}

function cut(text: string, width: number): string {
  if (PLAIN.test(text.slice(0, width + 1))) return text.length <= width ? text : `${text.slice(0, width - 1)}…`;
  let used = 0;
  let end = 0;
  for (const { segment, index } of GRAPHEMES.segment(text)) {
    if (used < width) end = index;
    used += widthOf(segment);
    if (used > width) return `${text.slice(0, end)}…`;
  }
  return text;
}

function lineOf(cells: string[], { widths, isFigure }: Layout): string {
  const padded = cells.map((text, at) => {
    const gap = " ".repeat(Math.max(0, widths[at] - widthOf(text)));
    return isFigure[at] ? gap + text : text + gap;
  });
  return padded.join(GAP).trimEnd();
}
