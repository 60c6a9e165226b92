import { barChart } from "../charts/bars.ts";
import { trendChart } from "../charts/lines.ts";
import { ACCENT } from "../colours.ts";
import type { Contents } from "../contents.ts";
import { figure, fromAnalyses, named, table } from "../figure.ts";
import { counted, decimal, percent, whole } from "../format.ts";
import { type Html, html } from "../html.ts";
import type { Maybe, Section } from "../section.ts";
import { type Trended, trendFindings, trendsOf } from "../trends.ts";

type Run = { title: string; artist: string; entry_year: number; weeks: number };

type Chart = {
  chart: string | null;
  files: number;
  first_file: string;
  first_date: string;
  last_date: string;
  songs: number;
  mean_weeks: number;
  longest_title: string;
  longest_artist: string;
  longest_weeks: number;
};

type Forecast = {
  chart: string | null;
  debut: string;
  title: string;
  artist: string;
  debut_rank: number;
  target_weeks: number;
  probability: number;
};

const MOST_BARS = 10;
const MOST_CHARTS = 20;

export function chartRunsSection(contents: Contents): Section {
  const runs = contents.rows<Run>("longest-chart-runs").slice(0, MOST_BARS);
  const longest = runs.at(0);
  const charts = contents.rows<Chart>("runs-per-chart");
  const areSeveral = charts.length > 1;
  return {
    id: "charts",
    title: "Charts",
    introduction: introduce(charts),
    findings: [
      ...trendFindings(trendsOf(contents, "chart-stay-trend", [stay(areSeveral)])),
      longest && {
        highlight: counted(longest.weeks, "week"),
        sentence: html`“${named(longest.title)}” by ${named(longest.artist)} ${runs[1]?.weeks === longest.weeks ? "shares" : "has"} the longest stay on ${areSeveral ? "one" : "the"} chart.`,
      },
    ],
    blocks: longest
      ? [
          longestRuns(runs, areSeveral),
          meanStay(contents, areSeveral && charts[0]),
          areSeveral && chartTable(charts),
          newEntries(contents),
        ]
      : [],
    needs: html`A weekly chart with <code>date</code>, <code>rank</code>, <code>song</code> and <code>artist</code> columns, such as the Billboard Hot 100.`,
  };
}

function stay(ofSeveralCharts: boolean): Trended {
  return {
    measure: "weeks",
    title: "Stay",
    quantity: `a new entry's mean stay${ofSeveralCharts ? " on the largest chart" : ""}`,
    rose: "Longer stays",
    fell: "Shorter stays",
    format: (weeks) => `${decimal(weeks, 1)} weeks`,
  };
}

function introduce(charts: Chart[]): string {
  const files = charts.find(({ chart }) => chart === null)?.files ?? 0;
  const what =
    charts.length > 1 ? "How long songs stay on each chart, in weeks." : "How long songs stay on the chart, in weeks.";
  return files > 1 ? `${what} ${whole(files)} files name no chart, and count as one.` : what;
}

function nameOf({ chart, files, first_file }: Chart): Html {
  if (chart !== null) return named(chart);
  return html`${named(first_file)}${files > 1 && ` and ${counted(files - 1, "other file")}`}`;
}

function datesOf({ first_date, last_date }: Chart): string {
  return first_date === last_date ? first_date : `${first_date} to ${last_date}`;
}

function chartTable(charts: Chart[]): Html {
  return figure({
    title: "Each chart",
    note: charts.length > MOST_CHARTS && `The ${MOST_CHARTS} largest.`,
    wide: true,
    body: table("Each chart", charts.slice(0, MOST_CHARTS), [
      { heading: "Chart", cell: (row) => html`${nameOf(row)}<small>${datesOf(row)}</small>` },
      { heading: "Songs", cell: ({ songs }) => whole(songs), numeric: true },
      { heading: "Mean weeks", cell: ({ mean_weeks }) => decimal(mean_weeks, 1), numeric: true },
      {
        heading: "Longest stay",
        cell: (row) => html`${named(row.longest_title)}<small>${named(row.longest_artist)}</small>`,
      },
      { heading: "Weeks", cell: ({ longest_weeks }) => whole(longest_weeks), numeric: true },
    ]),
    origin: fromAnalyses("runs-per-chart"),
  });
}

function newEntries(contents: Contents): Maybe<Html> {
  const entries = contents.rows<Forecast>("latest-forecasts").slice(0, MOST_BARS);
  if (entries.length === 0) return undefined;
  const [{ chart, target_weeks: weeks }] = entries;
  return figure({
    title: "The latest new entries",
    note: html`The chance of ${counted(weeks, "week")} on ${chart === null ? "the chart" : named(chart)}, judged by what was known at the debut. The section Models shows how far to trust it.`,
    wide: true,
    body: table("The latest new entries", entries, [
      { heading: "Song", cell: ({ title, artist }) => html`${named(title)}<small>${named(artist)}</small>` },
      { heading: "Debut", cell: ({ debut }) => debut },
      { heading: "Rank", cell: (row) => whole(row.debut_rank), numeric: true },
      { heading: "Chance", cell: ({ probability }) => percent(probability), numeric: true },
    ]),
    origin: fromAnalyses("latest-forecasts"),
  });
}

function longestRuns(runs: Run[], ofSeveralCharts: boolean): Html {
  return figure({
    title: "The longest stays",
    note: ofSeveralCharts && "Each song's longest stay on any one chart.",
    body: barChart(
      runs.map(({ title, artist, weeks }) => ({ label: `${title} · ${artist}`, value: weeks })),
      { category: "Song", measure: "Weeks on the chart" },
    ),
    origin: fromAnalyses("longest-chart-runs"),
  });
}

function meanStay(contents: Contents, largest: Maybe<Chart>): Html {
  const years = contents.rows<{ year: number; mean_weeks: number }>("chart-runs-per-year");
  return figure({
    title: "The mean stay",
    note: html`${largest && html`On the largest chart: ${nameOf(largest)}. `}Songs of the last year may not have finished their stay.`,
    body: trendChart([{ label: "All songs", colour: ACCENT, points: years.map((row) => [row.year, row.mean_weeks]) }], {
      x: "Year of entry",
      y: "Mean weeks on the chart",
    }),
    origin: fromAnalyses("chart-runs-per-year", "chart-stay-trend"),
  });
}
