import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { TABLES } from "../../lib/pipeline/tables.ts";
import { ANALYSES } from "../../lib/sql/index.ts";
import { pooledTables } from "../../lib/sql/limit.ts";
import { cardsOf } from "../report/findings.ts";
import { ROOT } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { testLake, withoutReport } from "../support/lake.ts";

const sample = (name: string) => readFileSync(join(ROOT, "samples", name), "utf8");
const CHOSEN = {
  "Ada's, songs.csv": sample("songs.csv"),
  "charts.csv": sample("charts.csv"),
  "tracks.csv": sample("tracks.csv"),
  "artists.csv": sample("artists.csv"),
  "plays.csv": "uts,artist,track\n1680340500,Di,New\n",
};
const OTHERS = {
  "other-songs.csv": "title,artist,genre,year,views,lyrics\nRain,Zed,polka,1931,7,rain on me\nshort row\n",
  "other-charts.csv": "date,rank,song,artist\n1931-01-03,1,Rain,Zed\n",
  "other-tracks.csv":
    "Track Name,Artist Name(s),Genres,Release Date,Valence,Energy\nRain,Zed,polka,1931-01-01,0.9,0.9\n",
  "other-artists.csv": "artist_mb,country_mb,tags_mb\nZed,Peru,polka\n",
  "other-plays.csv": "uts,artist,track\n1580340500,Zed,Rain\n",
};
const sources = Object.keys(CHOSEN);

async function lakeOf(files: Record<string, string>) {
  const { client, run } = testLake({ intercept: withoutReport });
  for (const [name, content] of Object.entries(files)) expect((await run(name, content)).status).toBe("succeeded");
  return client;
}

let [all, alone]: Awaited<ReturnType<typeof lakeOf>>[] = [];
beforeAll(async () => {
  [all, alone] = [await lakeOf({ ...OTHERS, ...CHOSEN }), await lakeOf(CHOSEN)];
});

it.each(ANALYSES.filter((analysis) => pooledTables(analysis, TABLES).length === 0))(
  "limits $name to what a lake of only those sources gives",
  async ({ name }) => {
    expect(await all.query({ name, sources })).toEqual(await alone.query({ name }));
  },
);

it("limits the report's findings likewise, and says so", async () => {
  const read = async (written: Promise<{ path: string }>) => cardsOf(readFileSync((await written).path, "utf8"));
  const limited = await read(all.report({ out: join(temporaryFolder(), "a.html"), sources }));
  const whole = await read(alone.report({ out: join(temporaryFolder(), "b.html") }));
  expect(limited.cards.length).toBeGreaterThan(5);
  expect(limited.cards).toEqual(whole.cards);
  expect(limited.document.querySelector(".alert")?.textContent).toMatch(/^Only .*charts\.csv/);
});

it("refuses an unknown source, no source, and an analysis of what is made from them all", async () => {
  await expect(all.query({ name: "top-artists", sources: ["x.csv"] })).rejects.toThrow('has no source "x.csv"');
  await expect(all.report({ sources: [] })).rejects.toThrow("one or more");
  await expect(all.query({ name: "clusters", sources })).rejects.toThrow("clusters cannot be limited");
});
