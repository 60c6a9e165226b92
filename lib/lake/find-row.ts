import type { FileMetaData } from "hyparquet";
import type { Columns, Row } from "../parquet/columns.ts";
import { readFooter, readRowGroups } from "../parquet/reader.ts";
import type { PublishedSource } from "./manifest.ts";
import { type Buckets, openRequired } from "./objects.ts";
import { type Table, tableFolder } from "./table.ts";

const OFFSET = "byte_offset";

/** One row of a source, without the SQL engine. Rows are in the order of their offsets, so it reads one row group. */
export async function findRow<C extends Columns, Name extends keyof C & string>(
  buckets: Buckets,
  { table, columns }: { table: Table<C>; columns: readonly Name[] },
  { run }: PublishedSource,
  offset: number,
): Promise<Row<Pick<C, Name>> | undefined> {
  const store = buckets[table.zone];
  for (let keys = await store.list(tableFolder(table, run)); keys.length > 0; ) {
    const middle = keys.length >> 1;
    const file = await openRequired(store, keys[middle]);
    const groups = groupsOf(await readFooter(file));
    if (groups.length === 0) keys = keys.toSpliced(middle, 1);
    else if (offset < groups[0].first) keys = keys.slice(0, middle);
    else if (offset > groups[groups.length - 1].last) keys = keys.slice(middle + 1);
    else {
      const group = groups.find(({ last }) => offset <= last);
      const wanted = (firstRow: number): boolean => firstRow === group?.firstRow;
      for await (const { batch } of readRowGroups(file, table.columns, [OFFSET, ...columns], { wanted })) {
        const at = (batch[OFFSET] as unknown[]).findIndex((value) => Number(value) === offset);
        if (at >= 0) return Object.fromEntries(columns.map((name) => [name, batch[name][at]])) as Row<Pick<C, Name>>;
      }
      break;
    }
  }
  return undefined;
}

function groupsOf({ row_groups }: FileMetaData): { firstRow: number; first: number; last: number }[] {
  let endRow = 0;
  return row_groups.map(({ columns, num_rows }) => {
    const bounds = columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === OFFSET)?.meta_data?.statistics;
    const firstRow = endRow;
    endRow += Number(num_rows);
    return { firstRow, first: Number(bounds?.min_value), last: Number(bounds?.max_value) };
  });
}
