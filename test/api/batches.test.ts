import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { inBatches } from "../../lib/api/batches.ts";
import { RunError } from "../../lib/api/errors.ts";
import type { Run } from "../../lib/api/types.ts";
import { jobOfRun } from "../../lib/lake/manifest.ts";
import { readSnapshot } from "../../lib/lake/snapshot.ts";
import { readSummaries, summarise } from "../../lib/pipeline/summarise/step.ts";
import { TABLES } from "../../lib/pipeline/tables.ts";
import { testLake, withoutReport } from "../support/lake.ts";

const fileOf = (at: number, title = `Song ${at}`) => ({
  name: `${at}.csv`,
  content: `title,artist,genre,year,lyrics\n${title},Act ${at % 7},${at % 3 ? "pop" : "rap"},${1970 + at},la la ${at}\n`,
});
const filesOf = (count: number) => Array.from({ length: count }, (_, at) => fileOf(at));
const NO_STUDIES = { studies: [] };

async function loaded(count: number) {
  const made = testLake({ intercept: withoutReport });
  const { runs } = await made.client.run(filesOf(count), NO_STUDIES);
  const titles = async () => (await made.query("select title from songs order by year")).map(({ title }) => title);
  return { ...made, runs, titles };
}

const failedRuns = (call: Promise<unknown>): Promise<Run[]> =>
  call.then(
    () => [],
    (error) => (error instanceof RunError ? error.runs : Promise.reject(error)),
  );

it("batches only long rows of small tables", () => {
  const small = (count: number) => Array(count).fill({ name: "a.csv", size: 1000 });
  const inputs = [...small(210), { name: "a.zip", size: 1 }, ...small(16), { name: "b.csv", size: 1e8 }, {}];
  expect(inBatches(inputs).map(({ length }) => length)).toEqual([200, ...Array(11).fill(1), 16, 1, 1]);
});

describe("many small files", () => {
  it("share a job, and are each a source that is replaced, rolled back and removed alone", async () => {
    const { client, runs, titles } = await loaded(20);
    expect(new Set(runs.map(({ id }) => jobOfRun(id))).size).toBe(1);
    expect(runs.map(({ source, status }) => [source, status])).toEqual(filesOf(20).map((f) => [f.name, "succeeded"]));
    expect((await client.runs(runs[1].id)).runs).toMatchObject([{ source: "1.csv" }]);

    const again = await client.run([fileOf(0, "New"), fileOf(1, "Newer"), ...filesOf(20).slice(2)], NO_STUDIES);
    expect(again.runs.map(({ status }) => status)).toEqual(["succeeded", "succeeded", ...Array(18).fill("unchanged")]);
    await client.rollback("1.csv");
    await client.remove("2.csv");
    expect((await titles()).slice(0, 3)).toEqual(["New", "Song 1", "Song 3"]);
    expect(await client.check()).toEqual({ problems: [] });
  });

  it("are published although one of them is refused", async () => {
    const { client, query } = testLake({ intercept: withoutReport });
    const runs = await failedRuns(client.run([{ name: "bad.csv", content: "a,b\n1,2\n" }, ...filesOf(20)], NO_STUDIES));
    expect(runs.filter(({ status }) => status === "failed").map(({ source }) => source)).toEqual(["bad.csv"]);
    expect(await query("select count(*) as n from songs")).toEqual([{ n: 20 }]);
  });

  it("are finished by a retry, which does not undo a later upload of one", async () => {
    let isBroken = true;
    const { client, query } = testLake({
      intercept: (invoke) => (task, event) =>
        task === "publish" && isBroken ? Promise.reject(new Error("Broken")) : withoutReport(invoke)(task, event),
    });
    const [{ id }] = await failedRuns(client.run(filesOf(20), NO_STUDIES));
    isBroken = false;
    await client.run([fileOf(0, "New")], NO_STUDIES);
    expect((await client.retry(id)).runs.filter(({ published }) => published)).toHaveLength(19);
    expect(await query("select count(*) as n, min(title) as title from songs")).toEqual([{ n: 20, title: "New" }]);
  });

  it("come back from the jobs' records when the manifest is lost", async () => {
    const { client, folder, titles } = await loaded(16);
    await client.remove("3.csv");
    const before = await titles();
    for (const name of ["_manifest.json", "_manifest.copy.json"]) rmSync(join(folder, "cleaned", name));
    await client.rebuild();
    expect(await titles()).toEqual(before);
  });

  it("give an own table the types that they all fit", async () => {
    const { client, query } = testLake({ intercept: withoutReport });
    const files = filesOf(16).map(({ name }, at) => ({ name, content: `shop,sold\nShop ${at},${at + 10}\n` }));
    await client.run(files, { ...NO_STUDIES, table: "sales" });
    expect(await query("select sum(sold) as sold from sales")).toEqual([{ sold: 280 }]);
  });
});

it("analyses many small sources from packs, which follow a removal and mend themselves", async () => {
  const { client, lake, folder, runs } = await loaded(34);
  const packs = join(folder, "models", "packs");
  async function expectAnalysesToHold() {
    rmSync(join(folder, "models", "summary"), { recursive: true, force: true });
    const unpacked = await readSummaries(lake, TABLES, await readSnapshot(lake.buckets));
    await summarise(lake, TABLES);
    expect(await readSummaries(lake, TABLES, await readSnapshot(lake.buckets))).toEqual(unpacked);
  }
  await expectAnalysesToHold();

  // A packed part is not opened again.
  const part = join(folder, "cleaned", "songs", runs[5].id, "part-00000.parquet");
  const bytes = readFileSync(part);
  writeFileSync(part, Buffer.alloc(bytes.length));
  await client.run([fileOf(40)], NO_STUDIES);
  expect(await summarise(lake, TABLES)).toContain("song-count");
  writeFileSync(part, bytes);

  for (const name of readdirSync(packs)) if (name !== "index.json") writeFileSync(join(packs, name), "cut");
  await expectAnalysesToHold();
  for (const at of [0, 1, 2, 3]) await client.remove(`${at}.csv`);
  await summarise(lake, TABLES);
  expect(readdirSync(packs)).toEqual([]);
});
