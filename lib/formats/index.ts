import { SIGNATURE_BYTES } from "../csv/formats.ts";
import { csv } from "./csv/index.ts";
import { headOf, type Input } from "./input.ts";
import { jsonLines } from "./json-lines/index.ts";
import { parquet } from "./parquet/index.ts";
import type { RecordFormat, Shape } from "./records.ts";

/** In the order in which they are tried. */
const FORMATS: Record<NonNullable<Shape["format"]>, RecordFormat> = { parquet, jsonl: jsonLines, csv };

/** Tells a file's format from its first bytes, whatever its name says. */
export async function sniffFormat(input: Input): Promise<RecordFormat> {
  const { bytes } = await headOf(input, SIGNATURE_BYTES);
  return Object.values(FORMATS).find((format) => format.sniff(bytes)) ?? csv;
}

export function formatFor({ format = "csv" }: Shape): RecordFormat {
  return FORMATS[format];
}
