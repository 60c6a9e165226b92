import pLimit from "p-limit";
import { DamageError } from "../errors.ts";
import { count, shellWord } from "../figures.ts";
import type { PublishedSource } from "./manifest.ts";
import type { Buckets, ObjectStore } from "./objects.ts";
import { partKey, type Table, tableFolder } from "./table.ts";

/** One table's folder of a run or of a model, and what it should hold. */
export interface PartsFolder {
  table: Pick<Table, "name" | "folder" | "zone">;
  /** The run or the model. */
  owner: string;
  /** By part number, where they were recorded. */
  sizes?: readonly number[];
  rows?: number;
}

/** What the footers of some parts say. */
export interface PartsSummary {
  rows: number;
  /** Per column that counts its nulls, how many rows have a value. */
  filled: Map<string, number>;
}

type Listing = ReadonlyMap<string, number>;

const READS_AT_ONCE = 16;
/** With more folders than this, one listing of their whole table takes fewer requests. */
const MOST_LISTINGS = 8;

/** Throws unless these tables have all of these sources' parts, whole. */
export async function requireParts(
  buckets: Buckets,
  sources: readonly PublishedSource[],
  tables: readonly Table[],
  thorough = false,
): Promise<void> {
  for (const [{ name }, problem] of await damagedSources(buckets, sources, tables, thorough)) {
    throw new DamageError(`${name}: ${problem}. ${cureFor(name)}`);
  }
}

export function cureFor(source: string): string {
  return `Run the file again, or mend it from its upload with: songlake rebuild ${shellWord(source)}`;
}

/** The first thing that is wrong with each source's parts in these tables. */
export async function damagedSources(
  buckets: Buckets,
  sources: readonly PublishedSource[],
  tables: readonly Table[],
  thorough: boolean,
): Promise<Map<PublishedSource, string>> {
  const folders = sources.flatMap((source) =>
    tables
      .filter(({ name }) => source.tables.includes(name))
      .map((table) => ({
        source,
        table,
        owner: source.run,
        sizes: source.parts?.[table.name],
        rows: rowsIn(table, source),
      })),
  );
  const problems = await findDamage(buckets, folders, thorough);
  const damaged = new Map<PublishedSource, string>();
  for (const [at, { source }] of folders.entries()) {
    const problem = problems[at];
    if (problem && !damaged.has(source)) damaged.set(source, problem);
  }
  return damaged;
}

function rowsIn({ name }: Table, { rows }: PublishedSource): number | undefined {
  if (name === "rejects") return rows.rejected;
  if (name === "duplicates") return rows.duplicates;
  return name === "document_frequencies" && rows.kept > 0 ? undefined : rows.kept;
}

/** The sizes by part number, as the manifest records them. */
export function partSizes(listing: Listing): number[] {
  const sizes: number[] = [];
  for (const [key, size] of listing) {
    const number = /\/part-(\d+)\.parquet$/.exec(key)?.[1];
    if (number) sizes[Number(number)] = size;
  }
  return Array.from(sizes, (size) => size ?? 0);
}

/**
 * What is wrong with each folder, if anything. Recorded sizes are compared with the listing. Where there are none, or if
 * the check is `thorough`, the footers are read and their rows counted.
 */
export async function findDamage(
  buckets: Buckets,
  folders: readonly PartsFolder[],
  thorough: boolean,
): Promise<(string | undefined)[]> {
  const rootOf = ({ table }: PartsFolder): string => `${table.folder ?? table.name}/`;
  const counts = new Map<string, number>();
  for (const root of folders.map(rootOf)) counts.set(root, (counts.get(root) ?? 0) + 1);
  const wholeTables = new Map<string, Promise<Map<string, Listing>>>();
  return pLimit(READS_AT_ONCE).map(folders, async (folder) => {
    const [store, root] = [buckets[folder.table.zone], rootOf(folder)];
    if ((counts.get(root) ?? 0) > MOST_LISTINGS && !wholeTables.has(root)) {
      wholeTables.set(root, store.sizes(root).then(byOwner));
    }
    const whole = await wholeTables.get(root);
    const listing = whole ? whole.get(folder.owner) : await store.sizes(tableFolder(folder.table, folder.owner));
    return damageOf(store, folder, listing ?? new Map(), thorough);
  });
}

function byOwner(listing: Listing): Map<string, Listing> {
  const listings = new Map<string, Map<string, number>>();
  for (const [key, size] of listing) {
    const [, owner] = key.split("/");
    listings.set(owner, (listings.get(owner) ?? new Map()).set(key, size));
  }
  return listings;
}

async function damageOf(
  store: ObjectStore,
  { table, owner, sizes, rows }: PartsFolder,
  listing: Listing,
  thorough: boolean,
): Promise<string | undefined> {
  if (sizes) {
    const expected = new Map(sizes.flatMap((size, part) => (size > 0 ? [[partKey(table, owner, part), size]] : [])));
    for (const [key, size] of expected) {
      const problem = sizeProblem(`${table.zone}/${key}`, size, listing.get(key));
      if (problem) return problem;
    }
    // A query reads every file of the folder.
    const stray = [...listing.keys()].find((key) => !expected.has(key));
    if (stray) return `${table.zone}/${stray} is not one of its parts`;
    if (!thorough) return undefined;
  }
  const summary = await summariseParts(store, [...listing.keys()]);
  if ("unreadable" in summary) return `${table.zone}/${summary.unreadable} is cut or is not Parquet`;
  const folder = `${table.zone}/${tableFolder(table, owner)}`;
  if (rows === undefined) return listing.size > 0 ? undefined : `${folder} is empty`;
  return summary.rows === rows ? undefined : `${folder} holds ${count(summary.rows)} of its ${count(rows)} rows`;
}

export function sizeProblem(name: string, expected: number, found: number | undefined): string | undefined {
  if (found === undefined) return `${name} is missing`;
  if (found === expected) return undefined;
  return `${name} has ${count(found)} bytes where ${count(expected)} were written`;
}

export async function summariseParts(
  store: ObjectStore,
  keys: readonly string[],
): Promise<PartsSummary | { unreadable: string }> {
  const summary: PartsSummary = { rows: 0, filled: new Map() };
  const readable = await pLimit(READS_AT_ONCE).map(keys, (key) => addFooter(store, key, summary));
  return readable.includes(false) ? { unreadable: keys[readable.indexOf(false)] } : summary;
}

/** False for a file that is no Parquet. A failure of the storage is thrown, since it says nothing of the file. */
async function addFooter(store: ObjectStore, key: string, summary: PartsSummary): Promise<boolean> {
  const file = await store.open(key);
  if (!file) return false;
  // Loaded late: comparing sizes, which is all that most callers do, needs none of it.
  const { readFooter } = await import("../parquet/reader.ts");
  let storageError: unknown;
  const read = (start: number, end: number): Promise<Uint8Array> =>
    file.read(start, end).catch((error) => {
      storageError = error;
      throw error;
    });
  const footer = await readFooter({ size: file.size, read }).catch(() => undefined);
  if (storageError) throw storageError;
  for (const { num_rows, columns } of footer?.row_groups ?? []) {
    summary.rows += Number(num_rows);
    for (const { meta_data } of columns) {
      const [name, leaf] = meta_data?.path_in_schema ?? [];
      const nulls = meta_data?.statistics?.null_count;
      if (leaf !== undefined || nulls === undefined) continue;
      summary.filled.set(name, (summary.filled.get(name) ?? 0) + Number(num_rows - nulls));
    }
  }
  return footer !== undefined;
}
