// Measures one contender on a part of a table: parquet codec NAME PART, or parquet TABLE NAME PART OUTPUT.

import { readFileSync, writeFileSync } from "node:fs";
import { sourceOf } from "../../lib/bytes.ts";
import { songFeatures } from "../../lib/datasets/song-features.ts";
import { songs } from "../../lib/datasets/songs.ts";
import type { Batch, Columns } from "../../lib/parquet/columns.ts";
import { readBatches } from "../../lib/parquet/reader.ts";
import { isList } from "../../lib/parquet/schema.ts";
import { cpuSeconds, median } from "../measure.ts";
import { CODECS } from "../parquet/codecs.ts";
import { WRITERS } from "../parquet/writers.ts";

const WARM_UP_PASSES = 2;
const TIMED_PASSES = 5;

const [job, name, part, output] = process.argv.slice(2);

async function batchesOf(columns: Columns): Promise<Batch<Columns>[]> {
  const batches: Batch<Columns>[] = [];
  for await (const batch of readBatches(sourceOf(readFileSync(part)), columns, Object.keys(columns)))
    batches.push(batch);
  return batches;
}

/** The median CPU time of the work that `prepare` returns. */
async function timeOf(prepare: () => Promise<() => unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < WARM_UP_PASSES + TIMED_PASSES) {
    const work = await prepare();
    const start = cpuSeconds();
    await work();
    times.push(cpuSeconds() - start);
  }
  return median(times.slice(WARM_UP_PASSES));
}

/** A page is the lyrics of one row group, which are nearly all that a lake compresses. */
async function measureCodec(): Promise<object> {
  const [codec, reference] = [await CODECS[name as keyof typeof CODECS](), await CODECS.hyparquet()];
  const batches = await batchesOf({ lyrics: songs.columns.lyrics });
  const pages = batches.map(({ lyrics }) => Buffer.concat(lyrics as Uint8Array[]));
  const streams = pages.map((page) => Buffer.concat(codec.compress(page)));
  for (const { uncompress } of [codec, reference]) {
    if (pages.some((page, at) => !page.equals(uncompress(streams[at], page.length)))) {
      throw new Error(`What ${name} compressed does not come back whole.`);
    }
  }
  const eachPage = (work: (page: Uint8Array, at: number) => unknown): Promise<number> =>
    timeOf(async () => () => pages.forEach(work));
  return {
    bytes: Buffer.concat(pages).length,
    compressedBytes: Buffer.concat(streams).length,
    compressSeconds: await eachPage((page) => codec.compress(page)),
    uncompressSeconds: await eachPage((page, at) => codec.uncompress(streams[at], page.length)),
  };
}

async function measureWriter(table: Columns): Promise<object> {
  // parquetjs-lite cannot write Parquet's standard lists and maps.
  const columns = Object.fromEntries(Object.entries(table).filter(([, { type }]) => !isList(type) && type !== "map"));
  const batches = await batchesOf(columns);
  const prepare = (): Promise<() => Promise<Uint8Array>> => WRITERS[name](columns, batches);
  const file = await (await prepare())();
  writeFileSync(output, file);
  return { columns: Object.keys(columns), bytes: file.length, seconds: await timeOf(prepare) };
}

const { columns } = job === songFeatures.name ? songFeatures : songs;
console.log(JSON.stringify(await (job === "codec" ? measureCodec() : measureWriter(columns))));
