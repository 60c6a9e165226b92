import type { Manifest } from "../lake/manifest.ts";
import { type Buckets, openRequired } from "../lake/objects.ts";
import { type Table, tableFolder } from "../lake/table.ts";
import { readBatches } from "../parquet/reader.ts";
import type { LakeData, TablePart } from "./study.ts";

const PART_NUMBER = /(\d+)\.parquet$/;

export function lakeData(buckets: Buckets, { sources }: Pick<Manifest, "sources">): LakeData {
  async function parts(table: Table): Promise<TablePart[]> {
    const store = buckets[table.zone];
    const listings = sources
      .filter((source) => source.tables.includes(table.name))
      .map(async (source) =>
        (await store.list(tableFolder(table, source.run))).map((key) => ({
          source,
          range: Number(PART_NUMBER.exec(key)?.[1]),
          open: () => openRequired(store, key),
        })),
      );
    return (await Promise.all(listings)).flat();
  }

  return {
    sources,
    parts,
    async *batches(table, names) {
      for (const part of await parts(table)) yield* readBatches(await part.open(), table.columns, names);
    },
    trusted: (key) => buckets.trusted.get(key),
  };
}
