import type { ParquetWriter } from "hyparquet-writer";
import type { Columns, ColumnType } from "./columns.ts";

type SchemaElement = ParquetWriter["schema"][number];
type PhysicalType = NonNullable<SchemaElement["type"]>;
type Leaf = Omit<SchemaElement, "name"> & { type: PhysicalType };

const STRING: Leaf = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };

/** How the values of a column, or those in its lists or maps, are stored. */
const LEAVES: Record<ColumnType, Leaf> = {
  string: STRING,
  text: STRING,
  binary: { type: "BYTE_ARRAY" },
  boolean: { type: "BOOLEAN" },
  int: { type: "INT32" },
  bigint: { type: "INT64" },
  double: { type: "DOUBLE" },
  date: { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } },
  // Glue's timestamp has no zone. One marked as UTC would be shown by DuckDB in the laptop's.
  timestamp: {
    type: "INT64",
    converted_type: "TIMESTAMP_MILLIS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MILLIS" },
  },
  "string[]": STRING,
  "float[]": { type: "FLOAT" },
  map: STRING,
};

export function physicalType(type: ColumnType): PhysicalType {
  return LEAVES[type].type;
}

export function isList(type: ColumnType): boolean {
  return type.endsWith("[]");
}

export function schemaOf(columns: Columns, names: readonly string[] = Object.keys(columns)): SchemaElement[] {
  return [
    { name: "schema", num_children: names.length },
    ...names.flatMap((name) => fieldOf(name, columns[name].type)),
  ];
}

/** One element for a plain column; for a list or a map, the standard three levels with the leaves last. */
export function fieldOf(name: string, type: ColumnType): SchemaElement[] {
  if (type === "map") {
    return [
      { name, repetition_type: "OPTIONAL", converted_type: "MAP", logical_type: { type: "MAP" }, num_children: 1 },
      { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
      { name: "key", repetition_type: "REQUIRED", ...STRING },
      { name: "value", repetition_type: "OPTIONAL", ...LEAVES[type] },
    ];
  }
  if (!isList(type)) return [{ name, repetition_type: "OPTIONAL", ...LEAVES[type] }];
  return [
    { name, repetition_type: "OPTIONAL", converted_type: "LIST", logical_type: { type: "LIST" }, num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    { name: "element", repetition_type: "OPTIONAL", ...LEAVES[type] },
  ];
}
