import type { ByteSource } from "../../bytes.ts";
import { contentOf, digest, type PublishedSource } from "../../lake/manifest.ts";
import { type Buckets, openRequired } from "../../lake/objects.ts";
import { partSizes } from "../../lake/parts.ts";
import { partKey, tableFolder } from "../../lake/table.ts";
import { nextFit } from "../../next-fit.ts";

/** The table's own module would bring every rule of cleaning into a search's start. */
const SONGS = { name: "songs", zone: "cleaned" } as const;
/** Parts share a segment up to this size, which bounds the memory of indexing and spares small files one each. */
const SEGMENT_BYTES = 40 * 1024 * 1024;

/** One Parquet file of `songs`. */
export interface SongPart {
  /** The same wherever it has the same rows, as after a rebuild. */
  id: string;
  source: string;
  size: number;
  open(): Promise<ByteSource>;
}

export function songPart(source: PublishedSource, key: string, size: number, open: SongPart["open"]): SongPart {
  return { id: digest(contentOf(source), key.split("/").at(-1), size), source: source.name, size, open };
}

/** In the order of the table's rows. */
export async function songPartsOf(buckets: Buckets, sources: readonly PublishedSource[]): Promise<SongPart[]> {
  const store = buckets[SONGS.zone];
  const parts: SongPart[] = [];
  for (const source of sources.filter(({ tables }) => tables.includes(SONGS.name))) {
    const sizes = source.parts?.[SONGS.name] ?? partSizes(await store.sizes(tableFolder(SONGS, source.run)));
    for (const [number, size] of sizes.entries()) {
      const key = partKey(SONGS, source.run, number);
      if (size > 0) parts.push(songPart(source, key, size, () => openRequired(store, key)));
    }
  }
  return parts;
}

/** The parts of each segment. */
export function inSegments(parts: readonly SongPart[]): SongPart[][] {
  return nextFit(parts, ({ size }) => size, { bytes: SEGMENT_BYTES });
}
