import { defineTable, ORIGIN_COLUMNS } from "../lake/table.ts";
import { column } from "../parquet/columns.ts";

export const rejects = defineTable({
  name: "rejects",
  zone: "cleaned",
  description: "One row per row of an upload that could not be kept.",
  partitionedBy: "source",
  columns: {
    ...ORIGIN_COLUMNS,
    reason: column("string", "The kind of fault, such as missing_lyrics or too_many_cells."),
    detail: column("string", "The fault in a sentence."),
    raw: column("string", "The start of the row as the file has it, without the columns that are not stored."),
  },
});

export const duplicates = defineTable({
  name: "duplicates",
  zone: "cleaned",
  description: "One row per row of an upload that was left out for repeating an earlier one.",
  partitionedBy: "source",
  columns: {
    ...ORIGIN_COLUMNS,
    duplicate_of: column("bigint", "The byte_offset of the row of the same source that stayed."),
  },
});
