import { expect, it } from "vitest";
import { currentModel } from "../../lib/studies/model-store.ts";
import { testCli } from "../support/cli.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";

const DEFAULTS = { studies: null, studySettings: {}, strict: false, keepDays: 7 };

it("are followed by the runs of a lake that is open", async () => {
  const { client, lake } = testLake({ intercept: withoutReport });
  const run = async (...titles: string[]) =>
    (await client.run([{ name: "a.csv", content: songsCsv(...titles) }])).runs[0];
  await client.settings({ studies: ["similar"], studySettings: { similar: { seed: 9 } }, keepDays: 0 });
  expect((await run("A", "B")).studies).toEqual({ similar: "trained" });
  expect((await currentModel(lake.buckets, "similar"))?.card.settings).toMatchObject({ seed: 9 });
  await client.settings({ studies: "none" });
  expect((await run("C", "D")).studies).toEqual({});
  expect((await client.sources()).sources[0].versions).toHaveLength(1);
});

it("refuse what no run could use, and stay as they were", async () => {
  const { client } = testLake();
  await expect(client.settings({ strict: true, studies: ["mood"] })).rejects.toThrow('no study "mood"');
  await expect(client.settings({ studySettings: { genre: { flods: 3 } } })).rejects.toThrow('no setting "flods"');
  await expect(client.settings({ keepDays: -1 })).rejects.toThrow("keepDays must be a whole number from 0");
  expect(await client.settings()).toEqual(DEFAULTS);
});

it("last from one command to the next", async () => {
  const { json } = testCli();
  await json("settings", "--strict", "--keep-days", "30", "--set", "genre.folds=3,genre.seed=2", "--studies", "genre");
  expect(await json("settings", "--set", "genre.seed=", "--studies", "all")).toEqual({
    studies: null,
    studySettings: { genre: { folds: "3" } },
    strict: true,
    keepDays: 30,
  });
  expect(await json("settings", "--reset")).toEqual(DEFAULTS);
});
