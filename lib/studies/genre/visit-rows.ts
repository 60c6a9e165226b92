import { songFeatures } from "../../datasets/song-features.ts";
import type { Table } from "../../lake/table.ts";
import type { Rows } from "../../ml/learner.ts";
import type { Batch, Columns } from "../../parquet/columns.ts";
import { readRowGroups } from "../../parquet/reader.ts";
import type { Corpus } from "./corpus.ts";

const NO_TERMS = new Uint8Array(0);

/**
 * Visits some rows of songs or song_features, given in rising order. A row group that holds none is not read. Text and
 * binary values last only for the visit.
 */
export async function visitRows<C extends Columns, Name extends keyof C & string>(
  { data, partStarts }: Pick<Corpus, "data" | "partStarts">,
  { table, columns, rows }: { table: Table<C>; columns: readonly Name[]; rows: Rows },
  visit: (row: number, batch: Batch<Pick<C, Name>>, index: number) => void,
): Promise<void> {
  let next = 0;
  for (const [number, part] of (await data.parts(table)).entries()) {
    const partStart = partStarts[number];
    if (next === rows.length || rows[next] >= partStarts[number + 1]) continue;
    let ahead = next;
    const wanted = (firstRow: number, endRow: number): boolean => {
      while (ahead < rows.length && rows[ahead] < partStart + firstRow) ahead++;
      return ahead < rows.length && rows[ahead] < partStart + endRow;
    };
    for await (const { firstRow, batch } of readRowGroups(await part.open(), table.columns, columns, {
      wanted,
      transient: true,
    })) {
      const start = partStart + firstRow;
      const end = start + batch[columns[0]].length;
      for (; next < rows.length && rows[next] < end; next++) visit(rows[next], batch, rows[next] - start);
    }
  }
}

export function visitTerms(corpus: Corpus, rows: Rows, visit: (row: number, terms: Uint8Array) => void): Promise<void> {
  return visitRows(corpus, { table: songFeatures, columns: ["terms"], rows }, (row, batch, index) => {
    visit(row, batch.terms[index] ?? NO_TERMS);
  });
}
