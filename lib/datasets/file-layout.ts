import type { Shape } from "../formats/records.ts";
import type { ColumnFormat, Constants } from "./dataset.ts";
import type { SongParts } from "./song-parts.ts";

/** All that a worker must know to make the same rows of any part of a file as every other worker does. */
export interface Layout extends Shape {
  columns: ({ name: string; position: number } & Omit<ColumnFormat, "warning" | "constants" | "unread">)[];
  constants?: Constants;
  /** The positions of the header's columns that no table may hold: the personal ones, and those that `drop` names. */
  unstored?: number[];
  drop?: string[];
  counters?: RowCounters;
  /** For a file of lyrics that has a row per line or per section. */
  parts?: SongParts;
}

/** Columns that only count the rows are neither an id nor a difference between two rows. */
export interface RowCounters {
  positions: number[];
  /** The id has only risen so far. If it comes again later in the file, with the same title, it is a real one. */
  idInDoubt: boolean;
}
