import { describe, expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf, modelNamed, predictorOf, selectedModels } from "../support/studies.ts";

const FILLER = "the a night road we you they go stay again now then over under town door window river".split(" ");
const random = new Random(1);

/** A song lasts if it is from 1995 or later and mentions summer. */
const SONGS = Array.from({ length: 160 }, (_, index) => ({
  title: `Song ${index}`,
  artist: `Act ${index}`,
  year: index % 4 === 0 ? 1975 : 2005,
  lyrics: [...random.shuffle([...FILLER]).slice(0, 12), index % 3 === 0 ? "winter" : "summer"].join(" "),
}));
const CHARTS = SONGS.map(({ title, artist, year, lyrics }, index) => ({
  date: `${year}-06-01`,
  rank: index + 1,
  title,
  artist,
  weeks_on_chart: (year > 1995 && lyrics.includes("summer") ? 16 : 15) as number | null,
}));

async function lakeWith(songs: typeof SONGS, charts: typeof CHARTS) {
  const lake = testLake({ intercept: withoutReport });
  await lake.run("songs.csv", csvOf(songs));
  await lake.run("charts.csv", csvOf(charts));
  return lake;
}

describe("longevity", () => {
  it("shows what the lyrics add to the year, and explains a prediction by both", async () => {
    const model = await (await lakeWith(SONGS, CHARTS)).train("longevity", { folds: "4" });
    const auc = (name: string) => modelNamed(model, name).metrics.auc;
    expect(auc("majority")).toBe(0.5);
    expect(auc("year-only")).toBeCloseTo(0.75, 1);
    expect(auc("lyrics-only")).toBeLessThan(0.9);
    expect(selectedModels(model)).toMatchObject([{ name: "year-and-lyrics", headline: { metric: "auc" } }]);
    expect(model.card.facts?.aucAddedByLyrics).toBeGreaterThan(0.15);

    const predict = await predictorOf(model);
    const lyrics = Buffer.from(SONGS[1].lyrics);
    expect(predict({ lyrics, year: 2005 }).label).toBe("16 weeks or more");
    const { label, drivers } = predict({ lyrics, year: 1975 }, true);
    expect(label).toBe("under 16 weeks");
    expect(drivers?.slice(0, 2)).toMatchObject([
      { feature: "(year)", label: "under 16 weeks" },
      { feature: "summer", label: "16 weeks or more" },
    ]);
  });

  it("joins across spellings and credits, counts a song once, and reports the match rate", async () => {
    const spellings = [
      ["Déjà Vu", "Zoé Lune", "DEJA VU", "Zoe Lune Featuring Kid Nine"],
      ["Don't Stop (feat. B)", "The Larks", "Dont Stop", "Larks"],
      ["Rock-n-Roll", "J.P. & Friends", "Rock 'N' Roll!", "JP And Friends"],
      ["Deja Vu", "Zoé Lune feat. Kid Nine", "Unsung", "Nobody"],
      ["Song 1", "Someone Else", "Song 2", "Another"],
    ];
    const songs = [...SONGS, ...spellings.map(([title, artist]) => ({ ...SONGS[0], title, artist }))];
    const charts = [...CHARTS, ...spellings.map(([, , title, artist]) => ({ ...CHARTS[0], title, artist }))];
    expect((await (await lakeWith(songs, charts)).train("longevity")).card).toMatchObject({
      rows: 163,
      facts: { chartSongs: 165, songsLookedUp: 165, songsMatched: 164, matchRate: 164 / 165 },
    });
  });

  it("learns from the one chart that has the most of the songs", async () => {
    const on = (rows: typeof CHARTS, dates: string[]) =>
      rows.flatMap((row) => dates.map((date) => ({ ...row, date, weeks_on_chart: null })));
    const lake = await lakeWith(SONGS, [...on(CHARTS, ["2005-06-04"]), ...on(CHARTS.slice(0, 40), ["2005-06-11"])]);
    const reversed = CHARTS.slice(0, 100).map((row) => ({ ...row, rank: 101 - row.rank }));
    await lake.run("other.csv", csvOf(on(reversed, ["2005-06-03", "2005-06-10", "2005-06-17"])));
    const peru = on(CHARTS.slice(0, 100), ["2005-07-02"]).map((row) => ({ ...row, region: "Peru" }));
    await lake.run("peru.csv", csvOf(peru));
    const { card } = await lake.train("longevity", { weeks: "2" });
    expect(card.facts).toMatchObject({ chart: "charts.csv", chartSongs: 160, shareThatLasted: 0.25 });
  });

  it("counts the weeks itself where the chart does not, and a week in two files once", async () => {
    const weekly = CHARTS.flatMap((row, index) =>
      ["2005-06-01", "2005-06-08", "2005-06-15"]
        .slice(0, index < 40 ? 3 : 2)
        .map((date) => ({ ...row, date, weeks_on_chart: null })),
    );
    const lake = await lakeWith(SONGS, weekly);
    await lake.run("again.csv", csvOf(weekly));
    expect((await lake.train("longevity", { weeks: "3" })).card.facts?.shareThatLasted).toBe(0.25);
    await expect(lake.train("longevity")).rejects.toThrow("160 are on the charts and 0 lasted");
  });
});
