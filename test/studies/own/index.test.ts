import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import type { Progress, TrainedModel } from "../../../lib/api/types.ts";
import { Random } from "../../../lib/ml/random.ts";
import { temporaryFolder } from "../../support/folders.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { csvOf } from "../../support/studies.ts";
import { themeWord } from "../../support/themes.ts";
import { gigs, MOODS, moodySongs } from "./moods.ts";

const scoresOf = (model: TrainedModel) => model.models.find(({ selected }) => selected)?.metrics ?? {};
const themeText = (theme: number) => Array.from({ length: 30 }, (_, word) => themeWord(theme, word)).join(" ");

async function lakeOf(rows: Parameters<typeof csvOf>[0], options = {}) {
  const lake = testLake({ intercept: withoutReport });
  await lake.run("rows.csv", csvOf(rows), options);
  return lake;
}

describe("a model of a key of extra", () => {
  const songs = moodySongs();
  let lake: Awaited<ReturnType<typeof lakeOf>>;
  let model: TrainedModel;
  beforeAll(async () => {
    lake = await lakeOf(songs);
    model = await lake.client.train("mood", { label: "Mood" });
  });

  it("learns the classes from the lyrics, beside a baseline, with an interval and telling words", () => {
    const [baseline, blend] = model.models;
    expect(baseline).toMatchObject({ role: "trivial", metrics: { accuracy: expect.closeTo(1 / 3, 0.8) } });
    expect(blend).toMatchObject({ name: "blend", selected: true, confusion: { labels: MOODS } });
    expect(blend.headline?.low).toBeGreaterThan(0.9);
    expect(blend.drivers?.find(({ label }) => label === "fierce")?.feature[0]).toBe(themeWord(1, 0)[0]);
    expect(model.facts).toMatchObject({ keptApart: "artist", rowsUsed: 216, leftOut: "24 without mood" });
    expect(model.warnings).toBeUndefined();
  });

  it("predicts, abstains, and leaves the genre alone", async () => {
    const rows = [{ lyrics: themeText(2) }, { lyrics: "я иду по улице и думаю о тебе" }];
    expect(await lake.client.predict(rows, { study: "mood" })).toMatchObject([
      { label: "sad" },
      { label: null, note: expect.stringContaining("The model knows 0") },
    ]);
    expect(await lake.query("select distinct genre from songs order by 1")).toEqual([
      { genre: "pop" },
      { genre: "rock" },
    ]);
  });

  it("streams, and takes a quantity from the values unless it is told otherwise", async () => {
    const streamed = await lake.client.train("year", { label: "year", set: { model: "streamed" } });
    expect(streamed.models.map(({ name }) => name)).toEqual(["mean", "streamed"]);
    expect(scoresOf(streamed).r2).toBeGreaterThan(0.75);
    expect(scoresOf(await lake.client.train("year", { set: { model: "blend" } })).r2).toBeGreaterThan(0.8);
    const [{ value }] = await lake.client.predict({ text: themeText(2) }, { study: "year" });
    expect(Math.abs((value ?? 0) - 1944.5)).toBeLessThan(5);
    const classes = await lake.client.train("year", { label: "year", set: { task: "classes", minRows: 2 } });
    expect(classes.models[1].classes).toHaveLength(30);
  });

  it("learns only from the rows that meet a condition", async () => {
    const narrow = await lake.client.train("two", { label: "mood", where: "element_at(extra, 'mood') <> 'sad'" });
    expect(narrow.models[1].confusion?.labels).toEqual(["calm", "fierce"]);
    expect(narrow.rows).toBe(144);
  });

  it("warns of a column that gives the label away, and not of one that does not", async () => {
    const leaky = await lake.client.train("leaky", { label: "mood", features: ["lyrics", "year", "genre"] });
    expect(leaky.warnings).toEqual([expect.stringMatching(/^The feature year gives mood away/)]);
  });

  it.each([
    ["x", { label: "mod" }, /--label "mod": songs has no such column\. It has .*mood/],
    ["x", { label: "mood", from: "charts" }, /--from "charts": a model learns from songs, tracks, works/],
    ["x", { label: "energy", from: "tracks" }, /The lake has no tracks/],
    ["x", { label: "mood", where: "yaer > 1" }, /--where "yaer > 1": .*yaer/s],
    ["x", { label: "mood", where: "1=1) or (1=1" }, /closes nothing/],
    ["x", { label: "mood", where: "year < 0" }, /needs 20 songs .* 240 outside the condition/],
    ["x", { label: "mood", features: ["Mood"] }, /--features has the label/],
    ["x", { label: "mood", set: { task: "quantity" } }, /set to be a quantity, and holds "calm"/],
    ["x", { label: "title" }, /two titles of 5 songs or more/],
    ["x", { from: "songs" }, /go with --label/],
    ["x", {}, /no study "x".*--label/],
    ["genre", { label: "mood" }, /name of Songlake's own/],
    ["../x", { label: "mood" }, /a model's name has/],
  ])("refuses train %s with %j, and keeps no definition", async (name, options, message) => {
    await expect(lake.client.train(name, options)).rejects.toThrow(message);
    await expect(lake.client.models("x")).rejects.toThrow(/no study "x"/);
  });
});

it("falls to its baseline with shuffled labels", async () => {
  const songs = moodySongs(600);
  const moods = new Random(5).shuffle(songs.map(({ Mood }) => Mood));
  const { client } = await lakeOf(songs.map((song, at) => ({ ...song, Mood: moods[at] })));
  const { models, warnings } = await client.train("mood", { label: "mood", set: { folds: 3 } });
  expect(models[1].metrics.accuracy).toBeLessThan(models[0].metrics.accuracy + 0.06);
  expect(models[1].metrics.logLoss).toBeLessThan(models[0].metrics.logLoss + 0.03);
  expect(warnings).toBeUndefined();
});

it("warns of a word that gives the label away, joins spellings and passes over NA", async () => {
  const { client } = await lakeOf(
    moodySongs().map((song, at) => ({
      ...song,
      Mood: at < 6 ? song.Mood?.toUpperCase() : (song.Mood ?? "NA"),
      lyrics: `feeling ${song.Mood ?? ""}\n${song.lyrics}`,
    })),
  );
  const model = await client.train("mood", { label: "mood" });
  expect(model.models[1].confusion?.labels).toEqual(MOODS);
  expect(model.warnings).toEqual([
    expect.stringContaining('lyrics gives mood away: "calm" marks the rows of "calm"'),
    expect.stringMatching(/Spellings that differ in case/),
  ]);
});

it.each([
  ["one artist", () => "Solo", /only 1 different artist/],
  ["an artist for each class", (at: number) => `Artist ${at % 6}`, /The label goes with the artist/],
])("splits the songs of %s, and says so", async (_, artist, warning) => {
  const { client } = await lakeOf(
    moodySongs().map((song, at) => ({ ...song, artist: artist(at), Mood: `m${at % 6}` })),
  );
  expect(await client.train("mood", { label: "mood" })).toMatchObject({
    facts: { keptApart: "only copies" },
    warnings: [expect.stringMatching(warning)],
  });
});

describe("a model of an own table", () => {
  let lake: Awaited<ReturnType<typeof lakeOf>>;
  let model: TrainedModel;
  beforeAll(async () => {
    lake = await lakeOf(gigs(), { table: "gigs" });
    model = await lake.client.train("result", { label: "result", from: "gigs" });
  });

  it("learns from numbers and categories, and not from a row's number", () => {
    expect(model.facts?.features).toBe("score, noise (as numbers); room (as categories)");
    expect(model.warnings).toEqual([expect.stringContaining("looking like ids: nr")]);
    expect(model.models.map(({ name }) => name)).toEqual(["majority", "linear", "forest", "boosted"]);
    expect(scoresOf(model).accuracy).toBeGreaterThan(0.95);
  });

  it("scores objects and a file alike, and names a column that the file lacks", async () => {
    const rows = [
      { Score: 8, room: "Loud" },
      { Score: 8, room: "quiet" },
      { Score: 0.5, room: "small" },
      { Score: null, room: null },
    ];
    const file = join(temporaryFolder(), "next.csv");
    writeFileSync(file, csvOf(rows.map((row, at) => ({ day: at, ...row }))));
    const events: Progress[] = [];
    const ofFile = await lake.client.predict(file, { study: "result", onProgress: (event) => events.push(event) });
    expect(ofFile.map(({ label }) => label)).toEqual(["hit", "flop", "flop", null]);
    expect(
      await lake.client.predict(
        rows.map((row) => ({ ...row, score: row.Score })),
        { study: "result" },
      ),
    ).toEqual(ofFile);
    expect(events).toContainEqual({ type: "warning", message: expect.stringContaining("no row has noise") });
  });

  it("fills predictions, also for a later file with fewer columns", async () => {
    await lake.client.predictAll({ study: "result" });
    await lake.run("more.csv", "score,room\n9.5,loud\n", { table: "gigs", studies: ["result"] });
    expect(await lake.query("select label, actual, held_out from predictions where source = 'more.csv'")).toEqual([
      { label: "hit", actual: null, held_out: false },
    ]);
  });

  it("reads a long text as it reads lyrics", async () => {
    const rows = moodySongs().map(({ Mood, lyrics }) => ({ feeling: Mood, review: lyrics }));
    await lake.run("reviews.csv", csvOf(rows), { table: "reviews" });
    for (const model of ["blend", "streamed"]) {
      const trained = await lake.client.train("feeling", { label: "feeling", from: "reviews", set: { model } });
      expect(scoresOf(trained).accuracy).toBeGreaterThan(0.9);
      const [guess] = await lake.client.predict({ text: themeText(1) }, { study: "feeling", explain: true });
      expect(guess).toMatchObject({
        label: "fierce",
        drivers: expect.arrayContaining([expect.objectContaining({ feature: themeWord(1, 0) })]),
      });
    }
  });
});

it("learns a column of works, which it links first, and a column of tracks from their sound", async () => {
  const songs = moodySongs(120);
  const { client, run, query } = await lakeOf(songs);
  const entries = songs.slice(0, 90).map(({ title, artist }, at) => ({
    date: `2001-0${1 + (at % 9)}-06`,
    rank: 1 + 30 * (at % 3) + Math.floor(at / 3),
    song: title,
    artist,
    "weeks-on-board": 1,
  }));
  await run("chart.csv", csvOf(entries));
  for (const options of [{}, { from: "works" }]) {
    const model = await client.train("peak", { label: "chart_peak", where: "chart_peak < 90", ...options });
    expect(model.rows).toBe(89);
    expect(scoresOf(model).r2).toBeGreaterThan(0.6);
  }
  await client.predictAll({ study: "peak" });
  expect(
    await query("select count(*) as n, max(actual_value) as worst, count(actual) as known from predictions"),
  ).toEqual([{ n: 120, worst: 90, known: 90 }]);

  const random = new Random(2);
  const tracks = Array.from({ length: 150 }, (_, at) => {
    const energy = random.below(1000) / 1000;
    return {
      "Track Name": `T${at}`,
      "Artist Name(s)": `A${at % 30}`,
      Energy: energy,
      Danceability: random.below(1000) / 1000,
      Tempo: 120,
      use: energy > 0.5 ? "gym" : "bed",
    };
  });
  await run("tracks.csv", csvOf(tracks));
  const use = await client.train("use", { label: "use", from: "tracks" });
  expect(use.models.find(({ selected }) => selected)?.drivers?.[0].feature).toBe("energy");
  expect(await client.predict([{ title: "New", energy: 0.9 }], { study: "use" })).toMatchObject([{ label: "gym" }]);
});

it("follows later uploads, has a section in the report, and goes when it is removed", async () => {
  const { client, query, folder } = testLake();
  const report = () => readFileSync(join(folder, "models", "report.html"), "utf8");
  await client.run([{ name: "a.csv", content: csvOf(moodySongs(60)) }], { studies: "none" });
  await client.train("mood", { label: "mood" });
  expect(report()).toContain("Can the lyrics tell mood?");
  await client.settings({ studies: ["words"] });
  const { runs } = await client.run([{ name: "b.csv", content: csvOf(moodySongs(60, 2)) }]);
  expect(runs[0].studies.mood).toBe("trained");
  expect((await client.models("mood")).models.map(({ rows, current }) => [rows, current])).toEqual([
    [108, true],
    [54, false],
  ]);

  expect(await client.models("mood", { remove: true })).toEqual({ models: [] });
  expect(report()).not.toContain("tell mood");
  expect(await query("select study from model_history union all select study from model_metrics")).toEqual([]);
  expect((await client.run([{ name: "c.csv", content: csvOf(moodySongs(60, 3)) }])).runs[0].studies).not.toHaveProperty(
    "mood",
  );
});
