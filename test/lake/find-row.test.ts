import { expect, it } from "vitest";
import { songs } from "../../lib/datasets/songs.ts";
import { findRow } from "../../lib/lake/find-row.ts";
import { readManifest } from "../../lib/lake/manifest.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";

it("finds every row of a source in many parts, and none between them", async () => {
  const { run, query, lake } = testLake({ intercept: withoutReport });
  const titles = Array.from({ length: 30 }, (_, row) => `Song ${row}`);
  expect((await run("songs.csv", songsCsv(...titles), { rangeBytes: 150 })).ranges).toBeGreaterThan(4);
  const [source] = (await readManifest(lake.buckets)).sources;
  const titleAt = async (offset: number) =>
    (await findRow(lake.buckets, { table: songs, columns: ["title"] }, source, offset))?.title;
  const offsets = (await query("select byte_offset from songs order by 1")).map((row) => Number(row.byte_offset));
  expect(await Promise.all(offsets.map(titleAt))).toEqual(titles);
  expect(new Set(await Promise.all([0, ...offsets.map((offset) => offset + 1)].map(titleAt)))).toEqual(
    new Set([undefined]),
  );
});
