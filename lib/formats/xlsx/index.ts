import type { Chunks } from "../../bytes.ts";
import { MAX_COLUMNS } from "../../csv/dialect.ts";
import { InputError } from "../../errors.ts";
import { listed, plural } from "../../figures.ts";
import { quoted, shorten } from "../../text/shorten.ts";
import { type Converted, csvLine, inBlocks } from "../converted.ts";
import { numberText } from "./numbers.ts";
import { type Parts, readWorkbook, type Workbook } from "./workbook.ts";
import { checkLength, parseXml, RichText } from "./xml.ts";

export interface Sheet extends Converted {
  name: string;
}

/** As many as are searched for a header. */
const SAMPLED_ROWS = 30;

/** The cells that do not give what the sheet shows, by what the warning says of them. */
const LOSSES = {
  error: "with an error such as #N/A, read as empty",
  formula: "with a formula that was never calculated, read as empty. Open the workbook and save it again",
  merged: "merged over several rows, of which only the first has the value",
};

/** The sheets that hold data, each as CSV, and a warning that names those passed over. */
export async function convertWorkbook(
  parts: Parts,
  isHeader: (names: string[]) => boolean,
): Promise<{ sheets: Sheet[]; warnings: string[] }> {
  const workbook = await readWorkbook(parts);
  const filled = [];
  for (const sheet of workbook.sheets) {
    const rows = await firstRows(sheet.open(), workbook);
    const hasHeader = rows.some(isHeader);
    const isNotes = !hasHeader && rows.every((row) => row.filter(Boolean).length === 1);
    if (rows.length > 0) filled.push({ ...sheet, isNotes });
  }
  if (filled.length === 0) throw new InputError("the workbook has no sheet with data.");
  const shown = filled.filter(({ isHidden, isNotes }) => !isHidden && !isNotes);
  const chosen = shown.length > 0 ? shown : filled;
  const others = filled
    .filter((sheet) => !chosen.includes(sheet))
    .map(({ name, isHidden }) => `${quoted(name)} (${isHidden ? "hidden" : "notes, not a table"})`);
  const sheets = chosen.map(({ name, open }): Sheet => {
    const warnings: string[] = [];
    async function* lines(): AsyncGenerator<string[]> {
      for await (const rows of rowsOf(open(), workbook, warnings)) for (const row of rows) yield [csvLine(row)];
    }
    return { name, warnings, open: () => inBlocks(lines()) };
  });
  return {
    sheets,
    warnings: others.length > 0 ? [`The workbook's other sheets were not read: ${listed(others)}.`] : [],
  };
}

async function firstRows(part: Chunks, workbook: Workbook): Promise<string[][]> {
  const first: string[][] = [];
  for await (const rows of rowsOf(part, workbook, [])) if (first.push(...rows) >= SAMPLED_ROWS) break;
  return first.slice(0, SAMPLED_ROWS).map((row) => Array.from(row, (cell) => cell?.trim() ?? ""));
}

/** The rows that have a filled cell. Empty cells are holes. */
async function* rowsOf(part: Chunks, workbook: Workbook, warnings: string[]): AsyncGenerator<string[][]> {
  const rows: string[][] = [];
  const rich = new RichText();
  const losses = new Map<keyof typeof LOSSES, { cells: number; first: string }>();
  let row: string[] = [];
  let characters = 0;
  let column = -1;
  let cell: Record<string, string> = {};
  let isFormula = false;

  function lose(loss: keyof typeof LOSSES, place = "?"): string {
    const { cells = 0, first = place } = losses.get(loss) ?? {};
    losses.set(loss, { cells: cells + 1, first });
    return "";
  }

  function cellText(written: string): string {
    const { t: type = "n", s: style = "0", r: place } = cell;
    if (type === "e") return lose("error", place);
    if (written === "") return isFormula && type !== "str" ? lose("formula", place) : "";
    if (type === "b") return String(written === "1" || written === "true");
    if (type === "n")
      return numberText(written.trim(), workbook.styles[Number(style)] ?? "number", workbook.isFrom1904);
    const text = type === "s" ? workbook.strings.get(Number(written)) : written;
    if (text !== undefined) return text;
    throw new InputError(
      `the workbook is damaged: the text of cell ${shorten(String(place))} is missing. Open it and save it again.`,
    );
  }

  function open(element: string, attributes: Record<string, string>): void {
    rich.open(element);
    if (element === "f") isFormula = true;
    else if (element === "row") [row, column, characters] = [[], -1, 0];
    else if (element === "c") [cell, isFormula, column] = [attributes, false, columnOf(attributes.r) ?? column + 1];
    else if (element === "mergeCell" && !/(\d+):[A-Z]+\1$/.test(attributes.ref)) lose("merged", attributes.ref);
  }

  function close(element: string): void {
    rich.close(element);
    if (element === "row" && row.some((text) => text.trim() !== "")) rows.push(row);
    if (element !== "c") return;
    if (column >= MAX_COLUMNS)
      throw new InputError(`cell ${shorten(cell.r)} lies beyond the limit of ${MAX_COLUMNS} columns.`);
    const text = cellText(rich.take());
    characters += text.length;
    checkLength(characters);
    if (text !== "") row[column] = text;
  }

  for await (const _ of parseXml(part, { open, close, text: (text) => rich.text(text) })) yield rows.splice(0);
  const said = [...losses].map(
    ([loss, { cells, first }]) => `The sheet has ${plural(cells, "cell")}, from ${first} on, ${LOSSES[loss]}.`,
  );
  warnings.splice(0, warnings.length, ...said);
}

/** "AB12" is in column 27, counted from 0. */
function columnOf(place: string | undefined): number | undefined {
  const letters = /^[A-Z]+/.exec(place ?? "")?.[0];
  return letters ? [...letters].reduce((sum, letter) => sum * 26 + Number.parseInt(letter, 36) - 9, 0) - 1 : undefined;
}
