import type { Rows } from "../ml/learner.ts";
import type { Columns, Row } from "../parquet/columns.ts";
import { readRowGroups } from "../parquet/reader.ts";
import type { Manifest, PublishedSource } from "./manifest.ts";
import { type Buckets, openRequired } from "./objects.ts";
import { requireParts } from "./parts.ts";
import { type Table, tableFolder } from "./table.ts";

/** Some columns of a table. Without `rows`, of every row. */
export interface Scan<C extends Columns, Name extends keyof C> {
  table: Table<C>;
  columns: readonly Name[];
  rows?: Rows;
}

interface ParquetPart {
  key: string;
  /** Known once it has been opened. */
  rows?: number;
}

/**
 * The published tables, as they stood when training began. Rows are numbered through a whole table, by source and
 * offset, so that no number depends on the range size. Those of `songs` and `song_features` match row for row.
 */
export class LakeData {
  /** Ordered by name. */
  readonly sources: readonly PublishedSource[];
  private readonly parts = new Map<Table, ParquetPart[]>();

  constructor(
    private readonly buckets: Buckets,
    { sources }: Pick<Manifest, "sources">,
  ) {
    this.sources = sources;
  }

  count(table: Table): number {
    return this.sourcesOf(table).reduce((sum, { rows }) => sum + rows.kept, 0);
  }

  /**
   * Visits the rows in order, each with its place among them, and waits for a visit that returns a promise. A row group
   * that holds none of them is not read. The record, and any bytes in it, last only for the visit.
   */
  async scan<C extends Columns, Name extends keyof C & string>(
    scan: Scan<C, Name>,
    visit: (record: Row<Pick<C, Name>>, index: number) => unknown,
  ): Promise<void> {
    try {
      await this.visitRows(scan, visit);
    } catch (error) {
      // A part of the right size may still be unreadable, and the reader does not know whose it is.
      await requireParts(this.buckets, this.sources, [scan.table], true);
      throw error;
    }
  }

  private async visitRows<C extends Columns, Name extends keyof C & string>(
    { table, columns, rows }: Scan<C, Name>,
    visit: (record: Row<Pick<C, Name>>, index: number) => unknown,
  ): Promise<void> {
    const total = rows?.length ?? this.count(table);
    const rowAt = (index: number): number => (index >= total ? Number.POSITIVE_INFINITY : rows ? rows[index] : index);
    const record = {} as Row<Pick<C, Name>>;
    let next = 0;
    let start = 0;
    for (const part of await this.partsOf(table)) {
      // Every part is opened once, even past the last row, so that the count below can vouch for the rows' numbers.
      if (part.rows === undefined || rowAt(next) < start + part.rows) {
        let ahead = next;
        const wanted = (firstRow: number, endRow: number): boolean => {
          part.rows = endRow;
          while (rowAt(ahead) < start + firstRow) ahead++;
          return rowAt(ahead) < start + endRow;
        };
        const file = await openRequired(this.buckets[table.zone], part.key);
        for await (const { firstRow, batch } of readRowGroups(file, table.columns, columns, {
          wanted,
          transient: true,
        })) {
          const first = start + firstRow;
          for (const end = first + batch[columns[0]].length; rowAt(next) < end; next++) {
            const at = rowAt(next) - first;
            for (const name of columns) record[name] = batch[name][at];
            const visited = visit(record, next);
            if (visited instanceof Promise) await visited;
          }
        }
      }
      start += part.rows ?? 0;
    }
    if (start !== this.count(table)) {
      throw new Error(`${table.name} holds ${start} rows where the lake's manifest counts ${this.count(table)}.`);
    }
  }

  /** What `value` makes of each row. */
  async collect<C extends Columns, Name extends keyof C & string, Value>(
    scan: Scan<C, Name>,
    value: (record: Row<Pick<C, Name>>) => Value,
  ): Promise<Value[]> {
    const values: Value[] = [];
    await this.scan(scan, (record) => values.push(value(record)));
    return values;
  }

  private sourcesOf(table: Table): PublishedSource[] {
    return this.sources.filter((source) => source.tables.includes(table.name));
  }

  private async partsOf(table: Table): Promise<ParquetPart[]> {
    const known = this.parts.get(table);
    if (known) return known;
    await requireParts(this.buckets, this.sources, [table]);
    const listings = this.sourcesOf(table).map(({ run }) => this.buckets[table.zone].list(tableFolder(table, run)));
    const parts = (await Promise.all(listings)).flat().map((key) => ({ key }));
    this.parts.set(table, parts);
    return parts;
  }
}
