import { type Analysis, withView } from "../analysis.ts";
import { meansOfThirds } from "../group-means.ts";
import chartEntries from "../views/chart-entries.sql";
import chartRuns from "../views/chart-runs.sql";
import largestChartRuns from "../views/largest-chart-runs.sql";
import measuredStays from "../views/measured-stays.sql";
import chartRunsPerYear from "./chart-runs-per-year.sql";
import latestForecasts from "./latest-forecasts.sql";
import longestChartRuns from "./longest-chart-runs.sql";
import runsPerChart from "./runs-per-chart.sql";

function withRuns(sql: string): string {
  return withView(chartEntries, withView(chartRuns, sql));
}

/** For a statement that reads `largest_chart_runs`. */
export function withLargestChart(sql: string): string {
  return withRuns(withView(largestChartRuns, sql));
}

export const CHART_ANALYSES: Analysis[] = [
  {
    name: "chart-runs-per-year",
    description: "Songs that entered the largest chart each year, and how long they stayed.",
    sql: withLargestChart(chartRunsPerYear),
    tables: ["charts"],
  },
  {
    name: "chart-stay-trend",
    description: "The mean stay on the largest chart, of the earliest and of the latest third of its entries.",
    sql: withLargestChart(meansOfThirds({ view: measuredStays, measures: ["weeks"] })),
    tables: ["charts"],
  },
  {
    name: "longest-chart-runs",
    description: "The 20 songs with the most weeks on one chart.",
    sql: withRuns(longestChartRuns),
    tables: ["charts"],
  },
  {
    name: "runs-per-chart",
    description: "Each chart, the largest first: its files, dates and songs, and its mean and longest stay.",
    sql: withRuns(runsPerChart),
    tables: ["charts"],
  },
  {
    name: "latest-forecasts",
    description: "The 50 latest new entries, each with the probability that it lasts, from the study forecast.",
    sql: latestForecasts,
    tables: ["forecasts"],
  },
];
