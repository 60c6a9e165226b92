import type { Lake, Partition } from "./lake.ts";
import { digest, MANIFEST, type Manifest, type PublishedSource, readManifest } from "./manifest.ts";
import { foldersOfModel, type ModelPointers, POINTERS, readModelPointers } from "./model-pointers.ts";
import type { Buckets } from "./objects.ts";
import { ownTablesOf } from "./own-tables.ts";
import { type Table, tableFolder } from "./table.ts";

/** What every table held at one moment. */
export interface Snapshot {
  manifest: Manifest;
  models: ModelPointers;
}

export async function readSnapshot(buckets: Buckets): Promise<Snapshot> {
  const [manifest, models] = await Promise.all([readManifest(buckets), readModelPointers(buckets)]);
  return { manifest, models };
}

/** Changes whenever a table's rows or a model do. */
export function stateOf({ manifest, models }: Snapshot): string {
  return digest(
    manifest.sources.map(({ run }) => run),
    models.current,
  );
}

/** For a reader that looks again and again: with a thousand sources, parsing and hashing the manifest takes long. */
export class SnapshotCache {
  private last?: { stored: Buffer; snapshot: Snapshot; state: string };

  constructor(private readonly buckets: Buckets) {}

  /** The snapshot is shared, and must not be changed. Equal snapshots have the same `state`. */
  async read(): Promise<{ snapshot: Snapshot; state: string }> {
    const { cleaned, models } = this.buckets;
    const documents = await Promise.all([cleaned.get(MANIFEST.key), models.get(POINTERS.key)]);
    const stored = Buffer.concat(documents.filter((bytes) => bytes !== undefined));
    if (documents[0] && this.last?.stored.equals(stored)) return this.last;
    const snapshot = await readSnapshot(this.buckets);
    this.last = { stored, snapshot, state: digest(snapshot) };
    return this.last;
  }
}

const partitionKeys = new WeakMap<PublishedSource, string>();

function partitionKeyOf(source: PublishedSource): string {
  const key = partitionKeys.get(source) ?? digest(source.name);
  partitionKeys.set(source, key);
  return key;
}

export function partitionsOf({ manifest, models }: Snapshot, table: Table): Partition[] {
  switch (table.partitionedBy) {
    case "source":
      return manifest.sources
        .filter((source) => source.tables.includes(table.name))
        .map((source) => ({ key: partitionKeyOf(source), folder: tableFolder(table, source.run) }));
    case "study":
      return Object.entries(models.current)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .flatMap(([study, model]) =>
          foldersOfModel(model, table.name).map(({ owner, slice }) => ({
            key: slice === undefined ? study : `${study}.${slice}`,
            folder: tableFolder(table, owner),
          })),
        );
    case "nothing":
      return [{ key: "all", folder: `${table.name}/` }];
  }
}

/** The keys of the table's Parquet files, in the order of its rows, but for those of the `skipped` folders. */
export async function filesOf(
  buckets: Buckets,
  snapshot: Snapshot,
  table: Table,
  skipped?: ReadonlySet<string>,
): Promise<string[]> {
  const listings = partitionsOf(snapshot, table).flatMap(({ folder }) =>
    skipped?.has(folder) ? [] : buckets[table.zone].list(folder),
  );
  return (await Promise.all(listings)).flat();
}

/** The catalog takes no conditions, so a writer may undo a newer one's work: it repeats until the pointers hold still. */
export async function syncCatalog(lake: Pick<Lake, "buckets" | "catalog">, tables: readonly Table[]): Promise<void> {
  for (const table of tables) if (table.partitionedBy === "nothing") await lake.catalog.restore?.(table);
  const written = new Map<Table, string>();
  for (;;) {
    const snapshot = await readSnapshot(lake.buckets);
    const stale = tables
      .filter((table) => table.partitionedBy !== "nothing")
      .map((table) => ({ table, partitions: partitionsOf(snapshot, table) }))
      .filter(({ table, partitions }) => written.get(table) !== digest(partitions));
    if (stale.length === 0) return;
    for (const { table, partitions } of stale) {
      await lake.catalog.setPartitions(table, partitions);
      written.set(table, digest(partitions));
    }
  }
}

/** The same for the user's own tables, which also come, change and go. */
export async function syncOwnTables({ buckets, catalog }: Pick<Lake, "buckets" | "catalog">): Promise<void> {
  for (let written = ""; catalog.ownTables; ) {
    const snapshot = await readSnapshot(buckets);
    const tables = ownTablesOf(snapshot.manifest.sources);
    const partitions = tables.map((table) => partitionsOf(snapshot, table));
    if (written === digest(tables, partitions)) return;
    await catalog.ownTables.set(tables);
    for (const [index, table] of tables.entries()) await catalog.setPartitions(table, partitions[index]);
    written = digest(tables, partitions);
  }
}

/** The tables that a statement may read. It errs towards more, since a table's name may stand there as any word. */
export function tablesNamedIn(sql: string, tables: readonly Table[]): Table[] {
  const words = wordsOf(sql);
  return tables.filter(({ name }) => words.has(name));
}

export function wordsOf(sql: string): Set<string> {
  return new Set(sql.toLowerCase().match(/\w+/g));
}
