import { beforeAll, describe, expect, it } from "vitest";
import { currentModel } from "../../../lib/studies/model-store.ts";
import { NeighbourSearch } from "../../../lib/studies/similar/neighbours.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { plantedSongs, songsCsv, themeOfWord } from "../../support/themes.ts";

const THEMES = 4;
const planted = plantedSongs(240, THEMES);
const vectorsOf = (lake: ReturnType<typeof testLake>) =>
  lake.query("select title, cluster, vector from song_vectors join songs using (song_id) order by title");

describe.each(["100000", "0"])("the similar study, with pairs=%s", (pairs) => {
  const settings = { clusters: String(THEMES), epochs: "20", pairs };
  const csv = songsCsv([...planted, { ...planted[0], title: planted[0].title.toUpperCase() }, { lyrics: "[Intro]" }]);
  const lake = testLake({ intercept: withoutReport });
  let search: NeighbourSearch;

  beforeAll(async () => {
    await lake.run("planted.csv", csv);
    const model = await lake.train("similar", settings);
    expect(model.card.rows).toBe(planted.length);
    search = await NeighbourSearch.open(model);
  });

  it("finds the planted clusters, with their words and artists, and counts a copy once", async () => {
    const clusters = await lake.query("select songs, words, top_artists from song_clusters");
    const themes = clusters.map(({ songs, words, top_artists }) => {
      const [theme, ...others] = new Set(words.map(themeOfWord));
      expect([songs, others, top_artists]).toEqual([60, [], [`Star of ${theme}`, `Extra of ${theme}`]]);
      return theme;
    });
    expect(themes.sort()).toEqual([0, 1, 2, 3]);
  });

  it("gives every song that has words a vector of length 1, a copy too", async () => {
    const rows = await vectorsOf(lake);
    expect(rows).toHaveLength(planted.length + 1);
    for (const { vector } of rows) expect([vector.length, Math.hypot(...vector)]).toEqual([50, expect.closeTo(1, 4)]);
  });

  it("ranks by theme as an exact search of song_vectors does", async () => {
    const { title } = planted[5];
    const rows = await vectorsOf(lake);
    const own = rows.find((row) => row.title === title).vector;
    const exact = rows
      .filter((row) => row.title !== title && row.title.startsWith("Song"))
      .map((row) => ({ title: row.title, score: row.vector.reduce((sum, value, at) => sum + value * own[at], 0) }))
      .sort((a, b) => b.score - a.score)
      .slice(0, 10);
    const found = await search.nearest({ title }, { by: "theme", top: 10 });
    expect(found).toMatchObject(exact.map(({ title, score }) => ({ title, score: expect.closeTo(score, 4) })));
    for (const { artist } of found) expect(artist).toMatch(/ of 1$/);
  });

  it("finds a song by its lyrics with a score of 1, and by a half of them", async () => {
    const { title, artist, lyrics } = planted[9];
    const nearest = (lyrics: string) => search.nearest({ lyrics }, { by: "words", top: 1 });
    expect(await nearest(lyrics)).toEqual([{ title, artist, song_id: expect.any(String), score: 1 }]);
    expect(await nearest(lyrics.slice(0, lyrics.length / 2))).toMatchObject([{ title }]);
  });
});

it("gives the same model for a seed whatever the range size, also from a sample", async () => {
  const [whole, cut] = [testLake({ intercept: withoutReport }), testLake({ intercept: withoutReport })];
  await whole.run("planted.csv", songsCsv(planted));
  await cut.run("planted.csv", songsCsv(planted), { rangeBytes: 20_000 });
  for (const lake of [whole, cut]) await lake.train("similar", { sample: "100" });
  const vectors = await vectorsOf(whole);
  expect(await vectorsOf(cut)).toEqual(vectors);
  await whole.train("similar", { sample: "100", seed: "2" });
  expect(await vectorsOf(whole)).not.toEqual(vectors);
});

it("folds new songs into the models of a large lake until a quarter of it has changed", async () => {
  const studies = ["similar", "topics"];
  const lake = testLake({
    intercept: withoutReport,
    settings: { studySettings: { similar: { sample: "100" }, topics: { sample: "100" } } },
  });
  const upload = async (count: number, seed: number) => {
    await lake.run(`${seed}.csv`, songsCsv(plantedSongs(count, THEMES, seed)), { studies });
    const models = await Promise.all(studies.map((study) => currentModel(lake.lake.buckets, study)));
    return models.map(({ card }) => `${card.facts.model} ${card.rows}`);
  };
  expect(await upload(200, 1)).toEqual(["fitted 200", "fitted 200"]);
  const before = await vectorsOf(lake);

  expect(await upload(30, 2)).toEqual(["folded in 230", "folded in 230"]);
  expect((await vectorsOf(lake)).slice(0, 200)).toEqual(before);
  const search = await NeighbourSearch.open(await currentModel(lake.lake.buckets, "similar"));
  expect(await search.nearest({ title: "Song 2.3" }, { by: "words", top: 2 })).toHaveLength(2);

  expect(await upload(30, 3)).toEqual(["fitted 260", "fitted 260"]);
});

it("is skipped, with the reason, on one song", async () => {
  const lake = testLake({ intercept: withoutReport });
  await lake.run("one.csv", songsCsv(planted.slice(0, 1)));
  await expect(lake.train("similar")).rejects.toThrow("needs 2 that have words, and the lake has 1");
});
