import { formatFor } from "../formats/index.ts";
import type { Input } from "../formats/input.ts";
import { Fault, type FileRecord, type ReadRequest, Reject } from "../formats/records.ts";
import type { ColumnType } from "../parquet/columns.ts";
import type { Dataset } from "./dataset.ts";
import type { Layout } from "./layout.ts";
import { type AnyRow, RowCleaner } from "./row-cleaner.ts";
import { Redactor } from "./unstored.ts";

const MOST_WARNINGS = 20;

/** Accounts for every record of a part of a file: it is a row, a reject, or no row at all. */
export class RowReader {
  readonly cleaner: RowCleaner;
  readonly warnings = new Set<string>();
  private readonly redactor: Redactor;
  private names: readonly string[] = [];

  constructor(
    private readonly dataset: Dataset,
    private readonly layout: Layout,
    context: { source: string; thisYear: number },
  ) {
    this.cleaner = new RowCleaner(dataset, layout, context);
    this.redactor = new Redactor(layout);
  }

  /** The columns that the records so far have, and the header lacks. */
  get lateNames(): string[] {
    return this.names.slice(this.layout.header.length);
  }

  /** Batches of rows and rejects, in the file's order. The caller finishes the rows with `dataset.complete`. */
  async *read(
    input: Input,
    part: Pick<ReadRequest, "start" | "end" | "blockBytes" | "arena">,
  ): AsyncGenerator<(AnyRow | Reject)[]> {
    const request: ReadRequest = {
      ...part,
      shortCells: this.positionsOf("string"),
      longCells: this.positionsOf("text"),
      warn: (warning) => this.warn(warning),
    };
    const { layout, redactor } = this;
    for await (const batch of formatFor(layout).read<AnyRow | Reject>(input, layout, request, (record) =>
      this.take(record),
    )) {
      yield batch.map((outcome) => (outcome instanceof Reject ? redactor.ofText(outcome) : outcome));
    }
  }

  private take(record: FileRecord): AnyRow | Reject | Fault {
    this.names = record.names;
    const row = this.cleaner.clean(record);
    return row instanceof Fault ? this.redactor.ofRecord(record, row) : row;
  }

  private positionsOf(type: ColumnType): number[] {
    const { dataset, layout } = this;
    return layout.columns.filter(({ name }) => dataset.columns[name].type === type).map(({ position }) => position);
  }

  private warn(warning: string): void {
    if (this.warnings.size < MOST_WARNINGS) this.warnings.add(warning);
  }
}
