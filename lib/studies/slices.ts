import pLimit from "p-limit";
import { bytesOf } from "../bytes.ts";
import { songFeatures } from "../datasets/song-features.ts";
import { songs } from "../datasets/songs.ts";
import { LakeData, type RowWindow } from "../lake/lake-data.ts";
import { contentKey, digest, type PublishedSource } from "../lake/manifest.ts";
import type { Buckets } from "../lake/objects.ts";
import type { Table } from "../lake/table.ts";
import { firstRowsWithKey } from "../ml/evaluation/groups.ts";
import { allRows, type Rows, rowsWhere } from "../ml/learner.ts";
import type { SliceRecord } from "./model-store.ts";
import type { Pass } from "./pass.ts";

/** Few enough rows for a Lambda's memory, and enough that a look-up in a large lake has few indexes to ask. */
export const SLICE_ROWS = 100_000;
/** Each upload leaves a slice. With more small ones than this, the smallest are made again as one. */
const MOST_SMALL_SLICES = 12;
const MERGED_SLICES = 8;
const READS_AT_ONCE = 16;
/** A slice keeps its rows' keys, so that a later upload is checked for copies without reading the rows. */
export const KEYS_FILE = "keys.bin";

/** A slice that the pass has yet to go over. */
export interface PlannedSlice {
  sources: PublishedSource[];
  /** For a part of one source. */
  window?: RowWindow;
  copies: number[];
}

/** Which rows a slice has. */
interface Cut {
  sources: PublishedSource[];
  firstRow: number;
  rows: number;
  made?: SliceRecord;
}

/**
 * Cuts the pass's table into slices. Those of `earlier` whose rows are still in the lake stay, and come first, so that a
 * song which is uploaded again is the copy, and not the one that they have.
 */
export async function planSlices(
  pass: Pass,
  data: LakeData,
  earlier: { slices: readonly SliceRecord[]; keysOf(slice: SliceRecord): Promise<Uint8Array> },
  sliceRows: number = SLICE_ROWS,
): Promise<(SliceRecord | PlannedSlice)[]> {
  const sources = data.sources.filter(({ tables, rows }) => tables.includes(pass.table.name) && rows.kept > 0);
  const standing = withoutSmallest(standingCuts(earlier.slices, sources), sliceRows);
  const covered = new Set(standing.flatMap((cut) => cut.sources));
  const uncovered = sources.filter((source) => !covered.has(source));
  const cuts = [...standing, ...cutSources(uncovered, sliceRows)];
  let copies: Rows = new Uint32Array();
  if (pass.keysOf) {
    const kept = standing.flatMap(({ made }) => made ?? []);
    const stored = await pLimit(READS_AT_ONCE).map(kept, earlier.keysOf);
    copies = copiesAmong([...stored, bytesOf(await pass.keysOf(data.of(uncovered)))]);
  }

  const slices: (SliceRecord | PlannedSlice)[] = [];
  let [start, next] = [0, 0];
  for (const cut of cuts) {
    const own: number[] = [];
    while (next < copies.length && copies[next] < start + cut.rows) own.push(copies[next++] - start);
    start += cut.rows;
    if (cut.made?.copies === digest(own)) slices.push(cut.made);
    else slices.push({ sources: cut.sources, window: await windowOf(cut, data, pass.table), copies: own });
  }
  return slices;
}

export function isPlanned(slice: SliceRecord | PlannedSlice): slice is PlannedSlice {
  return !("folder" in slice);
}

export function dataOf(buckets: Buckets, { sources, window }: PlannedSlice): LakeData {
  return new LakeData(buckets, { sources }, window);
}

export function rowsOf({ sources, window }: Pick<PlannedSlice, "sources" | "window">): number {
  return window?.rows ?? sources.reduce((sum, { rows }) => sum + rows.kept, 0);
}

function copiesAmong(files: readonly Uint8Array[]): Rows {
  const bytes = new Uint8Array(files.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const file of files) {
    bytes.set(file, end);
    end += file.length;
  }
  const keys = new Float64Array(bytes.buffer);
  const rows = allRows(keys.length);
  const firsts = firstRowsWithKey(keys, rows);
  return rowsWhere(rows, (row) => firsts[row] !== row);
}

function standingCuts(earlier: readonly SliceRecord[], sources: readonly PublishedSource[]): Cut[] {
  const byContent = new Map(sources.map((source) => [contentKey(source), source]));
  return earlier.flatMap((made) => {
    const found = made.sources.flatMap(({ content }) => byContent.get(content) ?? []);
    return found.length === made.sources.length
      ? [{ sources: found, firstRow: made.firstRow, rows: made.rows, made }]
      : [];
  });
}

function withoutSmallest(cuts: Cut[], sliceRows: number): Cut[] {
  const small = cuts.filter((cut) => cut.rows < sliceRows / 2 && cut.rows === rowsOf(cut));
  if (small.length < MOST_SMALL_SLICES) return cuts;
  const merged = small.sort((a, b) => a.rows - b.rows).slice(0, MERGED_SLICES);
  return cuts.filter((cut) => !merged.includes(cut));
}

/** A large source is cut into equal slices, and small ones share a slice. */
function cutSources(sources: readonly PublishedSource[], sliceRows: number): Cut[] {
  const cuts: Cut[] = [];
  let shared: Cut | undefined;
  for (const source of sources) {
    const rows = source.rows.kept;
    if (rows >= sliceRows / 2) {
      const count = Math.ceil(rows / sliceRows);
      const startOf = (slice: number): number => Math.floor((slice * rows) / count);
      for (let slice = 0; slice < count; slice++) {
        cuts.push({ sources: [source], firstRow: startOf(slice), rows: startOf(slice + 1) - startOf(slice) });
      }
      shared = undefined;
    } else if (shared && shared.rows + rows <= sliceRows) {
      shared.sources.push(source);
      shared.rows += rows;
    } else {
      shared = { sources: [source], firstRow: 0, rows };
      cuts.push(shared);
    }
  }
  return cuts;
}

async function windowOf(cut: Cut, data: LakeData, table: Table): Promise<RowWindow | undefined> {
  const { sources, firstRow, rows } = cut;
  if (rows === rowsOf(cut)) return undefined;
  const tables: Table[] = table.name === songs.name ? [songs, songFeatures] : [table];
  const counts = await Promise.all(tables.map((each) => data.of(sources).partRows(each)));
  return { firstRow, rows, partRows: Object.fromEntries(tables.map(({ name }, at) => [name, counts[at]])) };
}
