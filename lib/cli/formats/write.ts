import type { QueryPages } from "../../api/types.ts";
import { csvText } from "../../csv/writer.ts";
import { hasCode, messageOf, UsageError } from "../../errors.ts";
import { printable } from "../../text/printable.ts";
import type { Session } from "../session.ts";
import { noteJsonPrinted, warn } from "../terminal.ts";
import { jsonText } from "./json.ts";
import { tableText } from "./table.ts";

export type Format = "table" | "csv" | "json";

const INCOMPLETE = "The output is incomplete, because of an error.";

export function formatOf({ json }: Session, { format }: { format?: Format }): Format {
  if (json && format && format !== "json") throw new UsageError(`--json cannot be used with --format ${format}.`);
  return format ?? (json ? "json" : "table");
}

/** A page is read only when the reader has taken the one before, so a result of any size fits in memory. */
export function writeRows(result: QueryPages, format: Format): Promise<void> {
  return writeText(textOf(result, format), format);
}

export async function writeText(pieces: AsyncIterable<string>, format: Format): Promise<void> {
  let hasBegun = false;
  try {
    for await (const text of pieces) {
      if (format === "json") noteJsonPrinted();
      hasBegun = true;
      const failure = await write(text);
      // The reader, such as `head`, has had enough.
      if (hasCode(failure, "EPIPE")) return;
      if (failure) throw failure;
    }
  } catch (error) {
    if (hasBegun) await write(endingAfter(error, format));
    throw error;
  }
}

/** Resolves to the failure, if there is one. */
function write(text: string): Promise<unknown> {
  return new Promise((resolve) => process.stdout.write(text, resolve));
}

/** A pipe hides the exit status, so the rows that came before an error must themselves not pass for all of them. */
function endingAfter(error: unknown, format: Format): string {
  switch (format) {
    case "csv":
      // The quote stays open, so that a parser does not take the note for a row.
      return `"${INCOMPLETE}\n`;
    case "json":
      return printable(`,\n${JSON.stringify({ error: messageOf(error), incomplete: true })}\n]\n`);
    case "table":
      return `${INCOMPLETE}\n`;
  }
}

function textOf(result: QueryPages, format: Format): AsyncIterable<string> {
  switch (format) {
    case "csv":
      return csvText(result);
    case "json":
      return jsonText(result);
    case "table":
      return tableText(result, process.stdout.isTTY ? { width: process.stdout.columns, onEnd: warn } : {});
  }
}
