import type { QueryEngine } from "../lake/lake.ts";
import { binOf } from "../ml/dense/bins.ts";

/** Offsets this close share a row of the result, since Athena hands over only 1,000 rows a request. */
const OFFSETS_PER_ROW = 262_144;

/** Some rows of a table, known by their source and byte offset. */
export class SelectedRows {
  readonly size: number;

  /** `offsets` are each source's, in order. */
  private constructor(private readonly offsets: ReadonlyMap<string, Float64Array>) {
    this.size = [...offsets.values()].reduce((sum, { length }) => sum + length, 0);
  }

  /** `rows` is what follows FROM, with its WHERE. */
  static async of(engine: QueryEngine, rows: string): Promise<SelectedRows> {
    const sql = `select source, array_join(array_agg(cast(byte_offset as varchar)), ',') as offsets
      from ${rows} group by source, byte_offset / ${OFFSETS_PER_ROW}`;
    const lists = new Map<string, number[]>();
    for await (const page of (await engine.query(sql)).pages) {
      for (const [source, offsets] of page as string[][]) {
        const list = lists.get(source) ?? [];
        lists.set(source, list);
        for (const offset of offsets.split(",")) list.push(Number(offset));
      }
    }
    return new SelectedRows(new Map([...lists].map(([source, list]) => [source, Float64Array.from(list).sort()])));
  }

  has(source: string, offset: number): boolean {
    const sorted = this.offsets.get(source);
    return sorted !== undefined && sorted[binOf(sorted, offset)] === offset;
  }
}
