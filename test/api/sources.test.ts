import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import type { Progress } from "../../lib/api/types.ts";
import { artists } from "../../lib/datasets/artists.ts";
import { updateManifest } from "../../lib/lake/manifest.ts";
import { partKey } from "../../lib/lake/table.ts";
import { parquetOf } from "../parquet/samples.ts";
import { temporaryFolder } from "../support/folders.ts";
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

it("lists the names that come late in JSON Lines, and only then knows that --drop names none", async () => {
  const { run } = testLake({ intercept: withoutReport });
  const early = `${JSON.stringify({ name: "Moss", country: "Peru", pad: "x".repeat(600_000) })}\n`.repeat(2);
  const file = `${early}{"name": "Zoë", "mood": "calm", "note": "x", "ip_addr": "192.0.2.1"}\n`;
  expect((await run("a.jsonl", file, { drop: ["note"], rangeBytes: 500_000 })).columns.slice(3)).toEqual([
    { name: "mood", as: "extra" },
    { name: "note", as: null },
    { name: "ip_addr", as: null },
  ]);
  expect(await run("b.jsonl", file, { drop: ["mod"] })).toMatchObject({
    published: false,
    error: expect.stringMatching(/^b.jsonl: --drop: there is no column "mod" among .*"mood"/),
  });
});

it("reads and exports a source from before extra beside a new one, and does not know its columns", async () => {
  const { client, run, lake } = testLake({ intercept: withoutReport });
  const { id } = await run("a.csv", CSV);
  const { source, name } = artists.columns;
  await lake.buckets.cleaned.put(
    partKey(artists, id, 0),
    parquetOf({ source, name }, [{ source: "a.csv", name: "Old" }]),
  );
  await updateManifest(lake.buckets, async (manifest) => ({
    ...manifest,
    sources: manifest.sources.map(({ columns, rules, parts, filled, ...rest }) => rest),
  }));
  expect((await client.sources()).sources).toMatchObject([{ rows: 1, columns: null }]);
  const warnings: string[] = [];
  const onProgress = (event: Progress) => event.type === "warning" && warnings.push(event.message);
  await client.query("select name from artists", { onProgress });
  expect(warnings).toEqual([]);
  expect(await client.query("select extra, element_at(extra, 'mood') as mood from artists", { onProgress })).toEqual([
    { extra: null, mood: null },
  ]);
  expect(warnings).toEqual([
    "a.csv: loaded before Songlake had extra, which is empty there. To fill it: songlake rebuild",
  ]);
  await run("b.csv", CSV);
  const { path } = await client.export("artists", { out: join(temporaryFolder(), "a.jsonl") });
  expect(readFileSync(path, "utf8").match(/"mood":[^,]+/g)).toEqual(['"mood":null', '"mood":"calm"']);
});
