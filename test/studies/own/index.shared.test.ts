import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import type { TrainedModel } from "../../../lib/api/types.ts";
import { Random } from "../../../lib/ml/random.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { describeShared, shared } from "../../support/shared.ts";
import { csvOf } from "../../support/studies.ts";

const TIME_LIMIT = 600_000;
const scoresOf = ({ models }: TrainedModel) => models.map(({ metrics }) => metrics);

describeShared("own models on real lyrics", () => {
  it(
    "tell a hit's year better than ridge regression, which reaches 0.512, and nothing of shuffled years",
    async () => {
      const { client, run, query } = testLake({ intercept: withoutReport });
      await run("hits.csv", readFileSync(shared("data/songs/billboard-year-end.csv")));
      const [, real] = scoresOf(await client.train("year", { label: "year", set: { folds: 5 } }));
      console.log(`year: R² ${real.r2.toFixed(3)}`);
      expect(real.r2).toBeGreaterThan(0.52);

      const songs = (await query("select title, artist, year, lyrics from songs")) as Record<string, string>[];
      const years = new Random(1).shuffle(songs.map(({ year }) => year));
      await run("hits.csv", csvOf(songs.map((song, at) => ({ ...song, year: years[at] }))));
      const [, shuffled] = scoresOf(await client.train("year", { set: { folds: 1 } }));
      expect(Math.abs(shuffled.r2)).toBeLessThan(0.02);
    },
    TIME_LIMIT,
  );
});
