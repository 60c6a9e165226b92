import { type Arena, withArena } from "../../arena.ts";
import { sourceOf } from "../../bytes.ts";
import { DATASETS } from "../../datasets/index.ts";
import type { Typing } from "../../datasets/own-table.ts";
import { duplicates as duplicatesTable } from "../../datasets/rejects.ts";
import { songFeatures } from "../../datasets/song-features.ts";
import { songs } from "../../datasets/songs.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Kind } from "../../lake/manifest.ts";
import { type Buckets, getRequired, openRequired } from "../../lake/objects.ts";
import { partKey, type Table } from "../../lake/table.ts";
import { type Batch, toBatch } from "../../parquet/columns.ts";
import { readBatches } from "../../parquet/reader.ts";
import { ParquetBuilder } from "../../parquet/writer.ts";
import { describeSong, type SongDescription } from "../../text/describe-song.ts";
import { duplicatesIn } from "../deduplicate/duplicates.ts";
import { readJob } from "../jobs/job.ts";
import { oncePerRange } from "../jobs/receipts.ts";
import { readScratch, typingKey } from "../scratch.ts";
import type { RangeRequest } from "../task.ts";
import { rangeTask } from "../task.ts";
import { DocumentFrequencies } from "./document-frequencies.ts";
import { writeTypedPart } from "./own-table.ts";
import { documentFrequencies } from "./tables.ts";

const COPIED = ["source", "byte_offset", "song_id", "genre", "year", "views", "language", "is_song"] as const;
const NEEDED = [...COPIED, "title", "artist", "lyrics"] as const;
const COMPUTED = Object.keys(songFeatures.columns).filter(
  (name): name is keyof SongDescription => !(COPIED as readonly string[]).includes(name),
);
const NO_LYRICS = new Uint8Array();

type Songs = Batch<Pick<typeof songs.columns, (typeof NEEDED)[number]>>;

export const task = rangeTask(extractStep);

async function extractStep(lake: Lake, request: RangeRequest): Promise<void> {
  const job = await readJob(lake.buckets, request.job);
  const { kind = null, table, source = "" } = job.runs.find((run) => run.id === request.run) ?? {};
  if (job.loaded || !(kind ?? table)) return;
  await oncePerRange(lake, "extract", request, ({ buckets }) =>
    extractRange(buckets, { run: request.run, source, kind, range: request.range }),
  );
}

/** Takes the duplicates out of one range. Of the rows that stay it writes the features, or an own table's typed columns. */
export async function extractRange(
  buckets: Buckets,
  { run, source, kind, range }: { run: string; source: string; kind: Kind | null; range: number },
): Promise<void> {
  const duplicates = await duplicatesIn(buckets, run, range);
  if (duplicates.size > 0) await listDuplicates(buckets, duplicates, { run, source, range });
  if (!kind)
    return writeTypedPart(buckets, await readScratch<Typing>(buckets, typingKey(run)), { run, range }, duplicates);
  if (duplicates.size > 0)
    await removeDuplicates(buckets, DATASETS[kind], partKey(DATASETS[kind], run, range), duplicates);
  if (kind !== "songs") return;
  const part = await openRequired(buckets[songs.zone], partKey(songs, run, range));
  const features = new ParquetBuilder(songFeatures.columns);
  const frequencies = new DocumentFrequencies();
  await withArena(async (arena) => {
    for await (const batch of readBatches(part, songs.columns, NEEDED, { transient: true })) {
      const described = featuresOf(batch, arena);
      frequencies.addAll(described.terms);
      features.append(described);
      arena.clear();
    }
  });
  await Promise.all([
    features.save((bytes) => buckets[songFeatures.zone].put(partKey(songFeatures, run, range), bytes)),
    buckets[documentFrequencies.zone].put(partKey(documentFrequencies, run, range), frequencies.finish()),
  ]);
}

async function listDuplicates(
  buckets: Buckets,
  duplicates: ReadonlyMap<number, number>,
  { run, source, range }: { run: string; source: string; range: number },
): Promise<void> {
  const offsets = Array.from(Float64Array.from(duplicates.keys()).sort());
  const listed = new ParquetBuilder(duplicatesTable.columns);
  listed.append({
    source: offsets.map(() => source),
    byte_offset: offsets.map(BigInt),
    duplicate_of: offsets.map((offset) => BigInt(duplicates.get(offset) ?? offset)),
  });
  await listed.save((bytes) => buckets[duplicatesTable.zone].put(partKey(duplicatesTable, run, range), bytes));
}

/** Rows are known by their byte offset, so a second go finds nothing more to take out and writes the same bytes. */
async function removeDuplicates(
  buckets: Buckets,
  table: Table,
  key: string,
  duplicates: ReadonlyMap<number, number>,
): Promise<void> {
  // In one read, since another attempt at this range may replace the part at any moment.
  const part = sourceOf(await getRequired(buckets[table.zone], key));
  const names = Object.keys(table.columns);
  const kept = new ParquetBuilder(table.columns);
  for await (const batch of readBatches(part, table.columns, names, { transient: true })) {
    const stays = batch.byte_offset.map((offset) => !duplicates.has(Number(offset)));
    kept.append(Object.fromEntries(names.map((name) => [name, batch[name].filter((_, row) => stays[row])])));
  }
  await kept.save((bytes) => buckets[table.zone].put(key, bytes));
}

function featuresOf({ title, artist, lyrics, ...copied }: Songs, arena: Arena): Batch<typeof songFeatures.columns> {
  const rows: SongDescription[] = [];
  for (let row = 0; row < lyrics.length; row++) {
    const song = { title: title[row], artist: artist[row], year: copied.year[row], lyrics: lyrics[row] ?? NO_LYRICS };
    rows.push(describeSong(song, arena));
  }
  return { ...copied, ...toBatch(COMPUTED, rows) };
}
