import { parseHTML } from "linkedom";
import { beforeAll, describe, expect, it } from "vitest";
import { type Lake, queryRecords } from "../../lib/lake/lake.ts";
import { renderReport } from "../../lib/pipeline/report/step.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { crowdedReport, LAST_LINE } from "./crowded-lake.ts";

const textsOf = (root: ParentNode, selector: string) =>
  [...root.querySelectorAll(selector)].map((node) => node.textContent);

/** Values that failed to be worked out, and the charting library's warning sign. The SQL's comments may speak of NaN. */
const faultsIn = (page: string) =>
  page.replace(/<pre>[^<]*/g, "").match(/.{0,40}(NaN|undefined|Infinity|\[object|⚠)/g) ?? [];

async function reportOn(files: Record<string, string>) {
  const { lake, run } = testLake({ intercept: withoutReport });
  for (const [name, content] of Object.entries(files)) await run(name, content);
  return parseHTML(await renderReport(lake)).document;
}

describe("a crowded lake's report", () => {
  let lake: Lake;
  let page: string;
  let document: Document;
  beforeAll(async () => {
    ({ lake, page } = await crowdedReport());
    document = parseHTML(page).document;
  });

  it("opens with the findings, ends with data quality, and leaves no section empty", () => {
    const headings = textsOf(document, "h2");
    expect([headings[0], headings.at(-1)]).toEqual(["Findings", "Data quality"]);
    expect(textsOf(document, "#more li")).toEqual([]);
  });

  it("stays under 3 MB, since no figure grows with the number of songs", () => {
    expect(Buffer.byteLength(page)).toBeLessThan(3e6);
  });

  it("has no lyrics, not even of a rejected row", () => {
    expect(page).toContain("Too many cells");
    expect(page).not.toContain(LAST_LINE);
  });

  it("has no value that failed to be worked out, and no warning from the charting library", () => {
    expect(faultsIn(page)).toEqual([]);
  });

  it("says where each figure comes from, in SQL that runs", async () => {
    const figures = [...document.querySelectorAll("figure")];
    expect(figures.filter((figure) => !figure.querySelector("details"))).toEqual([]);
    const statements = new Set(textsOf(document, "details pre"));
    expect(statements.size).toBeGreaterThan(40);
    for (const sql of statements) await queryRecords(lake.sql, sql ?? "");
  });

  it("gives a genre the same colour in every chart and legend", () => {
    const titles = [...document.querySelectorAll("#genres rect title, #lyrics rect title")];
    const marks = titles.filter(({ textContent }) => /(^|, )constructor: /.test(textContent ?? ""));
    const fills = marks
      .filter((mark) => !mark.closest("figure")?.textContent?.match(/Top artists|per decade/))
      .map((mark) => mark.parentElement?.getAttribute("fill"));
    const swatches = [...document.querySelectorAll(".swatch")]
      .filter((swatch) => swatch.nextSibling?.textContent === "constructor" && !swatch.closest("#clusters"))
      .map((swatch) => swatch.getAttribute("style")?.replace("background:", ""));
    expect(fills.length).toBeGreaterThan(100);
    expect(swatches.length).toBeGreaterThan(3);
    expect([...new Set([...fills, ...swatches])]).toEqual([expect.stringMatching(/^var\(--genre-\d\)$/)]);
  });
});

it("makes no comparison in a lake of four songs", async () => {
  const document = await reportOn({
    "a.csv": `artist,genre,year,lyrics
Ada,pop,1999,love you
Ada,pop,2001,love me
Ada,pop,2001,love me
Ada,pop,2001,love us
Bo,rap,2003,hate the rain today
Bo,rap,2003,
`,
  });
  expect(textsOf(document, "h1")).toEqual(["4 songs"]);
  expect(textsOf(document, ".findings p")).toEqual([
    "Ada has the most songs here: 3 of 4.",
    "Of 6 rows read, 4 were kept, after dropping 1 duplicate and rejecting 1 row.",
  ]);
  expect(textsOf(document, "#quality table td.number").slice(0, 4)).toEqual(["6", "4", "1", "1"]);
});

it("ends with one list of the files that would fill the empty sections", async () => {
  const document = await reportOn({});
  expect(textsOf(document, "h1")).toEqual(["An empty lake"]);
  expect(document.querySelectorAll("figure")).toHaveLength(0);
  expect(textsOf(document, "h2")).toEqual(["Findings", "What more data would add"]);
  expect(textsOf(document, "#more #tracks")[0]).toContain("An Exportify playlist");
  expect(textsOf(document, "#more #charts")[0]).toContain("A weekly chart");
  expect(document.querySelectorAll("#works, #covers")).toHaveLength(0);
});

it("draws a lake of one row of each kind", async () => {
  const document = await reportOn({
    "song.csv": "artist,genre,year,views,lyrics\nAda,pop,1999,0,la\n",
    "chart.csv": "date,rank,song,artist\n2000-01-01,1,Up,Ada\n",
    "track.csv": "Track Name,Popularity,Danceability,Tempo\nUp,0,0,0\n",
    "play.csv": "uts,artist,track\n1680340500,Ada,Up\n",
  });
  expect(document.querySelectorAll("svg").length).toBeGreaterThan(15);
  expect(faultsIn(document.toString())).toEqual([]);
});
