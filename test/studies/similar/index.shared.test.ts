import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { NeighbourSearch } from "../../../lib/studies/similar/neighbours.ts";
import { testLake } from "../../support/lake.ts";
import { describeShared, shared } from "../../support/shared.ts";
import { songsCsv } from "../../support/themes.ts";

const read = (name: string) => readFileSync(shared("data/songs", name));

describeShared("similar songs in real files", () => {
  it("finds Kylie Minogue's Dancing Queen from ABBA's", { timeout: 600_000 }, async () => {
    const lake = testLake();
    await lake.run("a.csv", read("lyricsfreak-a.csv"));
    await lake.run("b.csv", read("lyricsfreak-sample.csv"));
    await lake.run("c.csv", read("lyricsfreak-no-header.csv"), { columns: ["index", "artist", "title", "lyrics"] });
    const search = await NeighbourSearch.open(await lake.train("similar"));
    for (const by of ["words", "theme"]) {
      const found = await search.nearest({ title: "Dancing Queen", artist: "ABBA" }, { by, top: 3 });
      expect(found).toContainEqual({
        title: "Dancing Queen",
        artist: "Kylie Minogue",
        song_id: expect.any(String),
        score: expect.any(Number),
      });
    }
  });

  // The lake holds only the second halves, so nothing is fitted on a query.
  it("finds a song's second half from its first", { timeout: 600_000 }, async () => {
    const halves = parse(read("billboard-year-end.csv"), { columns: true })
      .map(({ lyrics }) => lyrics.replace(/\[[^\]]*\]/g, " ").toLowerCase())
      .map((lyrics) => lyrics.match(/[a-z]+(?:'[a-z]+)?/g) ?? [])
      .filter((words) => words.length >= 50)
      .map((words) => [words.slice(0, words.length >> 1).join(" "), words.slice(words.length >> 1).join(" ")]);
    const lake = testLake();
    await lake.run(
      "halves.csv",
      songsCsv(halves.map(([, lyrics], song) => ({ title: `${song}`, artist: "A", lyrics }))),
    );
    const search = await NeighbourSearch.open(await lake.train("similar"));
    for (const [by, least] of Object.entries({ words: 0.9, theme: 0.65 })) {
      let hits = 0;
      for (const [song, [lyrics]] of halves.entries()) {
        if ((await search.nearest({ lyrics }, { by, top: 1 }))[0]?.title === `${song}`) hits++;
      }
      console.info(`By ${by}: ${(hits / halves.length).toFixed(3)} of ${halves.length}`);
      expect(hits / halves.length).toBeGreaterThanOrEqual(least);
    }
  });
});
