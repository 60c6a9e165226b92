import type { Extra } from "../../datasets/extra.ts";
import { type Typing, typedValue, untyped } from "../../datasets/own-table.ts";
import { type Buckets, openRequired } from "../../lake/objects.ts";
import { ownTable } from "../../lake/own-tables.ts";
import { partKey } from "../../lake/table.ts";
import { readBatches } from "../../parquet/reader.ts";
import { ParquetBuilder } from "../../parquet/writer.ts";
import { untypedKey } from "../scratch.ts";

/** Writes one range of an own table from the cells that Clean left, without the duplicates. */
export async function writeTypedPart(
  buckets: Buckets,
  { schema, keys, decimalComma }: Typing,
  { run, range }: { run: string; range: number },
  duplicates: ReadonlyMap<number, number>,
): Promise<void> {
  // A column without a type is left out, so that a later file can give it any.
  const typed = schema.columns.flatMap(({ type, ...column }, at) => (type ? { ...column, type, key: keys[at] } : []));
  const table = ownTable({ ...schema, columns: typed });
  const part = new ParquetBuilder(table.columns);
  const cells = await openRequired(buckets.cleaned, untypedKey(run, range));
  for await (const batch of readBatches(cells, untyped.columns, ["source", "byte_offset", "extra"], {
    transient: true,
  })) {
    const stays = (_: unknown, row: number): boolean => !duplicates.has(Number(batch.byte_offset[row]));
    const rows = batch.extra.filter(stays) as (Extra | null)[];
    const columns = typed.map(({ name, type, key }) => {
      const values = rows.map((row) => row?.get(key));
      return [name, values.map((bytes) => (bytes ? typedValue(bytes, type, decimalComma) : null))];
    });
    part.append({
      source: batch.source.filter(stays),
      byte_offset: batch.byte_offset.filter(stays),
      ...Object.fromEntries(columns),
    });
  }
  await part.save((bytes) => buckets[table.zone].put(partKey(table, run, range), bytes));
}
