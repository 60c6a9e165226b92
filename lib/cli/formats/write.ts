import type { QueryPages } from "../../api/types.ts";
import { csvText } from "../../csv/writer.ts";
import { hasCode, UsageError } from "../../errors.ts";
import type { Session } from "../session.ts";
import { noteJsonPrinted, warn } from "../terminal.ts";
import { jsonText } from "./json.ts";
import { tableText } from "./table.ts";

export type Format = "table" | "csv" | "json";

export function formatOf({ json }: Session, { format }: { format?: Format }): Format {
  if (json && format && format !== "json") throw new UsageError(`--json cannot be used with --format ${format}.`);
  return format ?? (json ? "json" : "table");
}

/** A page is read only when the reader has taken the one before, so a result of any size fits in memory. */
export async function writeRows(result: QueryPages, format: Format): Promise<void> {
  for await (const text of textOf(result, format)) {
    if (format === "json") noteJsonPrinted();
    const failure = await new Promise<unknown>((resolve) => process.stdout.write(text, resolve));
    // The reader, such as `head`, has had enough.
    if (hasCode(failure, "EPIPE")) return;
    if (failure) throw failure;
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
