import { printable } from "../text/printable.ts";

interface Rows {
  columns: string[];
  pages: AsyncIterable<unknown[][]>;
}

/** A spreadsheet runs a cell that starts like this, even in quotes, and some drop leading spaces first. */
const FORMULA = /^(?:\t|\s*[=+\-@])/;
/** Integers beyond 2^53 arrive as strings. */
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?$/;
/** Semicolons and tabs too, since a spreadsheet that splits at them would find a formula after one. */
const NEEDS_QUOTES = /[",;\t\n]|^\s|\s$|^$/;

/** A null is an empty field, and an empty string a pair of quotes. Arrays and maps are JSON. */
export async function* csvText({ columns, pages }: Rows): AsyncGenerator<string> {
  let header = lineOf(columns);
  for await (const page of pages) {
    yield header + page.map(lineOf).join("");
    header = "";
  }
  yield header;
}

/** Readers skip a blank line, so a lone null gets quotes as well. */
function lineOf(cells: unknown[]): string {
  return `${cells.map(fieldOf).join(",") || '""'}\n`;
}

function fieldOf(cell: unknown): string {
  if (cell === null) return "";
  if (typeof cell === "number" || typeof cell === "boolean") return String(cell);
  const text = printable(typeof cell === "string" ? cell.replaceAll("\r\n", "\n") : JSON.stringify(cell));
  const inert = FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
