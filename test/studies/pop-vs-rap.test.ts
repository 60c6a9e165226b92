import { describe, expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf, modelNamed, predictorOf, selectedModels } from "../support/studies.ts";

const COMMON = "the a night road we you they go stay again now then over under town door window river".split(" ");
const OWN: Record<string, string[]> = { pop: ["candle", "velvet"], rap: ["concrete", "engine"], rock: ["amplifier"] };

function lyricsWith(own: string[], random: Random) {
  const line = () => [...random.shuffle([...COMMON]).slice(0, 5), own[random.below(own.length)]].join(" ");
  return Array.from({ length: 6 }, line).join("\n");
}

/** Four songs an artist. Only the words tell the genres apart. */
function songsOf(genre: string, count: number) {
  const random = new Random(genre.charCodeAt(1));
  return Array.from({ length: count }, (_, index) => ({
    title: `Song ${index}`,
    artist: `${genre} act ${index >> 2}`,
    genre,
    year: 2000 + random.below(20),
    lyrics: lyricsWith(OWN[genre], random),
  }));
}

const SONGS = [...songsOf("pop", 80), ...songsOf("rap", 60), ...songsOf("rock", 20)];

async function lakeWith(songs: typeof SONGS, options = {}) {
  const lake = testLake({ intercept: withoutReport });
  await lake.run("songs.csv", csvOf(songs), options);
  return lake;
}

describe("pop-vs-rap", () => {
  it("selects a model that reads the words, and says which words drove it", async () => {
    const model = await (await lakeWith(SONGS)).train("pop-vs-rap");
    expect(model.card).toMatchObject({ rows: 140, facts: { rowsUsed: 120 } });
    expect(modelNamed(model, "majority").metrics.accuracy).toBeCloseTo(0.5, 1);
    const [selected, ...others] = selectedModels(model);
    expect(others).toEqual([]);
    expect(selected).toMatchObject({ name: expect.stringContaining("words"), metrics: { accuracy: 1 } });
    const forRap = selected.drivers?.filter(({ label }) => label === "rap").map(({ feature }) => feature);
    expect(forRap?.slice(0, 2).sort()).toEqual(OWN.rap);

    const predict = await predictorOf(model);
    const prediction = predict({ lyrics: Buffer.from("the engine on the road") }, true);
    expect(prediction.label).toBe("rap");
    expect(prediction.probabilities.pop + prediction.probabilities.rap).toBeCloseTo(1);
    expect(prediction.drivers?.[0]).toMatchObject({ feature: "engine", label: "rap" });
    expect(predict({ lyrics: Buffer.from("[Intro] ...") })).toEqual({
      label: null,
      probabilities: {},
      note: expect.stringContaining("no words"),
    });
  });

  it("counts a song once, and leaves out what is not a song", async () => {
    const lake = await lakeWith(SONGS);
    const copies = SONGS.slice(0, 9).map((song) => ({ ...song, title: song.title.toUpperCase() }));
    await lake.run(
      "more.csv",
      csvOf([...copies, { ...SONGS[0], title: "Novel", lyrics: "and so on\n".repeat(20_000) }]),
    );
    expect((await lake.train("pop-vs-rap")).card.rows).toBe(140);
  });

  it("cannot profit from knowing an artist, unless the split is random", async () => {
    const random = new Random(1);
    const catchphrases = SONGS.slice(0, 140).map((song, index) => ({
      ...song,
      artist: `Act ${index >> 2}`,
      lyrics: lyricsWith([`catchphrase${"x".repeat(index >> 2)}`], random),
    }));
    const lake = await lakeWith(catchphrases);
    const accuracy = async (split: string) =>
      modelNamed(await lake.train("pop-vs-rap", { split, folds: "3" }), "words").metrics.accuracy;
    expect(await accuracy("grouped")).toBeLessThan(0.65);
    expect(await accuracy("random")).toBeGreaterThan(0.85);
  });

  it("samples the same songs and stores the same model whatever the range size, and another for another seed", async () => {
    const [whole, cut] = [await lakeWith(SONGS), await lakeWith(SONGS, { rangeBytes: 5000 })];
    const train = async (lake: typeof whole, seed: string) => {
      const model = await lake.train("pop-vs-rap", { seed, sample: "100" });
      expect(model.card.facts?.rowsUsed).toBe(100);
      return [model.card.models, Buffer.from(await model.get("model.json")).toString()];
    };
    const first = await train(whole, "1");
    expect(await train(cut, "1")).toEqual(first);
    expect((await train(whole, "2"))[1]).not.toEqual(first[1]);
  });

  it("takes any two genres, and finds the feature that tells them apart among all 255 subsets", async () => {
    const dated = SONGS.map((song) => ({ ...song, year: song.genre === "rock" ? 1975 : song.year }));
    const model = await (await lakeWith(dated)).train("pop-vs-rap", { genres: "Rock, pop", subsets: "all" });
    expect(model.card).toMatchObject({ rows: 100, facts: { subsetsTried: 255 } });
    expect(modelNamed(model, "best-subset")).toMatchObject({
      parameters: { features: expect.stringContaining("year") },
      metrics: { accuracy: 1 },
      confusion: { labels: ["rock", "pop"] },
    });
    expect(modelNamed(model, "forest").drivers?.[0].feature).toBe("year");
  });

  it("says why it cannot be trained", async () => {
    const lake = await lakeWith(SONGS.map((song) => ({ ...song, artist: "One Act", title: song.genre + song.title })));
    await expect(lake.train("pop-vs-rap", { genres: "pop,jazz" })).rejects.toThrow("found 80 of pop and 0 of jazz");
    await expect(lake.train("pop-vs-rap", { language: "pt" })).rejects.toThrow("0 of rap in pt");
    await expect(lake.train("pop-vs-rap", { genres: "pop,pop" })).rejects.toThrow("two different genres");
    await expect(lake.train("pop-vs-rap")).rejects.toThrow("too few artists");
  });
});
