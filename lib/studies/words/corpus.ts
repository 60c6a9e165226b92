import pLimit from "p-limit";
import { sourceOf } from "../../bytes.ts";
import { DamageError } from "../../errors.ts";
import type { Buckets } from "../../lake/objects.ts";
import type { Snapshot } from "../../lake/snapshot.ts";
import { storedModel } from "../model-store.ts";
import type { StoredSlice } from "../pass.ts";
import { inSegments, type SongPart, songPartsOf } from "./parts.ts";
import { Segment, type SegmentRecord } from "./segment.ts";

const SEGMENTS_AT_ONCE = 8;

/** A part, and where its rows lie in its segment. */
export interface PlacedPart extends SongPart {
  /** Its place among the lake's parts. */
  order: number;
  firstRow: number;
  rows: number;
}

export interface IndexedSongs {
  segment: Segment;
  parts: PlacedPart[];
}

/**
 * Every song of the lake, in segments. Parts that the study `words` has not indexed as they now are get their segment
 * in memory, one at a time, so the answers never depend on the stored index.
 */
export class Corpus {
  private constructor(
    private readonly parts: readonly SongPart[],
    private readonly stored: readonly IndexedSongs[],
    readonly unindexed: readonly SongPart[],
    private readonly signal?: AbortSignal,
  ) {}

  static async open(buckets: Buckets, { manifest, models }: Snapshot): Promise<Corpus> {
    const parts = await songPartsOf(buckets, manifest.sources);
    const pointer = models.current.words;
    const model = pointer && (await unlessDamaged(storedModel(buckets, pointer.version)));
    const stored = await openSegments((model?.slices ?? []) as StoredSlice<SegmentRecord[]>[], parts);
    const indexed = new Set(stored.flatMap(({ parts }) => parts.map(({ id }) => id)));
    const unindexed = parts.filter(({ id }) => !indexed.has(id));
    return new Corpus(parts, stored, unindexed);
  }

  /** The same songs, for one call. What has been read of the index is shared. */
  until(signal: AbortSignal): Corpus {
    return new Corpus(this.parts, this.stored, this.unindexed, signal);
  }

  get isEmpty(): boolean {
    return this.parts.length === 0;
  }

  /** In no set order. */
  async forEach(visit: (songs: IndexedSongs) => Promise<void>, atOnce: number = SEGMENTS_AT_ONCE): Promise<void> {
    await pLimit(atOnce).map(this.stored, ({ segment, parts }) => {
      this.signal?.throwIfAborted();
      return visit({ segment, parts });
    });
    for (const parts of inSegments(this.unindexed)) {
      const { writeSegment } = await import("./write-segment.ts");
      const { bytes, rows } = await writeSegment(parts, this.signal);
      const orders = parts.map((part) => this.parts.indexOf(part));
      await visit({ segment: await Segment.open(sourceOf(bytes)), parts: place(this.parts, orders, rows) });
    }
  }
}

/** Those whose parts are all in the lake. */
async function openSegments(
  slices: readonly StoredSlice<SegmentRecord[]>[],
  parts: readonly SongPart[],
): Promise<IndexedSongs[]> {
  const orderOf = new Map(parts.map(({ id }, order) => [id, order]));
  const records = slices.flatMap((slice) => slice.summary.map((record) => ({ slice, record })));
  const opened = await pLimit(SEGMENTS_AT_ONCE).map(records, async ({ slice, record }): Promise<IndexedSongs[]> => {
    const orders = record.parts.map(({ id }) => orderOf.get(id) ?? -1);
    const file = orders.includes(-1) ? undefined : await unlessDamaged(slice.open(record.file));
    const rows = record.parts.map((part) => part.rows);
    return file ? [{ segment: await Segment.open(file), parts: place(parts, orders, rows) }] : [];
  });
  return opened.flat();
}

function place(parts: readonly SongPart[], orders: number[], rows: number[]): PlacedPart[] {
  let endRow = 0;
  return orders.map((order, at) => {
    endRow += rows[at];
    return { ...parts[order], order, firstRow: endRow - rows[at], rows: rows[at] };
  });
}

function unlessDamaged<Value>(reading: Promise<Value>): Promise<Value | undefined> {
  return reading.catch((error) => (error instanceof DamageError ? undefined : Promise.reject(error)));
}
