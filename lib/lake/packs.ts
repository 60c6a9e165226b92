import { hash } from "node:crypto";
import { sourceOf } from "../bytes.ts";
import type { Batch, Columns } from "../parquet/columns.ts";
import { readBatches } from "../parquet/reader.ts";
import { ParquetBuilder } from "../parquet/writer.ts";
import { readDisposable, writeDocument } from "./documents.ts";
import type { Pack } from "./lake.ts";
import { digest, type PublishedSource } from "./manifest.ts";
import { type Buckets, getRequired } from "./objects.ts";
import { partKey, type Table, tableFolder } from "./table.ts";

interface StoredPack extends Pack {
  sha256: string;
}

const PACKS = "packs/";
const INDEX = `${PACKS}index.json`;
/** They hold nearly all of a lake's bytes, and no analysis reads them. */
const LEFT_OUT = ["lyrics", "terms"];
const LARGEST_SMALL_BYTES = 500_000;
/** Fewer are read as they are. */
const FEWEST_SOURCES = 32;
/** A pack is made again when any of its sources is replaced. */
const MOST_SOURCES = 256;

/**
 * Brings the packs in line with the sources, and returns them. One that holds a replaced or removed source, or that is
 * damaged, is deleted. Only the holder of the training lease may call it.
 */
export async function updatePacks(
  buckets: Buckets,
  sources: readonly PublishedSource[],
  tables: readonly Table[],
): Promise<Pack[]> {
  const { models } = buckets;
  const before = (await readDisposable<{ packs: StoredPack[] }>(models, INDEX))?.packs ?? [];
  const packs: StoredPack[] = [];
  for (const table of tables) {
    const loose = new Map(
      sources.filter((source) => isSmall(source, table)).map((s) => [tableFolder(table, s.run), s]),
    );
    for (const pack of before.filter(({ folders }) => folders.every((folder) => loose.has(folder)))) {
      const bytes = await models.get(pack.key);
      if (!bytes || hash("sha256", bytes) !== pack.sha256) continue;
      packs.push(pack);
      for (const folder of pack.folders) loose.delete(folder);
    }
    for (const rest = [...loose.values()]; rest.length >= FEWEST_SOURCES; ) {
      const members = rest.splice(0, MOST_SOURCES);
      // The engine then meets the unreadable part itself, and its error names the file.
      const bytes = await merged(buckets, table, members).catch(() => undefined);
      if (!bytes) continue;
      const folders = members.map(({ run }) => tableFolder(table, run));
      const key = `${PACKS}${digest(folders)}.parquet`;
      await models.put(key, bytes);
      packs.push({ key, folders, sha256: hash("sha256", bytes) });
    }
  }
  if (packs.length > 0 && digest(packs) !== digest(before)) await writeDocument(models, INDEX, { packs });
  const kept = new Set(packs.flatMap(({ key }) => [key, INDEX]));
  for (const key of await models.list(PACKS)) if (!kept.has(key)) await models.delete(key);
  return packs;
}

function isSmall({ parts }: PublishedSource, table: Table): boolean {
  const sizes = parts?.[table.name];
  return sizes?.length === 1 && sizes[0] <= LARGEST_SMALL_BYTES;
}

async function merged(buckets: Buckets, table: Table, sources: PublishedSource[]): Promise<Uint8Array> {
  const names = Object.keys(table.columns).filter((name) => !LEFT_OUT.includes(name));
  const rows: Batch<Columns> = Object.fromEntries(names.map((name) => [name, []]));
  for (const { run } of sources) {
    const part = sourceOf(await getRequired(buckets[table.zone], partKey(table, run, 0)));
    for await (const batch of readBatches(part, table.columns, names))
      for (const name of names) for (const value of batch[name]) rows[name].push(value);
  }
  const file = new ParquetBuilder(table.columns, names);
  file.append(rows);
  return file.finish();
}
