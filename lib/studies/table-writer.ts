import type { Table } from "../lake/table.ts";
import type { Batch, Columns, Row } from "../parquet/columns.ts";
import { ParquetBuilder } from "../parquet/writer.ts";
import type { ModelOutput } from "./study.ts";

const GROUP_ROWS = 16_384;
const PART_ROWS = 16 * GROUP_ROWS;

/** Writes a table of any length, holding one Parquet file at a time. */
export class TableWriter<C extends Columns> {
  private readonly names: (keyof C)[];
  private builder: ParquetBuilder<C>;
  private batch: Batch<C>;
  private rows = 0;

  constructor(
    private readonly output: Pick<ModelOutput, "addPart">,
    private readonly table: Table<C>,
  ) {
    this.names = Object.keys(table.columns);
    this.builder = new ParquetBuilder(table.columns);
    this.batch = this.emptyBatch();
  }

  /** Returns a promise, which must be waited for, only where it has a file to store. */
  add(row: Row<C>): Promise<void> | undefined {
    for (const name of this.names) this.batch[name].push(row[name]);
    if (++this.rows % GROUP_ROWS === 0) this.endGroup();
    return this.rows === PART_ROWS ? this.flush() : undefined;
  }

  /** Stores the rows that are still held. */
  async flush(): Promise<void> {
    if (this.rows === 0) return;
    if (this.rows % GROUP_ROWS !== 0) this.endGroup();
    await this.output.addPart(this.table, this.builder.finish());
    this.builder = new ParquetBuilder(this.table.columns);
    this.rows = 0;
  }

  private endGroup(): void {
    this.builder.append(this.batch);
    this.batch = this.emptyBatch();
  }

  private emptyBatch(): Batch<C> {
    return Object.fromEntries(this.names.map((name) => [name, []])) as Record<keyof C, never[]>;
  }
}
