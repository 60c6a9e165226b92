import { expect, it } from "vitest";
import { DATASETS } from "../../../lib/datasets/index.ts";
import { duplicates } from "../../../lib/datasets/rejects.ts";
import { songFeatures } from "../../../lib/datasets/song-features.ts";
import type { Kind } from "../../../lib/lake/manifest.ts";
import { type Buckets, getRequired } from "../../../lib/lake/objects.ts";
import { partKey, type Table } from "../../../lib/lake/table.ts";
import { dropDuplicates } from "../../../lib/pipeline/deduplicate/duplicates.ts";
import { RowKeys } from "../../../lib/pipeline/deduplicate/row-keys.ts";
import { extractRange } from "../../../lib/pipeline/extract/step.ts";
import { documentFrequencies } from "../../../lib/pipeline/extract/tables.ts";
import { termHash } from "../../../lib/text/terms.ts";
import { parquetOf, rowsOf, utf8 } from "../../parquet/samples.ts";
import { memoryBuckets } from "../../support/memory-store.ts";

/** Extracts one range, with a row group for each row, in which rows with the same title are duplicates. */
async function extracted(kind: Kind, given: { title: string; [column: string]: unknown }[]) {
  const buckets = memoryBuckets();
  const table: Table = DATASETS[kind];
  const nulls = Object.fromEntries(Object.keys(table.columns).map((name) => [name, null]));
  const groups = given.map((row, offset) => [{ ...nulls, ...row, source: "hits.csv", byte_offset: BigInt(offset) }]);
  await buckets.cleaned.put(partKey(table, "run", 0), parquetOf(table.columns, ...groups));
  const keys = new RowKeys();
  for (const [offset, { title }] of given.entries()) keys.add(offset, [title]);
  await keys.save(buckets, "run", 0);
  await dropDuplicates(buckets, { run: "run", ranges: 1 });
  await extractRange(buckets, { run: "run", source: "hits.csv", kind, range: 0 });
  return buckets;
}

async function partOf(buckets: Buckets, table: Table) {
  return rowsOf(await getRequired(buckets[table.zone], partKey(table, "run", 0)), table.columns);
}

const SONGS = [
  { title: "Joy", song_id: "s0", genre: "pop", year: 1984, views: 7n, is_song: true, lyrics: utf8("love love you") },
  { title: "Joy", song_id: "s1", lyrics: utf8("a duplicate") },
  { title: "Other", song_id: "s2", featured_artists: ["Bo"], lyrics: utf8("[Chorus: Ana]\nyou") },
];

it("lists each duplicate with the row that stayed", async () => {
  expect(await partOf(await extracted("songs", SONGS), duplicates)).toEqual([
    { source: "hits.csv", byte_offset: 1n, duplicate_of: 0n },
  ]);
});

it("drops the duplicates and writes features row for row", async () => {
  const buckets = await extracted("songs", SONGS);
  expect(await partOf(buckets, DATASETS.songs)).toMatchObject([SONGS[0], SONGS[2]]);
  expect(await partOf(buckets, songFeatures)).toMatchObject([
    { source: "hits.csv", byte_offset: 0n, song_id: "s0", genre: "pop", views: 7n, is_song: true },
    { byte_offset: 2n, song_id: "s2", genre: null, year_bucket: null, word_count: 1, sentiment_total: 0 },
  ]);
  expect((await partOf(buckets, songFeatures))[0]).toMatchObject({
    year_bucket: "1980s",
    word_count: 3,
    sentiment_total: 6,
    title_sentiment_total: 3,
  });
});

it("counts a word once for each song that stays", async () => {
  const frequencies = await partOf(await extracted("songs", SONGS), documentFrequencies);
  expect(new Set(frequencies)).toEqual(
    new Set([
      { bucket: termHash("love") % 2 ** 18, songs: 1 },
      { bucket: termHash("you") % 2 ** 18, songs: 2 },
    ]),
  );
});

it("counts each range's words afresh, and apart from a range that is under way", async () => {
  await extracted("songs", SONGS);
  const words = ["you", "me"];
  const lakes = await Promise.all(words.map((word) => extracted("songs", [{ title: "Next", lyrics: utf8(word) }])));
  expect(await Promise.all(lakes.map((buckets) => partOf(buckets, documentFrequencies)))).toEqual(
    words.map((word) => [{ bucket: termHash(word) % 2 ** 18, songs: 1 }]),
  );
});

it("writes the same bytes when it is repeated", async () => {
  const buckets = await extracted("songs", SONGS);
  const contents = () =>
    [...buckets.cleaned.objects, ...buckets.trusted.objects].map(([key, { bytes }]) => [key, bytes]);
  const before = contents();
  await extractRange(buckets, { run: "run", source: "hits.csv", kind: "songs", range: 0 });
  expect(contents()).toEqual(before);
});

it("writes an empty part for a range without songs", async () => {
  expect(await partOf(await extracted("songs", []), songFeatures)).toEqual([]);
});

it("drops the duplicates of other kinds, which have no features", async () => {
  const rows = [{ title: "A", week: -4168, rank: 1 }, { title: "A" }, { title: "B", week: 3, rank: 2 }];
  const buckets = await extracted("charts", rows);
  expect(await partOf(buckets, DATASETS.charts)).toMatchObject([rows[0], rows[2]]);
  expect(buckets.trusted.objects.size).toBe(0);
});
