import { expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

const chart = (...dates: string[]) =>
  `date,rank,song,artist\n${dates.map((date, at) => `${date},${at + 1},A,B\n`).join("")}`;
const weeks = async (csv: string) => (await ingest(csv, { rangeBytes: 2000 })).rows.map((row) => row.week);

it("learns the order of day and month from any row of the file", async () => {
  const ambiguous = Array(600).fill("01/02/2024");
  expect((await weeks(chart(...ambiguous, "15/02/2024")))[0]).toBe("2024-02-01");
  expect((await weeks(chart(...ambiguous, "1/16/2024")))[0]).toBe("2024-01-02");
  expect(await weeks(chart("03/03/2024"))).toEqual(["2024-03-03"]);
});

it("refuses dates that the file leaves ambiguous", async () => {
  await expect(ingest(chart("01/02/2024", "08/02/2024"))).rejects.toThrow('"date" are ambiguous: 01/02/2024');
  await expect(ingest(chart("13/02/2024", "02/14/2024"))).rejects.toThrow(
    "day first (13/02/2024) and with the month first",
  );
});

it("rejects a row without a usable date or rank, and nulls other bad values", async () => {
  const csv = "week,pos,title,artist,lw\n2024-01-06,1,A,B,-\nsoon,2,A,B,1\n2024-01-06,0,A,B,1\n2024-01-06,3,A,,NEW\n";
  expect(await ingest(csv)).toMatchObject({
    rows: [{ week: "2024-01-06", rank: 1, last_week: null }],
    rejects: [{ reason: "bad_week" }, { reason: "bad_rank" }, { reason: "missing_artist" }],
    nulled: { last_week: 1 },
  });
});

it("keeps the same rank in two charts or regions", async () => {
  const rows = ["top200,Chile", "top200,Peru", "viral50,Peru", "viral50,Peru"].map(
    (own) => `2020-01-01,1,A,B,${own},"1,900"\n`,
  );
  expect(await ingest(`date,rank,song,artist,chart,region,streams\n${rows.join("")}`)).toMatchObject({
    counts: { kept: 3, duplicates: 1 },
    rows: [{ chart: "top200", region: "Chile", streams: 1900n }, { region: "Peru" }, { chart: "viral50" }],
  });
});

it("does not take the artist's country for the chart's", async () => {
  const rows = Array.from(
    { length: 12 },
    (_, at) => `2020-01-04,${at + 1},Song ${at},Act ${at},${at % 3 ? "US" : "UK"}\n`,
  );
  const result = await ingest(`date,rank,song,artist,country\n${rows.join("")}`);
  expect(result.rows.map(({ region }) => region)).toEqual(rows.map(() => null));
  expect(result.warnings).toEqual([expect.stringContaining('"country" seems to be the artist\'s')]);
});

it.each(["Current Ranking", "Chart Pos.", "This Week Rank", "Platz", "Posición", "순위"])(
  "takes %s for the rank",
  async (name) => {
    expect((await ingest(`date,${name},song,artist\n2020-01-04,7,A,B\n`)).rows).toMatchObject([{ rank: 7 }]);
  },
);

it.each(["201412", "2014-12", "12/2014", "December 2014", "2014年12月"])("reads the month %s", async (month) => {
  expect(await ingest(chart(month))).toMatchObject({
    rows: [{ week: "2014-12-01", is_monthly: true }],
    warnings: [expect.stringContaining("monthly")],
  });
});

it.each([
  ["2019-01-04--2019-01-11", "2019-01-04"],
  ["2019-01-04/2019-01-10", "2019-01-04"],
  ["2019.01.04 ~ 2019.01.10", "2019-01-04"],
  ["04 January 2019 - 10 January 2019", "2019-01-04"],
  ["08/01/2019 to 14/01/2019", "2019-01-08"],
  ["4 - 10 January 2019", "2019-01-04"],
  ['"Jan 4-10, 2019"', "2019-01-04"],
  ['"Dec 28 – Jan 3, 2019"', "2018-12-28"],
  ["2020-W01", "2019-12-30"],
])("dates %s by its first day", async (range, week) => {
  expect((await ingest(chart(range))).rows).toMatchObject([{ week, is_monthly: null }]);
});

it("tells numbered weeks from months, and finds the year in a column of its own", async () => {
  expect(await weeks(chart("201902", "201913"))).toEqual(["2019-01-07", "2019-03-25"]);
  expect(await weeks("year,week,rank,song,artist\n2019,2,1,A,B\n")).toEqual(["2019-01-07"]);
  expect(await weeks("year,month,rank,song,artist\n2019,March,1,A,B\n2019,4,1,A,B\n")).toEqual([
    "2019-03-01",
    "2019-04-01",
  ]);
  expect(await weeks("year,month,day,rank,song,artist\n2019,3,9,1,A,B\n")).toEqual(["2019-03-09"]);
});

const DOWNLOAD = "rank,uri,artist_names,track_name,peak_rank,streams\n1,spotify:track:a1,Ada,Up,1,900\n";

it.each([
  ["regional-us-weekly-2019-01-04--2019-01-11.csv", { week: "2019-01-04", chart: "regional-weekly", region: "us" }],
  [
    "saved-2024-05-05/viral-global-daily-2024-01-04 (1).csv",
    { week: "2024-01-04", chart: "viral-daily", region: "global" },
  ],
  ["Hot 100_20190105.csv.gz", { week: "2019-01-05", chart: "hot-100", region: null }],
  ["uk/2019/01/04.csv", { week: "2019-01-04", chart: "uk" }],
  ["top 25-01-2019.csv", { week: "2019-01-25", chart: "top" }],
  ["melon_2014_12.csv", { week: "2014-12-01", chart: "melon", is_monthly: true }],
])("guesses from the name %s, and says so", async (name, row) => {
  expect(await ingest(DOWNLOAD, {}, name)).toMatchObject({
    kind: "charts",
    rows: [row],
    warnings: [expect.stringContaining("Guessed from the file's name")],
  });
});

it("believes a column before the name", async () => {
  expect(await ingest(chart("2020-01-04"), {}, "hot-2024-05-05.csv")).toMatchObject({
    rows: [{ week: "2020-01-04", chart: null }],
    warnings: [],
  });
});

it.each(["top.csv", "top-2019.csv", "top-01-02-2019.csv"])("refuses the undated chart %s", async (name) => {
  await expect(ingest(DOWNLOAD, {}, name)).rejects.toThrow(/looks like a chart.*--table NAME/s);
});

it("leaves an undated list of the most streamed tracks, with their lengths, to tracks", async () => {
  expect((await ingest("rank,title,artist,streams,duration\n1,A,B,900,3:45\n")).kind).toBe("tracks");
});

it("refuses to give the date in the name to the rows of many weeks", async () => {
  const csv = `when,rank,song,artist\n${Array.from({ length: 12 }, (_, at) => `w${at >> 1},${1 + (at % 2)},A,B\n`).join("")}`;
  await expect(ingest(csv, {}, "saved-2024-05-05.csv")).rejects.toThrow("--map week=NAME");
});

it.each([
  "position,title,artist,track uri\n1,A,B,spotify:track:a1\n",
  "rank,title,artist,track id,popularity\n1,A,B,a1,50\n",
  "rank,title,artist,danceability\n1,A,B,0.5\n",
  "position,title,artist,start,duration\n1,A,B,00:00,3:45\n",
])("leaves a playlist with positions to tracks: %s", async (csv) => {
  expect((await ingest(csv, {}, "mine-2024-05-05.csv")).kind).toBe("tracks");
});
