import { expect, it } from "vitest";
import { type Sampling, sampleCharts } from "../../../lib/acquire/collect/sample.ts";
import type { Cell } from "../../../lib/lake/lake.ts";
import { testLake, withoutReport } from "../../support/lake.ts";

const ROWS = [1990, 1991].flatMap((year) => Array.from({ length: 40 }, (_, n) => [`Song ${year} ${n}`, "Ada", year]));

function sample(sampling: Partial<Sampling>, rows: Cell[][] = ROWS) {
  async function* pages() {
    yield rows;
  }
  const sql = {
    query: async () => ({
      columns: ["title", "artist", "first_year"],
      types: ["varchar", "varchar", "integer"],
      pages: pages(),
    }),
  };
  return sampleCharts(sql, { perYear: 5, seed: 1, ...sampling });
}

it("takes as many of each year as asked, or all that there are", async () => {
  expect((await sample({ perYear: 2 })).map(({ year }) => year)).toEqual([1990, 1990, 1991, 1991]);
  expect(await sample({ perYear: 150 })).toHaveLength(80);
});

it("depends on the seed, and not on the order of rows or on the other years", async () => {
  const both = await sample({});
  expect(await sample({ years: [1991] }, ROWS.toReversed())).toEqual(both.slice(5));
  expect(await sample({ seed: 2 })).not.toEqual(both);
});

it("draws from the largest of several charts, and says so", async () => {
  const { lake, run } = testLake({ intercept: withoutReport });
  const rows = [
    "1990-01-06,1,Up,Ada,Peru",
    "1991-01-05,1,Up,Ada,Chile",
    "1991-01-05,2,Down,Bo,Chile",
    "1991-01-12,1,Up,Ada,Chile",
  ];
  await run("charts.csv", `date,rank,song,artist,region\n${rows.join("\n")}\n1990-01-06,2,Only,Cy,Peru\n`);
  const warnings: string[] = [];
  const songs = await sampleCharts(lake.sql, { perYear: 5, seed: 1, warn: (warning) => warnings.push(warning) });
  expect(songs.map(({ title, year }) => `${title} ${year}`).sort()).toEqual(["Down 1991", "Up 1991"]);
  expect(warnings).toEqual(['The lake has 2 charts. The songs are drawn from the largest, "Chile".']);
});

it("holds every smaller sample", async () => {
  expect(await sample({ perYear: 8 })).toEqual(expect.arrayContaining(await sample({})));
});

it("counts two spellings of a song once, in its first year", async () => {
  const rows = [
    ["Don't Go", "Beyoncé", 1990],
    ["DONT GO", "Beyonce", 1991],
  ];
  expect(await sample({}, rows)).toEqual([{ title: "Don't Go", artist: "Beyoncé", year: 1990 }]);
});

it("says what is wrong when there is nothing to take", async () => {
  await expect(sample({}, [])).rejects.toThrow("The charts table is empty");
  await expect(sample({ years: [2001] })).rejects.toThrow("runs from 1990 to 1991");
});
