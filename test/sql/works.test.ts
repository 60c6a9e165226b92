import { parseHTML } from "linkedom";
import { beforeAll, expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import { renderReport } from "../../lib/pipeline/report/step.ts";
import { ANALYSES } from "../../lib/sql/index.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf } from "../support/studies.ts";

const random = new Random(1);
const line = () => Array.from({ length: 5 }, () => `la${random.below(900)}`).join(" ");
const STANDARD = Array.from({ length: 10 }, line).join("\n");

/** The later year is sadder, louder and longer on the chart. Within a year only repeats and energy matter: to the peak. */
const HITS = Array.from({ length: 80 }, (_, at) => {
  const [isLate, place] = [at >= 40, at % 40];
  const lines = [`${isLate ? "hate" : "love"} ${"la ".repeat(random.below(30))}`, ...Array(41 - place).fill(line())];
  return {
    title: `Hit ${at}`,
    artist: `Band ${at}`,
    date: `${isLate ? 2001 : 1971}-01-06`,
    rank: place + 1,
    weeks: (isLate ? 30 : 5) + random.below(9),
    lyrics: lines.join("\n"),
    language: place < 36 ? "en" : "de",
    energy: (place + random.below(30)) / 100,
    loudness: (isLate ? -9 : -19) + random.below(5),
  };
});
const pick = (...columns: (keyof (typeof HITS)[0])[]) =>
  HITS.map((hit) => Object.fromEntries(columns.map((column) => [column, hit[column]])));
const song = (title: string, artist: string) => ({ title, artist, language: "en", lyrics: STANDARD });

const { run, rebuild, query, lake } = testLake({ intercept: withoutReport });
const analyse = (name: string) => query(ANALYSES.find((analysis) => analysis.name === name)?.sql ?? "");
const values = async (name: string) => (await analyse(name)).map(Object.values);

beforeAll(async () => {
  const others = [
    song("Rain", "Ada"),
    song("Rain (Live)", "Ada"),
    song("Rain", "Bo"),
    song("Rain", "Cy"),
    song("X", ""),
  ];
  await run("songs.csv", csvOf([...pick("title", "artist", "language", "lyrics"), ...others]));
  await run(
    "tracks.csv",
    csvOf(pick("title", "artist", "energy", "loudness").map((track) => ({ ...track, tempo: 120 }))),
  );
  await run("chart.csv", csvOf(pick("title", "artist", "date", "rank", "weeks")), { studies: ["works"] });
});

it("counts each source's songs in the other tables, tracks without an id too", async () => {
  expect(await values("match-rates")).toEqual([
    ["songs.csv", "songs", "charts", 83, 80, 0.9639, 1, 0],
    ["songs.csv", "songs", "tracks", 83, 80, 0.9639, 1, 0],
    ["chart.csv", "charts", "songs", 80, 80, 1, 0, 0],
    ["chart.csv", "charts", "tracks", 80, 80, 1, 0, 0],
    ["tracks.csv", "tracks", "charts", 80, 80, 1, 0, 0],
    ["tracks.csv", "tracks", "songs", 80, 80, 1, 0, 0],
  ]);
  expect((await values("match-misses")).slice(0, 3)).toEqual(
    ["Ada", "Bo", "Cy"].map((artist) => ["songs.csv", "charts", 3, "Rain", artist]),
  );
});

it("finds what holds within a year, and does not take the era for an effect", async () => {
  const links = [...(await analyse("chart-success-by-lyrics")), ...(await analyse("chart-success-by-sound"))];
  const overall = links.filter(({ decade }) => decade === null);
  expect(overall.filter((link) => link.beyond_noise)).toMatchObject([
    { measure: "repetition", outcome: "peak", songs: 80, correlation: 1 },
    { measure: "energy", outcome: "peak", songs: 80 },
  ]);
  const linkOf = (measure: string) => overall.find((link) => link.measure === measure && link.outcome === "weeks");
  expect(linkOf("sentiment")).toMatchObject({ songs: 72, correlation: expect.closeTo(0, 0.3) });
  expect(linkOf("loudness")).toMatchObject({ songs: 80, correlation: expect.closeTo(0, 0.3) });
  expect(linkOf("tempo")).toMatchObject({ songs: 80, correlation: null });
});

it("gives one year's songs Spearman's correlation, and an interval no narrower than Fisher's", async () => {
  const ranks = (column: "energy" | "rank") => {
    const all = HITS.slice(0, 40).map((hit) => hit[column]);
    return all.map((own) => all.reduce((sum, other) => sum + Math.sign(own - other), 0));
  };
  const [x, y] = [ranks("energy"), ranks("rank")];
  const spearman = -x.reduce((sum, own, at) => sum + own * y[at], 0) / Math.hypot(...x) / Math.hypot(...y);
  const links = await analyse("chart-success-by-sound");
  const link = links.find((one) => one.measure === "energy" && one.outcome === "peak" && one.decade === 1970);
  expect(link).toMatchObject({ songs: 40, correlation: expect.closeTo(spearman, 3) });
  expect(link?.high).toBeGreaterThan(Math.tanh(Math.atanh(spearman) + 1.96 / Math.sqrt(37)) - 0.001);
});

it("lists a title's covers once, whatever the versions", async () => {
  expect(await values("most-covered")).toEqual([
    ["Rain", "Ada", null, "Rain", expect.any(String), null, 1, 3, 3, false],
  ]);
});

it("reports them, and says when the links are older than the files", async () => {
  const texts = async (selector: string) =>
    [...parseHTML(await renderReport(lake)).document.querySelectorAll(selector)].map((node) => node.textContent);
  const findings = (await texts(".findings li")).filter((text) => /^(Across|Covers)/.test(text));
  expect(findings).toEqual([
    expect.stringContaining("those with more repeated lines peaked higher"),
    expect.stringContaining("Of the 80 songs in chart.csv, 80 have lyrics"),
    expect.stringContaining("3 pairs"),
  ]);
  await rebuild("tracks.csv");
  expect(await texts("#works .missing")).toEqual([]);
  await run("plays.csv", "uts,artist,track\n1680340500,Di,New\n");
  expect(await texts("#works .missing")).toEqual([
    expect.stringContaining("after the songs were linked"),
    expect.stringContaining("rows of plays.csv that are not linked yet"),
  ]);
});
