import { describe, expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import { madeUpSongs, songData, trainOn } from "./fixtures.ts";

const SIZES = { pop: 120, rap: 80, rock: 40 };
const songs = madeUpSongs(SIZES);

describe.each(["blend", "streamed"])("the %s genre model", (model) => {
  it("learns the genres of a file that is sorted by them, beside its baselines", async () => {
    const { rows, models, selected, majority, predict } = await trainOn(songData(songs), { model });
    expect(rows).toBe(240);
    expect(models.map(({ name, role, selected }) => [name, role, selected])).toEqual([
      ["majority", "trivial", false],
      ["original", "original", false],
      [model, "candidate", true],
    ]);
    expect(majority.metrics.accuracy).toBe(0.5);
    expect(selected.metrics.accuracy).toBeGreaterThan(0.95);
    expect(selected.classes?.map(({ rows }) => rows)).toEqual([24, 16, 8]);
    expect(selected.roc?.map(({ label }) => label)).toEqual(["pop", "rap", "rock"]);
    for (const name of Object.keys(SIZES)) {
      expect(selected.drivers?.find(({ label }) => label === name)?.feature).toMatch(new RegExp(`^${name}\\d$`));
      expect(predict(`la1 ${name}1 la2 ${name}2 ${name}3`)?.label).toBe(name);
    }
  });

  it("is the same for the same seed however the rows are cut into files, and not for another seed", async () => {
    const whole = await trainOn(songData(songs), { model });
    const cut = await trainOn(songData(songs, { partRows: 37, groupRows: 10 }), { model });
    const reseeded = await trainOn(songData(songs), { model, seed: "2" });
    expect(cut.models).toEqual(whole.models);
    expect(cut.saved).toBe(whole.saved);
    expect(reseeded.saved).not.toBe(whole.saved);
  });

  it("falls to the majority, and knows it, when the labels are shuffled", async () => {
    const many = madeUpSongs({ pop: 300, rap: 200, rock: 100 });
    const genres = new Random(1).shuffle(many.map((song) => song.genre));
    const data = songData(many.map((song, row) => ({ ...song, genre: genres[row] })));
    const { selected, majority } = await trainOn(data, { model, folds: "2" });
    expect(Math.abs(selected.metrics.accuracy - majority.metrics.accuracy)).toBeLessThan(0.05);
    expect(selected.metrics.logLoss).toBeLessThan(majority.metrics.logLoss + 0.05);
  });

  it("is about as sure as it is right", async () => {
    const sizes = { pop: 400, rap: 400 };
    const { predict } = await trainOn(songData(madeUpSongs(sizes, { share: 0.03 })), { model });
    let sureness = 0;
    let hits = 0;
    for (const song of madeUpSongs(sizes, { share: 0.03, seed: 2 })) {
      const prediction = predict(song.lyrics);
      sureness += Math.max(...Object.values(prediction?.probabilities ?? {})) / 800;
      hits += Number(prediction?.label === song.genre) / 800;
    }
    expect(hits).toBeLessThan(0.9);
    expect(Math.abs(sureness - hits)).toBeLessThan(0.06);
  });

  it("gains from the artist only when artists may be on both sides", async () => {
    const data = songData(madeUpSongs({ pop: 160, rap: 160 }, { share: 0 }));
    const apart = await trainOn(data, { model, artist: "true", folds: "2" });
    const mixed = await trainOn(data, { model, artist: "true", split: "random" });
    expect(apart.selected.metrics.accuracy).toBeLessThan(0.6);
    expect(mixed.selected.metrics.accuracy).toBeGreaterThan(0.85);
  });

  it("uses the year when asked to, and does without one", async () => {
    const plain = madeUpSongs({ pop: 200, rap: 200 }, { share: 0 });
    const data = songData(plain.map((song) => ({ ...song, year: song.genre === "pop" ? 1965 : 1995 })));
    const { predict } = await trainOn(data, { model, yearBucket: "true" });
    expect(predict("la1", { year: 1950 })?.label).toBe("pop");
    expect(predict("la1", { year: 1999 }, true)?.drivers?.[0]).toMatchObject({
      feature: "(year: 1990s)",
      label: "rap",
    });
    // A missing year adds nothing: the song is scored as one of an era that no training song has, near the even shares.
    const everyWord = Array.from({ length: 150 }, (_, word) => `la${word}`).join(" ");
    const undated = predict(everyWord);
    expect(undated).toEqual(predict(everyWord, { year: 1985 }));
    expect(undated?.probabilities.pop).toBeGreaterThan(0.35);
    expect(undated?.probabilities.pop).toBeLessThan(0.65);
  });

  it("tells one genre from the rest", async () => {
    const { selected, predict } = await trainOn(songData(songs), { model, target: " Rap", buckets: "4096" });
    expect(selected).toMatchObject({ task: "rap", confusion: { labels: ["not rap", "rap"] } });
    expect(selected.metrics.auc).toBeGreaterThan(0.98);
    expect(predict("rock1 pop2 pop3")?.label).toBe("not rap");
  });

  it("takes any text for a genre or a word, and gives no label to lyrics without words", async () => {
    const renamed = songs.map((song) => ({ ...song, genre: song.genre === "rap" ? "__proto__" : song.genre }));
    const { predict } = await trainOn(songData(renamed), { model });
    const prediction = predict("[pop1 pop2 pop3] rap1 rap2 rap3 constructor", {}, true);
    expect(Object.keys(prediction?.probabilities ?? {})).toEqual(["__proto__", "pop", "rock"]);
    expect(prediction?.drivers?.[0]).toMatchObject({ feature: expect.stringMatching(/^rap\d/), label: "__proto__" });
    expect(predict("[Instrumental] ...")).toEqual({
      label: null,
      probabilities: {},
      note: expect.stringContaining("no words"),
    });
  });
});

describe("the genre study", () => {
  it("saves a blend that has the words of the held-out artists too", async () => {
    const marked = songs.map((song, row) => ({ ...song, lyrics: `${song.lyrics} x${row >> 2}` }));
    const { predict } = await trainOn(songData(marked), { model: "blend" });
    const rock = (lyrics: string) => predict(lyrics)?.probabilities.rock ?? 0;
    for (let artist = 50; artist < 60; artist++) expect(rock(`x${artist}`)).toBeGreaterThan(rock("unheard"));
  });

  it("saves a streamed model that has learnt from the held-out artists too", async () => {
    const { predict } = await trainOn(songData(songs), { model: "streamed", artist: "true" });
    const rock = (artist?: string) => predict("la1", { artist })?.probabilities.rock ?? 0;
    for (let artist = 0; artist < 10; artist++) expect(rock(`rock artist ${artist}`)).toBeGreaterThan(rock());
  });

  it("keeps the hundred commonest of hundreds of genres", async () => {
    const sizes = Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`g${at}x`, at < 100 ? 12 : 1 + (at % 6)]));
    const { rows, selected } = await trainOn(songData(madeUpSongs(sizes, { share: 0.4 })), { model: "streamed" });
    expect(rows).toBe(1200);
    expect(selected.classes).toHaveLength(100);
    expect(selected.metrics.accuracy).toBeGreaterThan(0.9);
  });

  it("learns from twenty songs without artists", async () => {
    const few = madeUpSongs({ pop: 10, rap: 10 }, { share: 0.4 }).map(({ lyrics, genre }) => ({ lyrics, genre }));
    const { predict } = await trainOn(songData(few));
    expect(["pop1 pop2", "rap1 rap2"].map((lyrics) => predict(lyrics)?.label)).toEqual(["pop", "rap"]);
  });

  it.each([
    ["no song has a genre", songs.map((song) => ({ ...song, genre: null })), {}],
    ['the lake has 30 of "pop", 4 of "rap"', madeUpSongs({ pop: 30, rap: 4 }), {}],
    ["it needs 20 songs with a genre, and the lake has 12", madeUpSongs({ pop: 6, rap: 6 }), {}],
    ['it needs 5 songs of "jazz"', songs, { target: "jazz" }],
    ["too few artists", songs.map((song) => ({ ...song, artist: "One Band" })), {}],
  ])("is skipped with the reason: %s", async (reason, given, settings) => {
    await expect(trainOn(songData(given), settings)).rejects.toMatchObject({
      name: "NotEnoughData",
      message: expect.stringContaining(reason),
    });
  });
});
