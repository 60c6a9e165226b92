import { type Buckets, openRequired } from "../../lake/objects.ts";
import { filesOf, readSnapshot } from "../../lake/snapshot.ts";
import type { Table } from "../../lake/table.ts";
import { readBatches } from "../../parquet/reader.ts";
import { workKeys, works } from "../works/tables.ts";
import { type Cell, cellOf } from "./cells.ts";
import { shortName, WORKS } from "./definition.ts";
import type { Plan } from "./plan.ts";

/** What `works` has in those of these columns that are its own, for each key of a work that has any. */
export async function readWorkCells(buckets: Buckets, names: readonly string[]): Promise<Plan["works"]> {
  const columns = names.filter((name) => name.startsWith(WORKS)).map(shortName);
  if (columns.length === 0) return [];
  const snapshot = await readSnapshot(buckets);
  async function scan(table: Table, wanted: string[], visit: (cells: Record<string, Cell>) => void): Promise<void> {
    for (const key of await filesOf(buckets, snapshot, table)) {
      for await (const batch of readBatches(await openRequired(buckets[table.zone], key), table.columns, wanted)) {
        for (let row = 0; row < batch.work_id.length; row++) {
          visit(Object.fromEntries(wanted.map((name) => [name, cellOf(batch[name][row], table.columns[name].type)])));
        }
      }
    }
  }
  const byWork = new Map<Cell, Record<string, Cell>>();
  await scan(works, ["work_id", ...columns], ({ work_id, ...cells }) => {
    if (columns.some((name) => cells[name] !== null)) byWork.set(work_id, cells);
  });
  const byKey: Plan["works"] = [];
  await scan(workKeys, ["work_id", "match_key"], ({ work_id, match_key }) => {
    const cells = byWork.get(work_id);
    if (cells) byKey.push([String(match_key), cells]);
  });
  return byKey;
}
