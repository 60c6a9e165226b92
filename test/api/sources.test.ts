import { expect, it } from "vitest";
import { updateManifest } from "../../lib/lake/manifest.ts";
import { testLake, withoutReport } from "../support/lake.ts";

const CSV = "Artist,country,Mood,Added By,Note\nLow Tide,Wales,calm,kim,x\n";
const COLUMNS = [
  { name: "Artist", as: "name" },
  { name: "country", as: "country" },
  { name: "Mood", as: "extra" },
  { name: "Added By", as: null },
];

it("lists each source with the columns that its run gave, and loads it again for another --drop", async () => {
  const { client, run, query } = testLake({ intercept: withoutReport });
  const first = await run("a.csv", CSV, { drop: ["note"] });
  const columns = [...COLUMNS, { name: "Note", as: null }];
  expect(first.columns).toEqual(columns);
  expect(await client.sources()).toMatchObject({
    sources: [{ source: "a.csv", kind: "artists", rows: 1, columns, versions: [{ run: first.id, current: true }] }],
  });
  expect(await run("a.csv", CSV, { drop: ["note"] })).toMatchObject({ status: "unchanged", columns });
  expect(await run("a.csv", CSV)).toMatchObject({ columns: [...COLUMNS, { name: "Note", as: "extra" }] });
  expect(
    await query("select extra, element_at(extra, 'mood') as mood, element_at(extra, 'pos') as pos from artists"),
  ).toEqual([{ extra: { mood: "calm", note: "x" }, mood: "calm", pos: null }]);
});

it("gives null for the columns of a source that was loaded before they were recorded", async () => {
  const { client, run, lake } = testLake({ intercept: withoutReport });
  await run("a.csv", CSV);
  await updateManifest(lake.buckets, async (manifest) => ({
    ...manifest,
    sources: manifest.sources.map(({ columns, ...source }) => source),
  }));
  expect((await client.sources()).sources).toMatchObject([{ rows: 1, columns: null }]);
});
