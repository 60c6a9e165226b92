import { InputError } from "../../errors.ts";
import type { QueryEngine } from "../../lake/lake.ts";
import { checkCondition, withCondition } from "../../sql/condition.ts";
import type { IndexedSongs } from "./corpus.ts";

/** Offsets this close share a row of the result, since Athena hands over only 1,000 rows a request. */
const OFFSETS_PER_ROW = 262_144;

/** The songs that meet a user's condition. */
export class Selection {
  readonly size: number;
  private found = 0;

  /** `offsets` are each source's, in order. */
  private constructor(private readonly offsets: ReadonlyMap<string, Float64Array>) {
    this.size = [...offsets.values()].reduce((sum, { length }) => sum + length, 0);
  }

  static async of(engine: QueryEngine, flag: string, condition: string): Promise<Selection> {
    const sql = `select source, array_join(array_agg(cast(byte_offset as varchar)), ',') as offsets
      from songs where is_song and ${checkCondition(condition, flag)} group by source, byte_offset / ${OFFSETS_PER_ROW}`;
    const lists = new Map<string, number[]>();
    await withCondition(flag, condition, async () => {
      for await (const page of (await engine.query(sql)).pages) {
        for (const [source, offsets] of page as string[][]) {
          const list = lists.get(source) ?? [];
          lists.set(source, list);
          for (const offset of offsets.split(",")) list.push(Number(offset));
        }
      }
    });
    return new Selection(new Map([...lists].map(([source, list]) => [source, Float64Array.from(list).sort()])));
  }

  /** For each row of the segment, 1 if it is selected. */
  async maskOf({ segment, parts }: IndexedSongs): Promise<Uint8Array> {
    const offsets = await segment.offsets();
    const mask = new Uint8Array(offsets.length);
    for (const { source, firstRow, rows } of parts) {
      const selected = this.offsets.get(source);
      if (!selected) continue;
      for (let row = firstRow; row < firstRow + rows; row++) {
        mask[row] = Number(includes(selected, offsets[row]));
        this.found += mask[row];
      }
    }
    return mask;
  }

  /** Call it after masking each segment once. On AWS the catalog follows the manifest by some seconds. */
  requireAllFound(): void {
    if (this.found === this.size) return;
    throw new InputError("The lake's songs changed while they were being counted. Ask again.");
  }
}

function includes(sorted: Float64Array, value: number): boolean {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value;
}
