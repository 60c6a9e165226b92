import { readdirSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import type { Progress } from "../../lib/api/types.ts";
import { updateManifest } from "../../lib/lake/manifest.ts";
import { sweep } from "../../lib/pipeline/finish/sweep.ts";
import { runsOf } from "../../lib/pipeline/jobs/runs.ts";
import { submitUpload } from "../../lib/pipeline/jobs/submit.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";

const A = songsCsv("A", "B", "C");

async function loaded(setup: Parameters<typeof testLake>[0] = { intercept: withoutReport }) {
  const lake = testLake(setup);
  const { id } = await lake.run("a.csv", A, { rangeBytes: 30 });
  await lake.run("b.csv", songsCsv("X"));
  return {
    ...lake,
    id,
    path: (...names: string[]) => join(lake.folder, ...names),
    titles: async () => (await lake.query("select title from songs")).map(({ title }) => title).join(""),
  };
}

/** Makes a.csv a source as the first release recorded it. */
function byFirstRules({ lake }: Awaited<ReturnType<typeof loaded>>) {
  return updateManifest(lake.buckets, async (manifest) => {
    Object.assign(manifest.sources[0], { rules: undefined, parts: undefined, filled: undefined });
    return manifest;
  });
}

describe.each([
  ["missing", (path: string) => rmSync(path)],
  ["cut", (path: string) => truncateSync(path, 100)],
  ["zeroed", (path: string) => writeFileSync(path, Buffer.alloc(statSync(path).size))],
])("a part that is %s", (_, damage) => {
  const CURE =
    /^a\.csv: cleaned\/songs\/.* Run the file again, or mend it from its upload with: songlake rebuild a\.csv$/;

  it("is an error and no smaller answer, until the file is run again", async () => {
    const lake = await loaded();
    damage(lake.path("cleaned/songs", lake.id, "part-00001.parquet"));
    await expect(lake.query("select count(*) from songs")).rejects.toThrow(CURE);
    expect(await lake.query("select count(*) as n from charts")).toEqual([{ n: 0 }]);
    await expect(lake.train("similar")).rejects.toThrow(/a\.csv: cleaned\/songs/);
    expect((await lake.client.check()).problems).toEqual([
      { source: "a.csv", problem: expect.stringContaining("part-00001") },
    ]);
    expect(await lake.run("a.csv", A)).toMatchObject({ status: "succeeded", warnings: [] });
    expect(await lake.titles()).toBe("ABCX");
    expect(await lake.client.check()).toEqual({ problems: [] });
  });

  it("is found in a source whose sizes were never recorded too", async () => {
    const lake = await loaded();
    await byFirstRules(lake);
    damage(lake.path("cleaned/songs", lake.id, "part-00001.parquet"));
    await expect(lake.query("select count(*) from songs")).rejects.toThrow(CURE);
  });
});

it("takes a stray copy of a part for damage, and not for more rows", async () => {
  const lake = await loaded();
  writeFileSync(lake.path("cleaned/songs", lake.id, "part-00000 copy.parquet"), "");
  await expect(lake.titles()).rejects.toThrow("copy.parquet is not one of its parts");
});

describe("a source of earlier rules", () => {
  it("is read again by run, once", async () => {
    const lake = await loaded();
    await byFirstRules(lake);
    expect((await lake.client.sources()).sources).toMatchObject([{ outdated: true }, { outdated: false }]);
    expect(await lake.client.check()).toEqual({ problems: [] });
    expect(await lake.run("a.csv", A)).toMatchObject({ status: "succeeded" });
    expect(await lake.run("a.csv", A)).toMatchObject({ status: "unchanged" });
  });

  it("is compared with its next version column by column", async () => {
    const lake = await loaded();
    await byFirstRules(lake);
    expect((await lake.run("a.csv", A.replace("genre", "sort_of"))).warnings).toEqual([
      expect.stringContaining("genre"),
    ]);
  });
});

describe.each([
  ["its copy", ["_manifest.json"]],
  ["the records of the runs", ["_manifest.json", "_manifest.copy.json"]],
  ["the uploads", ["_manifest.json", "_manifest.copy.json", "_jobs", "runs"]],
])("a lake without a manifest", (means, lost) => {
  it(`is neither swept nor published over, and is recovered from ${means}`, async () => {
    const lake = await loaded();
    await lake.run("b.csv", songsCsv("Y"));
    await lake.run("b.csv", "title,lyrics\n");
    await lake.run("gone.csv", songsCsv("Z"));
    await lake.client.remove("gone.csv");
    if (lost.includes("_jobs")) await lake.run("b.csv", songsCsv("Y"));
    for (const name of lost) rmSync(lake.path("cleaned", name), { recursive: true });
    const stored = readdirSync(lake.path("cleaned/songs"));

    const error = /_manifest\.json is missing.*songlake rebuild/;
    await expect(lake.titles()).rejects.toThrow(error);
    await expect(sweep(lake.lake)).rejects.toThrow(error);
    await expect(lake.run("c.csv", songsCsv("N"))).rejects.toThrow(error);
    const byEvent = await lake.ended(await submitUpload(lake.lake, await lake.land("c.csv", songsCsv("N"))));
    expect(runsOf(byEvent)).toMatchObject([{ published: false, error: expect.stringMatching(error) }]);
    expect((await lake.client.check()).problems).toEqual([{ source: null, problem: expect.stringMatching(error) }]);
    expect(readdirSync(lake.path("cleaned/songs"))).toEqual(stored);

    await lake.rebuild();
    expect(await lake.titles()).toBe("ABCY");
    expect(await lake.client.check()).toEqual({ problems: [] });
  });
});

it("does not take a lake that has lost its whole cleaned zone for a new one", async () => {
  const lake = await loaded();
  rmSync(lake.path("cleaned"), { recursive: true });
  await expect(lake.titles()).rejects.toThrow(/its cleaned zone is empty.*songlake rebuild/);
  expect((await lake.client.check()).problems).toMatchObject([{ source: "a.csv" }, { source: "b.csv" }]);
  await lake.rebuild();
  expect(await lake.titles()).toBe("ABCX");
  expect(await lake.client.check()).toEqual({ problems: [] });
});

it("does not take a lake whose first file was refused for one that has lost its manifest", async () => {
  const { run } = testLake({ intercept: withoutReport });
  expect(await run("a.csv", "title,lyrics\nB,words\nC,\nD,\n")).toMatchObject({ status: "failed" });
  expect(await run("a.csv", A)).toMatchObject({ status: "succeeded" });
});

it("keeps the rows of a source whose upload is gone, through a recovery too, and says that it cannot rebuild it", async () => {
  const lake = await loaded();
  for (const version of await lake.lake.landing.versions("a.csv")) await lake.lake.landing.delete("a.csv", version);
  for (const name of ["_manifest.json", "_manifest.copy.json"]) rmSync(lake.path("cleaned", name));
  await expect(lake.client.rebuild()).rejects.toThrow(
    "a.csv: its upload is missing or damaged, so it cannot be rebuilt.",
  );
  expect(await lake.titles()).toBe("ABCX");
  expect((await lake.client.check()).problems).toMatchObject([{ source: "a.csv" }]);
});

it("makes no rows of an upload whose bytes have changed", async () => {
  const lake = await loaded();
  const [version] = await lake.lake.landing.versions("a.csv");
  const folder = readdirSync(lake.path("landing")).find((name) => name.startsWith("a_csv")) as string;
  writeFileSync(lake.path("landing", folder, version, "content"), songsCsv("A", "B", "Q"));
  await expect(lake.client.rebuild("a.csv")).rejects.toThrow("a.csv: its upload is missing or damaged");
  expect(await lake.titles()).toBe("ABCX");
  await lake.run("a.csv", A);
  expect(await lake.rebuild("a.csv")).toMatchObject([{ status: "succeeded" }]);
});

it("keeps an own table's columns in their order", async () => {
  const { run, rebuild, query } = testLake({ intercept: withoutReport });
  await run("a.csv", "day,town\n2020-02-29,Leeds\n", { table: "gigs" });
  await run("b.csv", "town,fee\nHull,1.5\n", { table: "gigs" });
  const before = JSON.stringify(await query("select * from gigs"));
  await rebuild();
  expect(JSON.stringify(await query("select * from gigs"))).toBe(before);
});

it("finds a stale model, and brings it up to date", async () => {
  const lake = await loaded();
  await lake.train("similar");
  await lake.run("b.csv", songsCsv("Y"));
  expect((await lake.client.check()).problems).toEqual([
    { source: null, study: "similar", problem: expect.stringContaining("stale") },
  ]);
  expect(await lake.rebuild("b.csv")).toMatchObject([{ studies: { similar: "trained" } }]);
  expect(await lake.client.check()).toEqual({ problems: [] });
});

it("computes an empty summary again, and passes over an empty job record with a warning", async () => {
  const lake = await loaded({});
  truncateSync(lake.path("models/summary/song-count.json"));
  truncateSync(lake.path("cleaned/_jobs", `${lake.id}.json`));
  expect(await lake.run("a.csv", A)).toMatchObject({ status: "unchanged" });
  expect(statSync(lake.path("models/summary/song-count.json")).size).toBeGreaterThan(0);
  const warnings: Progress[] = [];
  expect((await lake.client.runs({ onProgress: (event) => warnings.push(event) })).runs).toHaveLength(2);
  expect(warnings).toEqual([{ type: "warning", message: expect.stringContaining(lake.id) }]);
  await lake.rebuild("b.csv");
  expect((await lake.client.runs(lake.id)).runs).toMatchObject([
    { source: "a.csv", status: "succeeded", rows: { kept: 3 } },
  ]);
});
