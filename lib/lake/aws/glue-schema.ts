import type { ColumnType } from "../../parquet/columns.ts";
import type { Table } from "../table.ts";

interface GlueColumn {
  name: string;
  type: string;
  comment: string;
}

const GLUE_TYPES: Record<ColumnType, string> = {
  string: "string",
  text: "string",
  binary: "binary",
  boolean: "boolean",
  int: "int",
  bigint: "bigint",
  double: "double",
  date: "date",
  timestamp: "timestamp",
  "string[]": "array<string>",
  "float[]": "array<float>",
  map: "map<string,string>",
};

export const PARQUET_FORMAT = {
  input: "org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat",
  output: "org.apache.hadoop.hive.ql.io.parquet.MapredParquetOutputFormat",
  serde: "org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe",
};

export const PARTITION_COLUMN: GlueColumn = {
  name: "partition_key",
  type: "string",
  comment: "A hash of the source's name, or the name of the study.",
};

export function glueColumns(table: Table): GlueColumn[] {
  return Object.entries(table.columns).map(([name, { type, description }]) => ({
    name,
    type: GLUE_TYPES[type],
    comment: description,
  }));
}
