import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf } from "../support/studies.ts";

const HUGE = "zq".repeat(2500);
const MUCH_OF_IT = HUGE.slice(0, 600);

function songsCsv(hugeGenres: number) {
  return csvOf(
    Array.from({ length: 24 }, (_, row) => ({
      title: row === 0 ? HUGE : `Song ${row}`,
      artist: row % 4 === 1 ? HUGE : `Band ${row}`,
      genre: row < hugeGenres ? HUGE : "pop",
      year: 1970 + 2 * row,
      lyrics: `${row < hugeGenres ? "river road" : "city lights"} and we sing all night ${row}`,
    })),
  );
}

it("keeps a huge cell whole in the tables and in predictions, and nowhere that is for reading", async () => {
  const { run, query, client, folder } = testLake();
  const { studies } = await run("a.csv", songsCsv(12), { studies: ["genre", "similar"] });
  expect(studies).toEqual({ genre: "trained", similar: "trained" });
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const forReading = files.filter((file) => /_jobs.*json$|card\.json$|report\.html$/.test(file));
  expect(forReading).toHaveLength(4);
  expect(forReading.filter((file) => readFileSync(join(folder, file), "utf8").includes(MUCH_OF_IT))).toEqual([]);
  const longest = "select max(title) as title, max(artist) as artist, max(genre) as genre from songs";
  expect(await query(longest)).toEqual([{ title: HUGE, artist: HUGE, genre: HUGE }]);
  expect(await query("select max(actual) as label from confusion")).toEqual([{ label: HUGE }]);
  expect((await client.predict({ text: "river road" }, { study: "genre" }))[0].label).toBe(HUGE);
  await expect(client.similar({ title: "zqzqzq" })).rejects.toThrow(/"(zq){99}z…" by "Band 0"/);
});

it.each([
  ["a skip reason", "a.csv", songsCsv(1)],
  ["a warning", "a.json", JSON.stringify({ [HUGE]: [{ title: "A", lyrics: "la la" }], other: [{ n: 1 }] })],
])("quotes only its start in %s", async (_, name, content) => {
  const run = await testLake({ intercept: withoutReport }).run(name, content, { studies: ["genre"] });
  expect(JSON.stringify(run)).toMatch(/\\"(zq){29}z…/);
  expect(JSON.stringify(run)).not.toContain(MUCH_OF_IT);
});
