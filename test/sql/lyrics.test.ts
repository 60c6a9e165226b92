import { expect, it } from "vitest";
import { testLake, withoutReport } from "../support/lake.ts";

async function lengthsIn(name: string, songs: [artist: string, year: number, words: number][]) {
  const { run, client } = testLake({ intercept: withoutReport });
  const rows = songs.map(([artist, year, words], row) => `Song ${row},${artist},${year},${"la ".repeat(words)}`);
  await run("a.csv", ["title,artist,year,lyrics", ...rows].join("\n"));
  return (await client.query({ name })).filter(({ measure }) => measure === "length");
}

it("gives songs by different artists Student's interval", async () => {
  const [row] = await lengthsIn(
    "lyrics-per-year",
    [10, 20, 30, 40, 50, 60].map((words) => [`Act ${words}`, 2000, words]),
  );
  expect(row).toMatchObject({ year: 2000, songs: 6, artists: 6, mean: 35, deviation: 18.7083, error: 7.63763 });
  // With 5 degrees of freedom, t is 2.571.
  expect(row.high).toBeCloseTo(35 + 2.571 * 7.63763, 0);
  expect(row.low).toBeCloseTo(35 - 2.571 * 7.63763, 0);
});

it("is no surer for ten like songs by each artist than for one", async () => {
  const songs = [10, 20, 30, 40, 50, 60].flatMap((words) => Array(10).fill([`Act ${words}`, 2000, words]));
  expect(await lengthsIn("lyrics-per-year", songs)).toMatchObject([{ songs: 60, artists: 6, error: 7.63763 }]);
});

it("cuts the songs into thirds at whole years", async () => {
  const years = [1950, 1990, 1990, 2000, 2001, 2002, 2003, 2003, 2004];
  const thirds = await lengthsIn(
    "lyrics-trends",
    years.map((year, row) => [`Act ${row}`, year, row + 1]),
  );
  expect(thirds).toMatchObject([
    { source: null, period: "early", first_year: 1950, last_year: 1990, songs: 3, mean: 2 },
    { source: null, period: "late", first_year: 2003, last_year: 2004, songs: 3, mean: 8 },
  ]);
});
