import { extname } from "node:path";
import { csvText } from "../../csv/writer.ts";
import { UsageError } from "../../errors.ts";
import type { Cell, QueryResult } from "../../lake/lake.ts";
import { check, checkOptions, NAME } from "../arguments.ts";
import type { Call } from "../calls.ts";
import { writeOutFile } from "../out-file.ts";
import { warnOfEmptyColumns, warnOfStaleLinks } from "../outdated.ts";
import { jsonMaker } from "../records.ts";
import type { Export, ExportOptions } from "../types.ts";
import { runUserSql } from "../user-sql.ts";
import { parquetBytes } from "./parquet.ts";
import { tableRows } from "./table.ts";

const WRITERS: Record<string, (result: QueryResult) => AsyncIterable<Uint8Array>> = {
  ".parquet": parquetBytes,
  ".csv": (result) => encoded(csvText(result)),
  ".jsonl": (result) => encoded(jsonLines(result)),
};
/** No statement is a single word. */
const TABLE_NAME = /^[\p{L}\p{N}_]+$/u;

export async function exportRows(call: Call, tableOrSql: string, options: ExportOptions): Promise<Export> {
  check("The table or SQL", typeof tableOrSql === "string" ? tableOrSql.trim() : tableOrSql, NAME);
  checkOptions(options, { out: NAME });
  const { out } = options;
  check("out", out, NAME);
  const writer = WRITERS[extname(out).toLowerCase()];
  if (!writer) throw new UsageError(`${out}: its ending tells the format, and must be .parquet, .csv or .jsonl.`);
  const name = tableOrSql.trim().toLowerCase();
  let rows = 0;

  async function* counted(pages: AsyncIterable<Cell[][]>): AsyncGenerator<Cell[][]> {
    for await (const page of pages) {
      call.signal.throwIfAborted();
      rows += page.length;
      yield page;
    }
  }
  // The query starts only once the file is open, so a path that cannot be written costs no scan.
  async function* content(): AsyncGenerator<Uint8Array> {
    await warnOfEmptyColumns(call, TABLE_NAME.test(name) ? `select extra from ${name}` : tableOrSql);
    await warnOfStaleLinks(call, tableOrSql);
    const result = await (TABLE_NAME.test(name) ? tableRows(call, name) : runUserSql(call, tableOrSql));
    yield* writer({ ...result, pages: counted(result.pages) });
  }

  const path = await writeOutFile(out, content(), `${out} cannot be written`);
  return { path, rows };
}

async function* jsonLines({ columns, pages }: QueryResult): AsyncGenerator<string> {
  const jsonOf = jsonMaker(columns);
  for await (const page of pages) yield page.map((row) => `${jsonOf(row)}\n`).join("");
}

async function* encoded(texts: AsyncIterable<string>): AsyncGenerator<Uint8Array> {
  for await (const text of texts) yield Buffer.from(text);
}
