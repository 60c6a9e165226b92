import { InputError } from "../../errors.ts";
import type { QueryEngine } from "../../lake/lake.ts";
import { checkCondition, withCondition } from "../../sql/condition.ts";
import { SelectedRows } from "../../sql/selection.ts";
import type { IndexedSongs } from "./corpus.ts";

/** The songs that meet a user's condition. */
export class Selection {
  private found = 0;

  private constructor(private readonly rows: SelectedRows) {}

  static async of(engine: QueryEngine, flag: string, condition: string): Promise<Selection> {
    const rows = `songs where is_song and ${checkCondition(condition, flag)}`;
    return new Selection(await withCondition(flag, condition, () => SelectedRows.of(engine, rows)));
  }

  get size(): number {
    return this.rows.size;
  }

  /** For each row of the segment, 1 if it is selected. */
  async maskOf({ segment, parts }: IndexedSongs): Promise<Uint8Array> {
    const offsets = await segment.offsets();
    const mask = new Uint8Array(offsets.length);
    for (const { source, firstRow, rows } of parts) {
      for (let row = firstRow; row < firstRow + rows; row++) {
        mask[row] = Number(this.rows.has(source, offsets[row]));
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
