import type { Lake, QueryEngine } from "../../lake/lake.ts";
import { queryRecords } from "../../lake/lake.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import type { OwnDefinition } from "../../lake/model-pointers.ts";
import { syncCatalog } from "../../lake/snapshot.ts";
import type { Table } from "../../lake/table.ts";
import { allRows, type Rows } from "../../ml/learner.ts";
import { checkCondition, withCondition } from "../../sql/condition.ts";
import { SelectedRows } from "../../sql/selection.ts";
import { workKeys, works } from "../works/tables.ts";
import { conditionReadsWorks, readsWorks, tableOf, WORK_COLUMNS } from "./definition.ts";

/** Has the engine judge the condition, before a job is started for it. */
export async function tryCondition(engine: QueryEngine, definition: OwnDefinition): Promise<void> {
  const { where } = definition;
  if (where === undefined) return;
  await withCondition("--where", where, () => queryRecords(engine, `select 1 from ${rowsOf(definition)} limit 0`));
}

/** The rows of the table that `--where` and `--from works` leave. */
export async function rowsMeeting(
  lake: Pick<Lake, "buckets" | "sql" | "catalog">,
  data: LakeData,
  definition: OwnDefinition,
  table: Table,
): Promise<Rows> {
  const { where, from } = definition;
  if (where === undefined && from !== "works") return allRows(data.count(table));
  // The links may be of this same job, which tells the catalog only at its end.
  if (readsWorks(definition)) await syncCatalog(lake, [works, workKeys]);
  const select = (): Promise<SelectedRows> => SelectedRows.of(lake.sql, rowsOf(definition));
  const selected = await (where === undefined ? select() : withCondition("--where", where, select));
  const rows: number[] = [];
  await data.scan({ table, columns: ["source", "byte_offset"] }, ({ source, byte_offset }, row) => {
    if (selected.has(String(source), Number(byte_offset))) rows.push(row);
  });
  return Uint32Array.from(rows);
}

function rowsOf(definition: OwnDefinition): string {
  const { name } = tableOf(definition);
  const condition = definition.where === undefined ? "true" : checkCondition(definition.where);
  if (definition.from === "works") {
    const id = name === "songs" ? "song_id" : "track_id";
    return `${name} where ${id} in (select ${id} from works where ${condition})`;
  }
  if (!conditionReadsWorks(definition)) return `"${name}" where ${condition}`;
  return `(select t.*, ${WORK_COLUMNS.map((column) => `w.${column}`).join(", ")} from ${name} t
    left join work_keys k on k.match_key = t.match_key left join works w on w.work_id = k.work_id) ${name}
    where ${condition}`;
}
