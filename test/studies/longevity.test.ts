import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import { currentModel } from "../../lib/studies/model-store.ts";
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
    expect(model.card.warnings).toBeUndefined();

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

  it("tests on later debuts, and then sees no year that the file gives a song for having lasted", async () => {
    const dated = SONGS.map((song, index) => ({ song, debut: 2000 + (index % 10), lasted: index % 7 < 3 }));
    const songs = dated.map(({ song, debut, lasted }) => ({ ...song, year: lasted ? 2020 : debut }));
    const charts = dated.map(({ debut, lasted }, index) => ({
      ...CHARTS[index],
      date: `${debut}-${index < 150 ? "02" : "12"}-01`,
      weeks_on_chart: lasted ? 20 : 2,
    }));
    const lake = await lakeWith(songs, charts);
    const model = await lake.train("longevity", { split: "time", testFrom: "2006" });
    // December's song of 2005 was not yet judged in 2006, and that of 2009 never is.
    expect(model.card.facts).toMatchObject({ rowsBeforeTest: 95, rowsTested: 63, tooRecentToJudge: 1 });
    expect(modelNamed(model, "year-only")).toMatchObject({ selected: false, metrics: { auc: 0.5 } });
    expect(modelNamed(model, "year-and-lyrics").metrics.auc).toBeLessThan(0.7);
    await expect(lake.train("longevity", { testFrom: "2006" })).rejects.toThrow("goes with --set split=time");
  });

  it("warns in the run, the card and the report where the songs were chosen for lasting", async () => {
    const flops = CHARTS.flatMap((row) => [1, 2].map((n) => ({ ...row, title: `Flop ${n}`, weeks_on_chart: 1 })));
    const lake = testLake();
    await lake.client.run(
      Object.entries({ "songs.csv": SONGS, "charts.csv": [...CHARTS, ...flops] }).map(([name, rows]) => ({
        name,
        content: csvOf(rows),
      })),
      { studies: [] },
    );
    const warning = "no fair sample of the chart: 50% of them lasted 16 weeks, against 17% of the chart's songs";
    const run = await lake.run("songs.csv", csvOf(SONGS), { studies: ["longevity"] });
    expect(run.studyNotes.longevity).toContain(warning);
    const model = await currentModel(lake.lake.buckets, "longevity");
    expect(model?.card.warnings).toEqual([expect.stringContaining(warning)]);
    const page = readFileSync(join(lake.folder, "models", "report.html"), "utf8");
    expect(page).toContain("50% of them lasted 16 weeks");
    expect(page).not.toContain("picks the lasting one");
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
