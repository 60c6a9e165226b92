import { column } from "../parquet/columns.ts";
import { OWN_TABLES, type OwnColumn, type OwnSchema, type PublishedSource } from "./manifest.ts";
import { ORIGIN_COLUMNS, type Table } from "./table.ts";

/** The user's own tables. One lasts as long as it has a source. */
export function ownTablesOf(sources: readonly PublishedSource[]): Table[] {
  const names = new Set(sources.flatMap(({ table }) => table?.name ?? []));
  return [...names].map((name) => ownTable({ name, columns: ownColumnsOf(sources, name) }));
}

/** Every column that one of these sources gives the table. */
export function ownColumnsOf(sources: readonly Pick<PublishedSource, "table">[], name: string): OwnColumn[] {
  const columns = new Map<string, OwnColumn>();
  for (const own of sources.flatMap(({ table }) => (table?.name === name ? table.columns : []))) {
    if (!columns.get(own.name)?.type) columns.set(own.name, own);
  }
  return [...columns.values()].sort((a, b) => a.place - b.place);
}

export function ownTable({ name, columns }: OwnSchema): Table {
  const own = columns.map(({ name, type }) => [name, column(type ?? "string", "")]);
  return {
    name,
    zone: OWN_TABLES.zone,
    folder: OWN_TABLES.name,
    description: "Loaded with songlake run --table.",
    partitionedBy: "source",
    columns: { ...ORIGIN_COLUMNS, ...Object.fromEntries(own) },
  };
}
