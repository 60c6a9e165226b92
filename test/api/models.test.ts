import { beforeAll, describe, expect, it } from "vitest";
import type { TrainedModel } from "../../lib/api/types.ts";
import { moodySongs } from "../studies/own/moods.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf } from "../support/studies.ts";

describe("models", () => {
  const { client, run, query } = testLake({ intercept: withoutReport });
  const trained: TrainedModel[] = [];
  beforeAll(async () => {
    await run("songs.csv", csvOf(moodySongs(90)));
    trained.push(await client.train("mine", { label: "mood" }));
    for (const seed of [2, 3]) trained.push(await client.train("mine", { label: "genre", set: { seed } }));
  });

  it("lists every version with its settings, inputs and metrics, and the current one alone without a name", async () => {
    const { models } = await client.models("mine");
    expect(models.map(({ version }) => version)).toEqual(trained.map(({ version }) => version).reverse());
    expect(models[0]).toMatchObject({
      study: "mine",
      current: true,
      label: "genre",
      settings: { seed: 3 },
      inputs: [{ source: "songs.csv", rows: 90 }],
      metrics: trained[2].models[1].metrics,
    });
    expect(await client.models()).toEqual({ models: [models[0]] });
  });

  it("keeps earlier figures in model_history, and only the current ones in model_metrics", async () => {
    const figures = (table: string) =>
      query(`select version, value from ${table} where selected and metric = 'accuracy' order by version`);
    const expected = trained.map(({ version, models }) => ({ version, value: models[1].metrics.accuracy }));
    expect(await figures("model_history")).toEqual(expected.toSorted((a, b) => (a.version < b.version ? -1 : 1)));
    expect(await figures("model_metrics")).toEqual([expected[2]]);
  });

  it("makes an earlier version current, with its definition", async () => {
    const { version } = trained[0];
    const { models } = await client.models("mine", { use: version.slice(-6) });
    expect(models.filter(({ current }) => current)).toMatchObject([{ version }]);
    expect(await query("select distinct version from model_metrics")).toEqual([{ version }]);
    expect((await client.predict([moodySongs(1)[0]], { study: "mine" }))[0].label).toBe("calm");
    expect((await client.train("mine")).models[0].task).toBe("mood");
  });

  it("refuses a version that it lacks, and to remove a study that is built in", async () => {
    await expect(client.models("mine", { use: "nope" })).rejects.toThrow(trained[1].version);
    await expect(client.models("genre", { remove: true })).rejects.toThrow(/built in/);
    await expect(client.models(undefined, { remove: true })).rejects.toThrow(/with a model's name/);
  });
});

describe("predictAll", () => {
  const { client, run, query } = testLake({ intercept: withoutReport });
  const songs = moodySongs(150).map((song, at) => (at === 3 ? { ...song, Mood: "sad" } : song));
  beforeAll(() =>
    run("songs.csv", csvOf([...songs, { ...songs[0], title: "Far", Mood: null, lyrics: "я иду по улице" }])),
  );

  it("needs a model that predicts", async () => {
    await expect(client.predictAll()).rejects.toThrow(/has no genre model/);
    await expect(client.predictAll({ study: "topics" })).rejects.toThrow(/makes no predictions/);
  });

  it.each([
    ["genre", { set: { folds: 1 } }],
    ["mood", { label: "mood", set: { folds: 3 } }],
  ])(
    "gives every row of %s a prediction, and the tested ones those that the figures came from",
    async (study, options) => {
      const { models } = await client.train(study, options);
      expect(await client.predictAll({ study })).toEqual({ study, rows: 151 });
      const { metrics, classes = [] } = models.find(({ selected }) => selected) ?? models[0];
      const [tested] = await query(
        `select count(*) as n, avg(if(label = actual, 1.0, 0.0)) as accuracy from predictions where held_out and study = '${study}'`,
      );
      expect(tested.n).toBe(classes.reduce((sum, { rows }) => sum + rows, 0));
      expect(Number(tested.accuracy)).toBeCloseTo(metrics.accuracy, 6);
    },
  );

  it("gives the other rows what predict gives them", async () => {
    const rows = await query(
      "select s.lyrics, p.label, p.probability, p.note from predictions p join songs s on s.song_id = p.song_id where study = 'mood' and not held_out",
    );
    const direct = await client.predict(rows, { study: "mood" });
    expect(rows).toHaveLength(16);
    expect(rows.map(({ label, probability, note }) => [label, probability, note])).toEqual(
      direct.map(({ label, probabilities, note }) => [label, label && probabilities[label], note ?? null]),
    );
  });

  it("finds the wrong label, and guesses the missing ones", async () => {
    const ofMood = async (name: string) => (await client.query({ name })).filter(({ study }) => study === "mood");
    expect((await ofMood("confident-mistakes"))[0]).toMatchObject({
      title: songs[3].title,
      actual: "sad",
      label: "calm",
    });
    expect(await ofMood("guessed-labels")).toHaveLength(15);
  });

  it("follows an upload and a removal", async () => {
    const count = async () => (await query("select count(*) as n from predictions where study = 'mood'"))[0].n;
    await run("more.csv", csvOf(moodySongs(10, 2)), { studies: ["mood"] });
    expect(await count()).toBe(161);
    await client.remove("more.csv");
    expect(await count()).toBe(151);
  });
});
