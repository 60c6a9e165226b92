import { expect, it } from "vitest";
import { updateDocument } from "../../../lib/lake/documents.ts";
import type { Lake } from "../../../lib/lake/lake.ts";
import { readSnapshot } from "../../../lib/lake/snapshot.ts";
import { removeSource } from "../../../lib/pipeline/remove.ts";
import { readSummaries, summarise } from "../../../lib/pipeline/summarise/step.ts";
import { TABLES } from "../../../lib/pipeline/tables.ts";
import { ANALYSES } from "../../../lib/sql/index.ts";
import { testLake, withoutReport } from "../../support/lake.ts";

const SONGS = "genre,lyrics\npop,la la\npop,na na\nrap,yo yo\n";
const CHART = "date,rank,song,artist\n2000-01-01,1,Up,Ada\n";

/** A lake with rows, and with no result kept. */
async function unsummarised(files: Record<string, string>) {
  const made = testLake({ intercept: withoutReport });
  for (const [name, content] of Object.entries(files)) await made.run(name, content);
  return made;
}

/** Calls `before` ahead of each query. */
function watched(lake: Lake, before: (sql: string) => unknown): Lake {
  return { ...lake, sql: { query: async (sql) => Promise.resolve(before(sql)).then(() => lake.sql.query(sql)) } };
}

async function rowsOf(lake: Lake, name: string) {
  const summaries = await readSummaries(lake, TABLES, await readSnapshot(lake.buckets));
  return summaries.find(({ analysis }) => analysis === name)?.rows;
}

it("runs only the analyses whose tables have rows", async () => {
  const { lake } = await unsummarised({ "chart.csv": CHART });
  const ran = (await summarise(lake, TABLES)).filter((name) => !name.startsWith("reject-"));
  expect(ran).toEqual([
    "chart-nulls",
    "chart-runs-per-year",
    "chart-stay-trend",
    "longest-chart-runs",
    "runs-per-chart",
  ]);
});

it("keeps the results, so that reading them takes no query", async () => {
  const { lake } = await unsummarised({ "songs.csv": SONGS });
  await summarise(lake, TABLES);
  const offline = watched(lake, () => Promise.reject(new Error("No query was expected.")));
  expect(await summarise(offline, TABLES)).toEqual([]);
  expect(await rowsOf(offline, "songs-per-genre")).toEqual([
    { genre: "pop", songs: 2, share: 0.6667 },
    { genre: "rap", songs: 1, share: 0.3333 },
  ]);
});

it("leaves the most covered titles alone until the covers change", async () => {
  const { lake, run, train } = testLake({ intercept: withoutReport });
  const lyrics = Array.from({ length: 60 }, (_, at) => `word${at}`).join(" ");
  const version = (artist: string) => `title,artist,lyrics\nRain,${artist},${lyrics}\n`;
  for (const artist of ["Ada Moss", "Bo Tide"]) await run(`${artist}.csv`, version(artist), { studies: ["works"] });
  expect(await summarise(lake, TABLES)).toContain("most-covered");
  await run("third.csv", version("Cy Rope"));
  expect(await summarise(lake, TABLES)).not.toContain("most-covered");
  await train("works");
  await summarise(lake, TABLES);
  expect(await rowsOf(lake, "most-covered")).toMatchObject([{ title: "Rain", title_pairs: 3 }]);
});

it("runs again only what a new source touches", async () => {
  const { lake, run } = await unsummarised({ "songs.csv": SONGS });
  await summarise(lake, TABLES);
  // No query gives this count, so it stays only if the analysis does not run again.
  const rows = [{ songs: -1 }];
  await updateDocument(lake.buckets.models, "summary/song-count.json", (kept) => ({ ...kept, rows }));
  await run("chart.csv", CHART);
  await summarise(lake, TABLES);
  expect(await rowsOf(lake, "song-count")).toEqual(rows);
  expect(await rowsOf(lake, "longest-chart-runs")).toHaveLength(1);
});

it("never gives the result for rows that were replaced", async () => {
  const { lake, run } = await unsummarised({ "songs.csv": SONGS });
  await summarise(lake, TABLES);
  const old = await lake.buckets.models.get("summary/songs-per-genre.json");
  await run("songs.csv", "genre,lyrics\njazz,doo wop\n");
  await lake.buckets.models.put("summary/songs-per-genre.json", old ?? new Uint8Array());
  expect(await rowsOf(lake, "songs-per-genre")).toEqual([{ genre: "jazz", songs: 1, share: 1 }]);
});

it("does not keep a result during which its table changed", async () => {
  const { lake } = await unsummarised({ "songs.csv": SONGS, "chart.csv": CHART });
  let removal: Promise<unknown> | undefined;
  await summarise(
    watched(lake, () => {
      removal ??= removeSource(lake, "songs.csv");
      return removal;
    }),
    TABLES,
  );
  const kept = await lake.buckets.models.list("summary/");
  expect(kept).toContain("summary/chart-nulls.json");
  expect(kept).not.toContain("summary/song-count.json");
});

it("brings the catalog up to date before it asks", async () => {
  const { lake } = await unsummarised({ "chart.csv": CHART });
  const calls: string[] = [];
  const catalog = { setPartitions: async ({ name }: { name: string }) => void calls.push(name) };
  await summarise({ ...watched(lake, () => calls.push("query")), catalog }, TABLES);
  expect(calls.slice(0, calls.indexOf("query"))).toContain("charts");
});

it("runs queries side by side, but fewer than an account's limit on Athena", async () => {
  const { lake } = await unsummarised({ "songs.csv": SONGS });
  let active = 0;
  let most = 0;
  const slow = watched(lake, async () => {
    most = Math.max(most, ++active);
    await new Promise((resolve) => setTimeout(resolve, 20));
    active--;
  });
  expect((await summarise(slow, TABLES)).length).toBeGreaterThan(20);
  expect(most).toBe(8);
});

it("names the analysis that fails", async () => {
  const { lake } = await unsummarised({ "chart.csv": CHART });
  const broken = ANALYSES.find(({ name }) => name === "chart-nulls")?.sql;
  const failing = watched(lake, (sql) => sql === broken && Promise.reject(new Error("Query exhausted resources")));
  await expect(summarise(failing, TABLES)).rejects.toThrow(
    "The analysis chart-nulls failed: Query exhausted resources",
  );
});
