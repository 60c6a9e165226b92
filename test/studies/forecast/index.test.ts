import { beforeAll, describe, expect, it } from "vitest";
import { Random } from "../../../lib/ml/random.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { type ChartRow, weeklyChart } from "../../support/samples/weekly-chart.ts";
import { csvOf, modelNamed, selectedModels } from "../../support/studies.ts";

const chartOf = (seed: number, weeks: number) =>
  weeklyChart(
    {
      from: "2010-01-02",
      weeks,
      size: 15,
      artists: Array.from({ length: 12 }, (_, number) => `Act ${number}`),
      title: (number) => `Song ${seed} ${number}`,
    },
    new Random(seed),
  );
const CHART = chartOf(1, 208);
const DEBUTS = CHART.filter(({ weeks, date }) => weeks === 1 && date > "2010-01-02");
/** The last debut that 32 weeks of the chart follow, its own included. */
const LAST_JUDGED = "2013-05-18";

const fileOf = (rows: ChartRow[], more: object = {}) => csvOf(rows.map((row) => ({ ...row, ...more })));

async function lakeWith(...files: string[]) {
  const lake = testLake({ intercept: withoutReport });
  for (const [number, file] of files.entries()) await lake.run(`chart-${number}.csv`, file);
  return lake;
}

describe("forecast on four years of a chart", () => {
  const lake = testLake({ intercept: withoutReport });
  beforeAll(() => lake.run("chart.csv", fileOf(CHART)));

  it("learns from the stays that were known before the test, and forecasts the latest entries", async () => {
    const model = await lake.train("forecast", { testFrom: "2012" });
    const debuts = (from: string, to: string) => DEBUTS.filter(({ date }) => date >= from && date <= to);
    const recent = debuts("2013-05-19", "2014");
    expect(model.card.facts).toMatchObject({
      testFrom: "2012-01-01",
      rowsBeforeTest: debuts("2010", "2011-05-21").length,
      rowsTested: debuts("2012", LAST_JUDGED).length,
      alreadyOnChart: 15,
      tooRecentToJudge: recent.length,
    });
    expect(selectedModels(model)[0].metrics.auc).toBeGreaterThan(0.75);
    expect(modelNamed(model, "majority").metrics.auc).toBe(0.5);

    expect(await lake.query("select debut, title, debut_rank from forecasts order by 1, 3")).toEqual(
      recent.map(({ date, title, rank }) => ({ debut: date, title, debut_rank: rank })),
    );
    const latest = await lake.client.query<{ debut: string; artist: string; probability: number }>({
      name: "latest-forecasts",
    });
    expect(latest[0].debut).toBe(recent.at(-1)?.date);
    const meanFor = (isStar: boolean) => {
      const own = latest.filter(({ artist }) => /^Act [0-3]$/.test(artist) === isStar);
      return own.reduce((sum, { probability }) => sum + probability / own.length, 0);
    };
    expect(meanFor(true)).toBeGreaterThan(meanFor(false) + 0.2);
  });

  it("says what is wrong with a setting, and what to use in place of predict", async () => {
    await expect(lake.train("forecast", { testFrom: "2030" })).rejects.toThrow(
      /are of 2010 to 2013, and testFrom=2030 leaves .* none to test on/,
    );
    await expect(lake.train("forecast", { split: "random" })).rejects.toThrow("always tested on later years");
    await expect(lake.train("forecast", { chart: "uk" })).rejects.toThrow('no chart "uk". It has "(no name)"');
    await expect(lake.client.predict({ text: "la" }, { study: "forecast" })).rejects.toThrow("latest-forecasts");
  });
});

it("takes the largest chart that is long enough, or the one named, and nothing of the others", async () => {
  const larger = chartOf(2, 60).flatMap((row) => [0, 1, 2, 3].map((copy) => ({ ...row, rank: row.rank + 15 * copy })));
  const lake = await lakeWith(fileOf(CHART, { region: "Peru" }), fileOf(larger, { region: "Chile" }));
  expect((await lake.train("forecast")).card).toMatchObject({
    rows: DEBUTS.filter(({ date }) => date <= LAST_JUDGED).length,
    facts: { chart: "Peru" },
  });
  expect(await lake.query("select distinct chart from forecasts")).toEqual([{ chart: "Peru" }]);
  await expect(lake.train("forecast", { chart: "chile" })).rejects.toThrow('"Chile" has only 60 weeks');
});

it("takes the latest week from a file of its own, and warns if that names another chart", async () => {
  const week = [{ date: "2013-12-28", rank: 1, title: "Fresh", artist: "Act 0", peak: 1, weeks: 1 }];
  const lake = await lakeWith(fileOf(CHART), fileOf(week, { chart: "top" }));
  expect((await lake.train("forecast")).card.warnings).toEqual([expect.stringContaining('after it are of "top"')]);
  await lake.run("chart-1.csv", fileOf(week));
  expect((await lake.train("forecast")).card.warnings).toBeUndefined();
  expect(await lake.query("select title from forecasts where debut = date '2013-12-28'")).toEqual([{ title: "Fresh" }]);
});

it("says why nothing is forecast where one row has a far later date", async () => {
  const lake = await lakeWith(fileOf([...CHART, { ...CHART[0], date: "2019-01-05" }]));
  expect((await lake.train("forecast")).card.warnings).toEqual([expect.stringMatching(/is empty.*2019-01-05/)]);
});

it("leaves out every entry whose weeks run into a long gap, whether or not it lasted", async () => {
  const lake = await lakeWith(fileOf(CHART.filter(({ date }) => date < "2011-09" || date > "2011-11")));
  const { facts } = (await lake.train("forecast")).card;
  expect(facts?.lostToGaps).toBe(DEBUTS.filter(({ date }) => date > "2011-01-22" && date < "2011-09").length);
});

it.each([
  ["the chart is monthly", (date: string) => (date.slice(8) <= "07" ? date.slice(0, 7) : undefined)],
  ["typically 4 weeks apart", (date: string) => (date.slice(8) <= "07" ? date : undefined)],
  ["the chart is yearly", (date: string) => (date.slice(5) >= "12-25" ? date : undefined)],
  ["has only 1 week (2010-01-02)", (date: string) => (date === "2010-01-02" ? date : undefined)],
])("is skipped with the reason: %s", async (reason, redate) => {
  const rows = CHART.map((row) => ({ ...row, date: redate(row.date) ?? "" })).filter(({ date }) => date);
  const run = await testLake({ intercept: withoutReport }).run("chart.csv", fileOf(rows), { studies: ["forecast"] });
  expect(run).toMatchObject({ status: "succeeded", studies: { forecast: "skipped" } });
  expect(run.studyNotes.forecast).toContain(reason);
});
