import { beforeAll, describe, expect, it } from "vitest";
import { TOPIC_ANALYSES } from "../../../lib/sql/topics/index.ts";
import type { ModelCard } from "../../../lib/studies/study.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { plantedSongs, songsCsv, themeOfWord } from "../../support/themes.ts";

const THEMES = 10;
const planted = plantedSongs(600, THEMES).map((song, index) => ({
  ...song,
  lyrics: `${song.lyrics} everywhere always music ${["dancing", "danced", "dancin'"][index % 30] ?? ""}`,
}));
const foreign = plantedSongs(40, 1, 2).map((song) => ({ ...song, language: "pt", lyrics: `saudade ${song.lyrics}` }));

describe("the topics study", () => {
  const lake = testLake({ intercept: withoutReport });
  const named = (name: string) => lake.query(TOPIC_ANALYSES.find((analysis) => analysis.name === name).sql);
  let card: ModelCard;

  beforeAll(async () => {
    await lake.run("planted.csv", songsCsv([...planted, ...foreign]));
    ({ card } = await lake.train("topics"));
  });

  it("recovers every planted topic, in 15 words each", async () => {
    const topics = await lake.query("select list(word order by rank) as words from topics group by topic");
    const themes = topics.map(({ words }) => {
      expect(words).toHaveLength(15);
      return [...new Set(words.filter((word) => word !== "dance").map(themeOfWord))];
    });
    expect(themes.sort()).toEqual([...Array(THEMES).keys()].map((theme) => [theme]));
    expect(card.models[0].metrics.coherence).toBeGreaterThan(0.4);
  });

  it("counts lemmas of English songs, without stop words or a word that every song has", async () => {
    expect(card.rows).toBe(planted.length);
    const real = await lake.query("select word, decade, songs, share from decade_words where word not like '%x'");
    expect(real).toEqual([1920, 1930, 1940].map((decade) => ({ word: "dance", decade, songs: 20, share: 1 / 3 })));
  });

  it("shows each decade led by the topic that was planted in it", async () => {
    const rows = await named("topics-per-decade");
    expect(rows).toHaveLength(THEMES * THEMES);
    const leaders = rows.filter(({ share }) => share > 0.75);
    expect(leaders.map(({ decade, words, songs }) => [decade, themeOfWord(words.split(", ")[1]), songs])).toEqual(
      [...Array(THEMES).keys()].map((theme) => [1920 + 10 * theme, theme, 60]),
    );
    expect(rows.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(THEMES, 2);
  });

  it("lists each decade's words", async () => {
    const firsts = (await named("words-per-decade")).filter(({ rank }) => rank === 1);
    expect(firsts.map(({ word }) => themeOfWord(word))).toEqual([...Array(THEMES).keys()]);
    for (const { lift } of firsts) expect(lift).toBeGreaterThan(3);
  });

  it("gives the same topics whatever the range size", async () => {
    const cut = testLake({ intercept: withoutReport });
    await cut.run("planted.csv", songsCsv([...planted, ...foreign]), { rangeBytes: 90_000 });
    expect((await cut.train("topics")).card.details).toEqual(card.details);
  });
});

it.each([
  [
    "too few English songs",
    [...foreign, ...planted.slice(0, 5)],
    "10 topics need 30 English songs, and the lake has 5",
  ],
  [
    "a few English songs among many others",
    [...plantedSongs(400, 1, 2).map((song) => ({ ...song, language: "pt" })), ...planted.slice(0, 40)],
    "the lake's 40 are too small a part of it",
  ],
  ["too few words", planted.slice(0, 40).map((song) => ({ ...song, lyrics: "ooh music" })), "topics need 15 words"],
])("is skipped, with the reason, on %s", async (_, songs, reason) => {
  const lake = testLake({ intercept: withoutReport });
  await lake.run("few.csv", songsCsv(songs));
  await expect(lake.train("topics")).rejects.toThrow(reason);
});
