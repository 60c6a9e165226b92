import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { readModelPointers } from "../../lib/lake/model-pointers.ts";
import { sweep } from "../../lib/pipeline/finish/sweep.ts";
import { removeSource } from "../../lib/pipeline/remove.ts";
import { renderReport, storedReport } from "../../lib/pipeline/report/step.ts";
import { ROOT } from "../support/cli.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";
import { zipOf } from "../support/zip.ts";

const DAY_MS = 86_400_000;

const titlesIn = async ({ query }: ReturnType<typeof testLake>) =>
  (await query("select title from songs")).map(({ title }) => title).join("");

async function withVersions(...versions: string[]) {
  const lake = testLake({ intercept: withoutReport });
  const ids: string[] = [];
  for (const titles of versions) ids.push((await lake.run("a.csv", songsCsv(...titles))).id);
  return { ...lake, ids };
}

afterEach(() => vi.useRealTimers());

describe("rollback", () => {
  it("brings back the version before, is undone by another, and goes to any version on request", async () => {
    const lake = await withVersions("A", "BC", "DEF");
    expect(await lake.client.rollback("a.csv")).toEqual({ source: "a.csv", rows: 2, replaced: 3 });
    expect(await titlesIn(lake)).toBe("BC");
    await lake.client.rollback("a.csv");
    expect(await titlesIn(lake)).toBe("DEF");
    for (const _ of ["once", "again"]) await lake.client.rollback("a.csv", { to: lake.ids[0].slice(0, 8) });
    expect(await titlesIn(lake)).toBe("A");
    const [{ versions }] = (await lake.client.sources()).sources;
    expect(versions.map(({ rows, current }) => [rows, current])).toEqual([
      [1, true],
      [3, false],
      [2, false],
    ]);
  });

  it("stands through a rebuild, and gives way to the same file run again", async () => {
    const lake = await withVersions("A", "BC");
    await lake.client.rollback("a.csv");
    await lake.rebuild();
    expect(await titlesIn(lake)).toBe("A");
    await lake.client.rollback("a.csv");
    await lake.client.rollback("a.csv");
    expect(await lake.run("a.csv", songsCsv("B", "C"))).toMatchObject({ status: "succeeded", replaced: 1 });
  });

  it("says why it cannot, and changes nothing", async () => {
    const lake = await withVersions("A");
    await expect(lake.client.rollback("a.csv")).rejects.toThrow("a.csv has no earlier version to bring back.");
    await expect(lake.client.rollback("b.csv")).rejects.toThrow('no source "b.csv"');
    await lake.run("a.csv", songsCsv("B"));
    await expect(lake.client.rollback("a.csv", { to: "nothing" })).rejects.toThrow("no version of the run nothing");
    rmSync(join(lake.folder, "cleaned/songs", lake.ids[0]), { recursive: true });
    await expect(lake.client.rollback("a.csv")).rejects.toThrow(
      /its earlier version is damaged.*songlake rebuild a.csv/,
    );
    await lake.rebuild();
    expect(await titlesIn(lake)).toBe("B");
    await lake.client.rollback("a.csv");
    expect(await titlesIn(lake)).toBe("A");
  });

  it("takes an archive back as a whole, with the members that it lost and without those that it gained", async () => {
    const lake = testLake({ intercept: withoutReport });
    await lake.runAll("x.zip", await zipOf({ "a.csv": songsCsv("A"), "b.csv": songsCsv("B"), "c.csv": songsCsv("C") }));
    await lake.runAll("x.zip", await zipOf({ "a.csv": songsCsv("A"), "b.csv": songsCsv("X"), "d.csv": songsCsv("D") }));
    await lake.client.rollback("x.zip");
    expect(await titlesIn(lake)).toBe("ABC");
    await lake.client.rollback("x.zip");
    expect(await titlesIn(lake)).toBe("AXD");
    await lake.client.rollback("x.zip/b.csv");
    await lake.client.remove("x.zip/d.csv");
    await lake.rebuild();
    expect(await titlesIn(lake)).toBe("AB");
  });

  it("takes back an archive's upload that only added a member, but not its first, nor one that has expired", async () => {
    const lake = testLake({ intercept: withoutReport });
    const rollback = () => lake.client.rollback("x.zip");
    await lake.runAll("x.zip", await zipOf({ "a.csv": songsCsv("A") }));
    await expect(rollback()).rejects.toThrow("no earlier version");
    await lake.runAll("x.zip", await zipOf({ "a.csv": songsCsv("A"), "b.csv": songsCsv("B") }));
    for (const titles of ["A", "AB", "A"]) {
      await rollback();
      expect(await titlesIn(lake)).toBe(titles);
    }
    await lake.runAll("x.zip", await zipOf({ "a.csv": songsCsv("A"), "b.csv": songsCsv("B") }));
    await lake.client.settings({ keepDays: 0 });
    await lake.runAll("x.zip", await zipOf({ "a.csv": songsCsv("A"), "b.csv": songsCsv("C") }));
    await expect(rollback()).rejects.toThrow("no earlier version");
  });

  it("says that it has switched when the catalog then fails, since repeating it would undo it", async () => {
    const lake = await withVersions("A", "BC");
    vi.spyOn(lake.lake.catalog, "setPartitions").mockRejectedValueOnce(new Error("Rate exceeded"));
    await expect(lake.client.rollback("a.csv")).rejects.toThrow(/is rolled back.*rebuild a\.csv\nRate exceeded/);
    await lake.rebuild("a.csv");
    expect(await titlesIn(lake)).toBe("A");
  });

  it("refuses a version that its own table has outgrown", async () => {
    const { run, client } = testLake({ intercept: withoutReport });
    await run("a.csv", "town,seats\nLeeds,many\n", { table: "gigs" });
    await run("a.csv", "town,seats\nLeeds,10\n", { table: "gigs" });
    await run("b.csv", "town,seats\nHull,20\n", { table: "gigs" });
    await expect(client.rollback("a.csv")).rejects.toThrow(/no longer fits its table: its column "seats" holds text/);
  });

  it("brings back the very models, also those that the bad version had cost, and the report", async () => {
    const { run, client, lake, train, query } = testLake();
    const songs = readFileSync(join(ROOT, "samples/songs.csv"), "utf8");
    await run("a.csv", songs);
    await train("genre", { model: "streamed", seed: "5" });
    const before = [await readModelPointers(lake.buckets), await query("select * from model_metrics")] as const;
    const report = await storedReport(lake);
    expect(await run("a.csv", songsCsv("A"), { studies: ["genre"] })).toMatchObject({ studies: { genre: "skipped" } });
    await client.rollback("a.csv");
    expect([await readModelPointers(lake.buckets), await query("select * from model_metrics")]).toMatchObject([
      { current: before[0].current },
      before[1],
    ]);
    expect(await storedReport(lake)).toBe(report);
  });
});

describe("a replaced version", () => {
  it("stays for seven days with its upload, and then goes", async () => {
    const lake = await withVersions("A", "B");
    const stored = async () => [
      (await lake.lake.buckets.cleaned.folders("songs/")).length,
      (await lake.lake.landing.versions("a.csv")).length,
    ];
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 6.9 * DAY_MS });
    await sweep(lake.lake);
    expect(await stored()).toEqual([2, 2]);
    vi.setSystemTime(Date.now() + 0.2 * DAY_MS);
    await sweep(lake.lake);
    expect(await stored()).toEqual([1, 1]);
    await expect(lake.client.rollback("a.csv")).rejects.toThrow("A replaced version stays for 7 days.");
  });

  it("keeps its upload for good once it is current again", async () => {
    const lake = await withVersions("A", "B");
    await lake.client.rollback("a.csv");
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 100 * DAY_MS });
    await sweep(lake.lake);
    expect(await lake.rebuild()).toMatchObject([{ status: "succeeded" }]);
    expect(await titlesIn(lake)).toBe("A");
  });
});

describe("remove", () => {
  const SIMILAR = { studies: ["similar"] };

  it("is not left to be finished once the name has been loaded again", async () => {
    const { run, client, lake } = testLake({
      intercept: (invoke) => (task, event) =>
        task === "claim-training" ? Promise.reject(new Error("down")) : invoke(task, event),
    });
    await run("a.csv", songsCsv("A"));
    await removeSource(lake, "a.csv");
    await run("a.csv", songsCsv("B"));
    expect(await client.check()).toEqual({ problems: [] });
  });

  it("can be repeated after an interruption, serves no removed song meanwhile, and leaves nothing of any version", async () => {
    const { run, client, lake, query } = testLake();
    await run("keep.csv", songsCsv("Kettle", "Ladder"));
    await run("a.csv", songsCsv("Secret", "Hidden"), SIMILAR);
    await run("a.csv", songsCsv("Secret", "Unseen"), SIMILAR);
    // What has happened when the command says "removed".
    await removeSource(lake, "a.csv");
    const unfinished = /still holds rows of a\.csv.*songlake remove a\.csv/;
    await expect(client.similar({ text: "about secret" })).rejects.toThrow(unfinished);
    await expect(query("select * from song_vectors")).rejects.toThrow(unfinished);
    await expect(renderReport(lake)).rejects.toThrow(unfinished);
    expect((await client.check()).problems).toMatchObject([{ source: "a.csv" }, { study: "similar" }]);

    expect(await client.remove("a.csv")).toEqual({ source: "a.csv", rows: 2 });
    expect((await client.similar({ text: "about secret kettle" })).map(({ title }) => title)).not.toContain("Secret");
    expect(await client.check()).toEqual({ problems: [] });
    expect(await lake.landing.versions("a.csv")).toEqual([]);
    expect(await lake.buckets.cleaned.folders("songs/")).toHaveLength(1);
    const { version } = (await readModelPointers(lake.buckets)).current.similar;
    expect(await lake.buckets.models.folders("studies/")).toEqual([version, `${version}.0`]);
    await expect(client.remove("a.csv")).rejects.toThrow('no source "a.csv"');
    await expect(client.rollback("a.csv")).rejects.toThrow('no source "a.csv"');
    await client.remove("keep.csv");
    expect(await lake.buckets.models.list("summary/")).toEqual([]);
  });

  it("deletes the model of a removed source whose name comes back during a stack's grace period", async () => {
    const { run, client, lake } = testLake({ intercept: withoutReport, settings: { graceSeconds: 3600 } });
    await run("a.csv", songsCsv("Secret", "Hidden"), SIMILAR);
    await client.remove("a.csv");
    await run("a.csv", songsCsv("Kettle", "Ladder"), SIMILAR);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + DAY_MS });
    await sweep(lake);
    const { current } = await readModelPointers(lake.buckets);
    expect(await lake.buckets.models.folders("studies/")).toEqual([
      current.similar.version,
      `${current.similar.version}.0`,
    ]);
  });
});
