import { beforeAll, describe, expect, it } from "vitest";
import { type Analyse, lakeWith } from "./analyse.ts";

const HEADER = "date,rank,song,artist,weeks-on-board\n";

let analyse: Analyse;
beforeAll(async () => {
  analyse = await lakeWith({
    "a.csv": `${HEADER}1999-12-25,5,Up,Ada,\n2000-01-01,2,Up,Ada,\n2000-01-01,1,Old,Bo,16\n2000-01-01,3,Up,Cy,1\n`,
    "overlap.csv": `${HEADER}2000-01-01,2,Up,Ada,\n`,
  });
});

it("counts a week once, and believes the chart about weeks that the file lacks", async () => {
  expect(await analyse("longest-chart-runs")).toEqual([
    ["Old", "Bo", 2000, 1, 16],
    ["Up", "Ada", 1999, 2, 2],
    ["Up", "Cy", 2000, 3, 1],
  ]);
});

it("puts a run in the year in which it began", async () => {
  expect(await analyse("chart-runs-per-year")).toEqual([
    [1999, 1, 2, 0],
    [2000, 2, 8.5, 1],
  ]);
});

it("counts the nulls of each column", async () => {
  expect(Object.fromEntries(await analyse("chart-nulls"))).toMatchObject({ week: 0, last_week: 5, weeks_on_chart: 3 });
});

describe("with several charts", () => {
  const rows = (title: string, dates: string[], rest = "") =>
    dates.map((date) => `${date},1,${title},Ada${rest}\n`).join("");
  const header = "date,rank,song,artist";
  const days = Array.from({ length: 14 }, (_, day) => `2020-02-${10 + day}`);

  beforeAll(async () => {
    analyse = await lakeWith({
      "regions.csv": `${header},region\n${rows("Up", days, ",Chile")}${rows("Up", ["2021-03-06"], ",Peru")}`,
      "months.csv": `${header}\n${rows("Slow", ["202001", "202002", "202003"])}`,
      "uk.csv": `${header}\n${rows("Up", ["2020-01-03", "2020-01-10", "2020-01-17"])}`,
      "us.csv": `${header}\n${rows("Down", ["2020-01-04", "2020-01-11"])}${rows("Up", ["2020-01-25", "2020-02-01"])}`,
    });
  });

  it("keeps apart regions, monthly charts and files that contradict each other, and counts all in weeks", async () => {
    expect(await analyse("runs-per-chart")).toEqual([
      ["Chile", 1, "regions.csv", 14, "2020-02-10", "2020-02-23", 1, 2, "Up", "Ada", 2],
      ["us.csv", 1, "us.csv", 4, "2020-01-04", "2020-02-01", 2, 2, "Down", "Ada", 2],
      ["monthly", 1, "months.csv", 3, "2020-01-01", "2020-03-01", 1, 13, "Slow", "Ada", 13],
      ["uk.csv", 1, "uk.csv", 3, "2020-01-03", "2020-01-17", 1, 3, "Up", "Ada", 3],
      ["Peru", 1, "regions.csv", 1, "2021-03-06", "2021-03-06", 1, 1, "Up", "Ada", 1],
    ]);
  });

  it("gives each song its longest run on one chart, and the years of the largest chart alone", async () => {
    expect(await analyse("longest-chart-runs")).toEqual([
      ["Slow", "Ada", 2020, 1, 13],
      ["Up", "Ada", 2020, 1, 3],
      ["Down", "Ada", 2020, 1, 2],
    ]);
    expect(await analyse("chart-runs-per-year")).toEqual([[2020, 1, 2, 0]]);
  });
});
