import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { sweep } from "../../lib/pipeline/finish/sweep.ts";
import { observeJobs } from "../../lib/pipeline/jobs/observe.ts";
import { runsOf } from "../../lib/pipeline/jobs/runs.ts";
import { onUpload, submitUpload } from "../../lib/pipeline/jobs/submit.ts";
import { removeSource } from "../../lib/pipeline/remove.ts";
import { MAX_UPLOAD_BYTES } from "../../lib/pipeline/resources.ts";
import type { Invoke, TaskName } from "../../lib/runner/handlers.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";
import { zipOf } from "../support/zip.ts";

type TestLake = ReturnType<typeof testLake>;

const titlesIn = async ({ query }: TestLake) => (await query("select title from songs")).map(({ title }) => title);

/** Holds the first call of a task until it is let go. */
function gateOn(name: TaskName) {
  let open = () => {};
  let arrive = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  const reached = new Promise<void>((resolve) => (arrive = resolve));
  let isFirst = true;
  const intercept =
    (invoke: Invoke): Invoke =>
    async (task, event) => {
      if (task === name && isFirst) {
        isFirst = false;
        arrive();
        await opened;
      }
      return invoke(task, event);
    };
  return { intercept, reached, open };
}

describe("a source", () => {
  it("is unchanged by the same file, whatever the range size", async () => {
    const lake = testLake({ intercept: withoutReport });
    const first = await lake.run("a.csv", songsCsv("A", "B"));
    const again = await lake.run("a.csv", songsCsv("A", "B"), { rangeBytes: 5 });
    expect(again).toMatchObject({ status: "unchanged", published: true, kind: "songs", rows: first.rows });
    expect(await titlesIn(lake)).toEqual(["A", "B"]);
    expect(await lake.query("select status from runs order by started_at")).toEqual([
      { status: "succeeded" },
      { status: "unchanged" },
    ]);
  });

  it("is read again with other options", async () => {
    const lake = testLake({ intercept: withoutReport });
    await lake.run("a.csv", songsCsv("A"));
    const remapped = await lake.run("a.csv", songsCsv("A"), { map: { title: "artist", artist: "title" } });
    expect(remapped.status).toBe("succeeded");
    expect(await titlesIn(lake)).toEqual(["Low Tide"]);
  });

  it("is replaced by other content, and with no days to keep nothing of the old version stays on disk", async () => {
    const lake = testLake({ settings: { keepDays: 0 }, intercept: withoutReport });
    await lake.run("a.csv", songsCsv("A", "B"));
    await lake.run("b.csv", songsCsv("X"));
    await lake.land("a.csv", songsCsv("Landed by a command that was then interrupted"));
    const second = await lake.run("a.csv", songsCsv("C"));
    expect(second).toMatchObject({ status: "succeeded", replaced: 2 });
    expect(await titlesIn(lake)).toEqual(["C", "X"]);
    for (const table of ["cleaned/songs", "trusted/song_features", "trusted/document_frequencies"]) {
      expect(readdirSync(join(lake.folder, table))).toHaveLength(2);
    }
    expect(await lake.lake.landing.versions("a.csv")).toHaveLength(1);
    expect(await lake.lake.buckets.cleaned.list("_scratch/")).toEqual([]);
  });

  it("keeps superseded files for the grace period", async () => {
    const { run, lake } = testLake({ settings: { graceSeconds: 3600, keepDays: 0 }, intercept: withoutReport });
    await run("a.csv", songsCsv("A"));
    await run("a.csv", songsCsv("B"));
    expect(await lake.buckets.cleaned.folders("songs/")).toHaveLength(2);
    await sweep({ ...lake, settings: async () => ({ ...(await lake.settings()), graceSeconds: 0 }) });
    expect(await lake.buckets.cleaned.folders("songs/")).toHaveLength(1);
  });

  it("keeps its rows when the next version is mostly rejects", async () => {
    const lake = testLake({ intercept: withoutReport });
    await lake.run("a.csv", songsCsv("A"));
    const bad = await lake.run("a.csv", "title,lyrics\nB,words\nC,\nD,\n");
    expect(bad).toMatchObject({ status: "failed", published: false, rows: { read: 3, kept: 1, rejected: 2 } });
    expect(bad.error).toMatch(/^a\.csv: 2 of 3 rows would be rejected/);
    expect(await titlesIn(lake)).toEqual(["A"]);
  });

  it("is published when exactly half is rejected", async () => {
    expect((await testLake({ intercept: withoutReport }).run("a.csv", "title,lyrics\nB,words\nC,\n")).status).toBe(
      "succeeded",
    );
  });

  it("can be removed and loaded again", async () => {
    const lake = testLake({ intercept: withoutReport });
    await lake.run("a.csv", songsCsv("A", "B"));
    expect(await lake.client.remove("a.csv")).toEqual({ source: "a.csv", rows: 2 });
    expect(await titlesIn(lake)).toEqual([]);
    await expect(removeSource(lake.lake, "a.csv")).rejects.toThrow('no source "a.csv"');
    expect((await lake.run("a.csv", songsCsv("A", "B"))).status).toBe("succeeded");
  });

  it("is refused at once when it is over the size limit", async () => {
    const { land, lake, ended } = testLake({ intercept: withoutReport });
    const upload = { ...(await land("huge.csv", songsCsv("A"))), size: MAX_UPLOAD_BYTES + 1 };
    const [run] = runsOf(await ended(await submitUpload(lake, upload)));
    expect(run.error).toBe("huge.csv: 111 GB is over the limit of 110 GB. Split it.");
  });
});

describe("two uploads to one key", () => {
  it.each([
    ["other rows", ["New"], songsCsv("New")],
    ["the rows that were there before", ["First"], songsCsv("First")],
  ])("end in the later one, with %s, although the earlier finishes last", async (_, titles, later) => {
    const gate = gateOn("publish");
    let isArmed = false;
    const lake = testLake({
      intercept: (invoke) => (task, event) => (isArmed ? gate.intercept(invoke) : invoke)(task, event),
    });
    await lake.run("a.csv", songsCsv("First"));
    isArmed = true;
    const slow = await submitUpload(lake.lake, await lake.land("a.csv", songsCsv("Old")));
    await gate.reached;
    const { id } = await submitUpload(lake.lake, await lake.land("a.csv", later));
    await expect
      .poll(async () => (await observeJobs(lake.lake)).find((job) => job.id === id)?.loaded, { timeout: 60_000 })
      .toBe(true);
    gate.open();
    expect(runsOf(await lake.ended(slow))[0]).toMatchObject({ status: "succeeded", published: false });
    expect(await titlesIn(lake)).toEqual(titles);
  });

  it("cannot mix: a run reads the version that it began with", async () => {
    const gate = gateOn("clean");
    const lake = testLake(gate);
    const job = await submitUpload(lake.lake, await lake.land("a.csv", songsCsv("A", "B", "C"), { rangeBytes: 10 }));
    await gate.reached;
    await lake.land("a.csv", songsCsv("X", "Y", "Z"));
    gate.open();
    await lake.ended(job);
    expect(await titlesIn(lake)).toEqual(["A", "B", "C"]);
  });

  it("do not bring back a source that was removed in mid-run", async () => {
    const gate = gateOn("publish");
    const lake = testLake(gate);
    const job = await submitUpload(lake.lake, await lake.land("a.csv", songsCsv("A")));
    await gate.reached;
    await removeSource(lake.lake, "a.csv");
    gate.open();
    expect(runsOf(await lake.ended(job))[0].published).toBe(false);
    expect(await titlesIn(lake)).toEqual([]);
  });
});

describe("an archive", () => {
  it("has a run per member, and a bad one fails alone", async () => {
    const lake = testLake({ intercept: withoutReport });
    const runs = await lake.runAll(
      "x.zip",
      await zipOf({ "a.csv": songsCsv("A"), "bills.csv": "invoice,amount\n1,2\n" }),
    );
    expect(runs.map(({ source, status }) => [source, status])).toEqual([
      ["x.zip/a.csv", "succeeded"],
      ["x.zip/bills.csv", "failed"],
    ]);
    expect(await titlesIn(lake)).toEqual(["A"]);
  });

  it("is replaced member by member, and loses those that it no longer has", async () => {
    const lake = testLake({ intercept: withoutReport });
    await lake.runAll("x.zip", await zipOf({ "a.csv": songsCsv("A"), "b.csv": songsCsv("B"), "c.csv": songsCsv("C") }));
    const runs = await lake.runAll("x.zip", await zipOf({ "a.csv": songsCsv("A"), "b.csv": songsCsv("B2") }));
    expect(runs.map(({ status }) => status)).toEqual(["unchanged", "succeeded"]);
    expect(runs[0].warnings.join()).toContain("x.zip/c.csv is no longer in x.zip, so its rows (1) were removed.");
    expect(await titlesIn(lake)).toEqual(["A", "B2"]);
    await removeSource(lake.lake, "x.zip/a.csv");
    expect(await titlesIn(lake)).toEqual(["B2"]);
    await removeSource(lake.lake, "x.zip");
    expect(await titlesIn(lake)).toEqual([]);
  });
});

describe("an upload's event", () => {
  it("starts one job however often it comes, with its key encoded or not", async () => {
    const { land, lake, ended } = testLake({ intercept: withoutReport });
    const { key, version } = await land("R&B + más/a b.csv", songsCsv("A"));
    const ids = [await onUpload(lake, key, version), await onUpload(lake, "R%26B+%2B+m%C3%A1s/a+b.csv", version)];
    await ended({ id: `${ids[0]}` });
    ids.push(await onUpload(lake, key, version));
    expect(new Set(ids).size).toBe(1);
    expect((await observeJobs(lake)).flatMap(runsOf)).toMatchObject([{ source: key, status: "succeeded" }]);
  });

  it.each(["songs/", "a/.DS_Store", "README.md", "a/LICENSE", "cover.JPG", "~$hits.xlsx", ".git/config"])(
    "is ignored for %s, which comes along with a folder",
    async (name) => {
      const { land, lake } = testLake({ intercept: withoutReport });
      const { key, version } = await land(name, "");
      expect(await onUpload(lake, key, version)).toBeUndefined();
    },
  );
});

describe("retry", () => {
  it("finishes a failed run without redoing its finished ranges", async () => {
    let isBroken = true;
    const lake = testLake({
      intercept: (invoke) => (task, event) =>
        isBroken && task === "extract" ? Promise.reject(new Error("the network is down")) : invoke(task, event),
    });
    const failed = await lake.run("a.csv", songsCsv("A", "B", "C"), { rangeBytes: 10 });
    expect(failed).toMatchObject({ status: "failed", published: false, error: "the network is down" });
    await sweep(lake.lake);
    isBroken = false;
    // Cleaning a range again would need the upload's bytes.
    lake.lake.landing.open = () => expect.unreachable();
    expect(await lake.retry(failed.id)).toMatchObject({ id: failed.id, status: "succeeded", rows: { kept: 3 } });
    expect(await titlesIn(lake)).toEqual(["A", "B", "C"]);
    expect(await lake.query("select status from runs")).toEqual([{ status: "succeeded" }]);
  });

  it("is superseded by a later upload of the same name", async () => {
    let isBroken = true;
    const lake = testLake({
      intercept: (invoke) => (task, event) =>
        isBroken && task === "extract" ? Promise.reject(new Error("down")) : invoke(task, event),
    });
    const failed = await lake.run("a.csv", songsCsv("A"));
    isBroken = false;
    await lake.run("a.csv", songsCsv("B"));
    expect(await lake.retry(failed.id)).toMatchObject({ status: "succeeded", published: false });
    expect(await titlesIn(lake)).toEqual(["B"]);
  });
});
