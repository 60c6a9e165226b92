import type { FileMetaData } from "hyparquet";
import pLimit from "p-limit";
import type { ByteSource } from "../bytes.ts";
import type { Rows } from "../ml/learner.ts";
import type { Columns, Row } from "../parquet/columns.ts";
import { type PlacedGroup, readFooter, readGroups, rowGroupsOf } from "../parquet/reader.ts";
import type { PublishedSource } from "./manifest.ts";
import { type Buckets, openRequired } from "./objects.ts";
import { requireParts } from "./parts.ts";
import { partKey, type Table, tableFolder } from "./table.ts";

/** Some columns of a table. Without `rows`, of every row. */
export interface Scan<C extends Columns, Name extends keyof C> {
  table: Table<C>;
  columns: readonly Name[];
  rows?: Rows;
}

/** Some consecutive rows of one source. */
export interface RowWindow {
  firstRow: number;
  rows: number;
  /** Per table, how many rows each part of the source has, so that the parts outside the window are never opened. */
  partRows: Record<string, number[]>;
}

const READS_AT_ONCE = 16;

interface ParquetPart {
  source: PublishedSource;
  key: string;
  /** Known once it has been opened. */
  rows?: number;
  opened?: Promise<{ file: ByteSource; footer: FileMetaData }>;
}

/**
 * The published tables, as they stood when training began. Rows are numbered through a whole table, by source and
 * offset, so that no number depends on the range size. Those of `songs` and `song_features` match row for row.
 */
export class LakeData {
  /** In the order of their rows: by name, unless `of` gave another. */
  readonly sources: readonly PublishedSource[];

  constructor(
    private readonly buckets: Buckets,
    { sources }: { sources: readonly PublishedSource[] },
    private readonly window?: RowWindow,
    /** By folder. Those that `of` makes share them. */
    private readonly parts = new Map<string, Promise<ParquetPart[]>>(),
  ) {
    this.sources = sources;
  }

  /** The rows of some of its sources, in this order. */
  of(sources: readonly PublishedSource[]): LakeData {
    return new LakeData(this.buckets, { sources }, undefined, this.parts);
  }

  count(table: Table): number {
    const rows = this.wholeCount(table);
    return rows > 0 && this.window ? this.window.rows : rows;
  }

  /** For a reader of whole files: a table's, in order. Of a window, those that start in it. */
  async files(table: Table): Promise<{ source: PublishedSource; key: string; file: ByteSource }[]> {
    const { firstRow = 0, rows = Number.POSITIVE_INFINITY } = this.window ?? {};
    let end = 0;
    const inside = (await this.partsOf(table)).filter((part) => {
      const start = end;
      end += part.rows ?? 0;
      return start >= firstRow && start < firstRow + rows;
    });
    return pLimit(READS_AT_ONCE).map(inside, async ({ source, key }) => ({
      source,
      key,
      file: await openRequired(this.buckets[table.zone], key),
    }));
  }

  /** How many rows each of a table's files has. */
  async partRows(table: Table): Promise<number[]> {
    return pLimit(READS_AT_ONCE).map(await this.partsOf(table), async (part) => {
      part.rows ??= Number((await this.open(table, part)).footer.num_rows);
      return part.rows;
    });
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
    let ahead = 0;
    const wanted = (await this.groupsOf(table)).filter(({ firstRow, endRow }) => {
      while (rowAt(ahead) < firstRow) ahead++;
      return rowAt(ahead) < endRow;
    });
    // Two windows are under way at a time.
    const options = { transient: true, atOnce: READS_AT_ONCE / 2 };
    let next = 0;
    for await (const { firstRow, batch } of readGroups(wanted, table.columns, columns, options)) {
      for (const end = firstRow + batch[columns[0]].length; rowAt(next) < end; next++) {
        const at = rowAt(next) - firstRow;
        for (const name of columns) record[name] = batch[name][at];
        const visited = visit(record, next);
        if (visited instanceof Promise) await visited;
      }
    }
  }

  /** The row groups of the parts that have any of its rows. The manifest's count vouches for the rows' numbers. */
  private async groupsOf(table: Table): Promise<PlacedGroup[]> {
    const [parts, counts] = [await this.partsOf(table), await this.partRows(table)];
    const [found, expected] = [counts.reduce((sum, rows) => sum + rows, 0), this.wholeCount(table)];
    if (found !== expected) {
      throw new Error(`${table.name} holds ${found} rows where the lake's manifest counts ${expected}.`);
    }
    let end = 0 - (this.window?.firstRow ?? 0);
    const total = this.count(table);
    const inside = parts.flatMap((part, at) => {
      const start = end;
      end += counts[at];
      return end > 0 && start < total ? [{ part, start }] : [];
    });
    const groups = await pLimit(READS_AT_ONCE).map(inside, async ({ part, start }) => {
      const { file, footer } = await this.open(table, part);
      return rowGroupsOf(file, footer, start);
    });
    return groups.flat();
  }

  private open(table: Table, part: ParquetPart): NonNullable<ParquetPart["opened"]> {
    part.opened ??= openRequired(this.buckets[table.zone], part.key).then(async (file) => ({
      file,
      footer: await readFooter(file),
    }));
    return part.opened;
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

  private wholeCount(table: Table): number {
    return this.sourcesOf(table).reduce((sum, { rows }) => sum + rows.kept, 0);
  }

  private async partsOf(table: Table): Promise<ParquetPart[]> {
    const folderOf = ({ run }: PublishedSource): string => tableFolder(table, run);
    const unlisted = this.sourcesOf(table).filter((source) => !this.parts.has(folderOf(source)));
    await requireParts(this.buckets, unlisted, [table]);
    const limit = pLimit(READS_AT_ONCE);
    for (const source of unlisted) {
      if (!this.parts.has(folderOf(source)))
        this.parts.set(
          folderOf(source),
          limit(() => this.listParts(table, source)),
        );
    }
    return (await Promise.all(this.sourcesOf(table).map((source) => this.parts.get(folderOf(source)) ?? []))).flat();
  }

  private async listParts(table: Table, source: PublishedSource): Promise<ParquetPart[]> {
    const { run, parts } = source;
    const keys =
      parts?.[table.name]?.flatMap((size, part) => (size > 0 ? partKey(table, run, part) : [])) ??
      (await this.buckets[table.zone].list(tableFolder(table, run)));
    return keys.map((key, at) => ({ source, key, rows: this.window?.partRows[table.name]?.[at] }));
  }
}
