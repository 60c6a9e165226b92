import { type Columns, column } from "../parquet/columns.ts";
import type { Zone } from "./objects.ts";

export interface Table<C extends Columns = Columns> {
  readonly name: string;
  readonly zone: Zone;
  /** Where its partitions lie, if not under its name. */
  readonly folder?: string;
  readonly description: string;
  /** Only ever append: partitions written earlier keep their schema. */
  readonly columns: C;
  /**
   * What one partition is: the current run of a source, or the current model of a study. Either lives in
   * `NAME/FOLDER/`. An unpartitioned table is whatever lies in `NAME/`.
   */
  readonly partitionedBy: "source" | "study" | "nothing";
}

export function defineTable<const C extends Columns>(table: Table<C>): Table<C> {
  return table;
}

/** The first columns of every table of rows. */
export const ORIGIN_COLUMNS = {
  source: column("string", "The name of the upload that the row came from."),
  byte_offset: column("bigint", "Where the row starts in its file, once unpacked."),
};

export function tableFolder(table: Pick<Table, "name" | "folder">, folder: string): string {
  return `${table.folder ?? table.name}/${folder}/`;
}

/** Part numbers are padded so that the order of keys is the order of rows. */
export function partKey(table: Pick<Table, "name" | "folder">, folder: string, part: number): string {
  return `${tableFolder(table, folder)}part-${String(part).padStart(5, "0")}.parquet`;
}
