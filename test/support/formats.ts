import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { sourceOf } from "../../lib/bytes.ts";
import { sniffFormat } from "../../lib/formats/index.ts";
import { inputOf } from "../../lib/formats/input.ts";
import { type FileRecord, Reject } from "../../lib/formats/records.ts";
import { temporaryFolder } from "./folders.ts";

const connection = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();

/** A query's rows as DuckDB saves them. */
export async function savedByDuckDb(query: string, options = "format parquet") {
  const file = join(temporaryFolder(), "saved");
  await connection.run(`copy (${query}) to '${file}' (${options})`);
  return readFileSync(file);
}

export const asJsonLines = (records: unknown[]) => records.map((record) => `${JSON.stringify(record)}\n`).join("");

/** Surveys, cuts and reads a file of any columns. A record is its filled cells by name. */
export async function recordsOf(content: string | Uint8Array, rangeBytes = 2 ** 30, blockBytes = 2 ** 20) {
  const file = sourceOf(Buffer.from(content));
  const input = inputOf(file);
  const format = await sniffFormat(input);
  const judge = { fit: () => 1, known: () => 1, supply: () => undefined, refuse: () => new Error("No header.") };
  const { shape, start } = await format.survey(input, { judge });
  const cuts = await format.cut(file, shape, { start, rangeBytes, maxRanges: 50 });
  const records: Record<string, string>[] = [];
  const rejects: Reject[] = [];
  const warnings = new Set<string>();
  for (let range = 0; range < cuts.boundaries.length - 1; range++) {
    const span = await format.settle(file, shape, cuts, range);
    const request = { ...span, blockBytes, warn: (warning: string) => warnings.add(warning) };
    for await (const batch of format.read(input, shape, request, filledCells)) {
      for (const outcome of batch) {
        if (outcome instanceof Reject) rejects.push(outcome);
        else records.push(outcome);
      }
    }
  }
  return { header: shape.header, records, rejects, warnings: [...warnings], ranges: cuts.boundaries.length - 1 };
}

function filledCells(record: FileRecord): Record<string, string> {
  const cells = record.names.map((name, cell) => [name, record.text(cell)]);
  if (cells.some(([, text], cell) => record.bytes(cell).toString() !== text)) throw new Error("Text and bytes differ.");
  return Object.fromEntries(cells.filter(([, text]) => text !== ""));
}
