import { formatFor } from "../formats/index.ts";
import type { Input } from "../formats/input.ts";
import type { ReadRequest, Reject } from "../formats/records.ts";
import type { ColumnType } from "../parquet/columns.ts";
import type { Dataset } from "./dataset.ts";
import type { Layout } from "./layout.ts";
import { type AnyRow, RowCleaner } from "./row-cleaner.ts";

const MOST_WARNINGS = 20;

/** Accounts for every record of a part of a file: it is a row, a reject, or no row at all. */
export class RowReader {
  readonly cleaner: RowCleaner;
  readonly warnings = new Set<string>();

  constructor(
    private readonly dataset: Dataset,
    private readonly layout: Layout,
    context: { source: string; thisYear: number },
  ) {
    this.cleaner = new RowCleaner(dataset, layout, context);
  }

  /** Batches of rows and rejects, in the file's order. The caller finishes the rows with `dataset.complete`. */
  read(
    input: Input,
    part: Pick<ReadRequest, "start" | "end" | "blockBytes" | "arena">,
  ): AsyncGenerator<(AnyRow | Reject)[]> {
    const request: ReadRequest = {
      ...part,
      shortCells: this.positionsOf("string"),
      longCells: this.positionsOf("text"),
      warn: (warning) => this.warn(warning),
    };
    return formatFor(this.layout).read<AnyRow>(input, this.layout, request, (record) => this.cleaner.clean(record));
  }

  private positionsOf(type: ColumnType): number[] {
    const { dataset, layout } = this;
    return layout.columns.filter(({ name }) => dataset.columns[name].type === type).map(({ position }) => position);
  }

  private warn(warning: string): void {
    if (this.warnings.size < MOST_WARNINGS) this.warnings.add(warning);
  }
}
