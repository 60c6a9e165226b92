import { describe, expect, it } from "vitest";
import { serveGenius, TOKEN } from "../../acquire/support/genius.ts";
import { landedFiles, storedText } from "../../acquire/support/lake-folder.ts";
import { answer } from "../../acquire/support/server.ts";
import { testCli } from "../../support/cli.ts";
import { load } from "../load.ts";

const CHART = `date,rank,song,artist
1990-12-29,1,Rain,Ada Featuring Bo
1990-12-29,2,Snow,Cy
1990-12-29,3,Lost,Nobody
1991-01-05,1,Rain,Ada Featuring Bo
1991-01-05,2,Hail,Dee
`;
const CATALOGUE = [
  { title: "Rain (Live)", artist: "Ada" },
  { title: "Rain", artist: "Ada", lyrics: '[Verse]\nShe said "rain",\nand it rained' },
  { title: "Snow", artist: "Cy" },
  { title: "Hail", artist: "Dee" },
];
const COLLECT = ["collect", "--rate", "1000", "--studies", "none"];

async function lakeWithChart() {
  const genius = await serveGenius(CATALOGUE);
  const cli = testCli(genius.env);
  await load(cli, "chart.csv", CHART);
  return { genius, cli };
}

describe("collect", () => {
  it("goes on after being killed, and adds other years to the same source", async () => {
    const { genius, cli } = await lakeWithChart();
    const killed = cli.start(...COLLECT, "--years", "1990");
    genius.intercept = ({ url }) => url.pathname.includes("Rain") && (() => killed.child.kill("SIGKILL"));
    await killed.ended;
    const unanswered = genius.asked().at(-1);
    genius.requests.pop();
    expect(unanswered).toBe("/Ada-Rain-lyrics");
    expect(landedFiles(cli.folder, "rained")).toEqual([]);

    genius.intercept = () => undefined;
    expect(await cli.json(...COLLECT, "--years", "1990")).toMatchObject({
      asked: 3,
      found: 2,
      missing: 1,
      notFound: [{ title: "Lost", artist: "Nobody", year: 1990, reason: "no search results" }],
      runs: [{ source: "genius-collected.csv", kind: "songs", status: "succeeded", rows: { kept: 2 } }],
    });
    expect(await cli.json(...COLLECT, "--years", "1991-1999")).toMatchObject({ asked: 1, found: 1, missing: 0 });
    expect(await cli.json("query", "SELECT title, artist, year, lyrics FROM songs ORDER BY title")).toEqual([
      { title: "Hail", artist: "Dee", year: 1991, lyrics: "The words of Hail" },
      { title: "Rain", artist: "Ada Featuring Bo", year: 1990, lyrics: CATALOGUE[1].lyrics },
      { title: "Snow", artist: "Cy", year: 1990, lyrics: "The words of Snow" },
    ]);

    const { stdout } = await cli.songlake(...COLLECT);
    expect(stdout).toMatch(/1990 +Lost +Nobody +no search results\n\nFound lyrics for 3 of 4 songs.\n.*unchanged/);
    expect(genius.asked()).toEqual([...new Set(genius.asked())]);
    expect(landedFiles(cli.folder, "rained")).not.toEqual([]);
    expect(storedText(cli.folder)).not.toContain(TOKEN);
  });

  it("stops at a block with nothing landed", async () => {
    const { genius, cli } = await lakeWithChart();
    genius.intercept = () => genius.web.requests.length === 2 && answer(403, {}, TOKEN);
    const { status, stdout, stderr } = await cli.songlake(...COLLECT, "--json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout).error).toContain("Genius is blocking these requests");
    expect(stdout + stderr).not.toContain(TOKEN);
    expect(landedFiles(cli.folder, "genius_path")).toEqual([]);
  });

  it.each([
    [["--years", "1999-1990"], "Write it as in 1965"],
    [["--rate", "0"], "It must be a number from"],
    [["--studies", "tempo"], 'There is no study "tempo"'],
    [[], "Set GENIUS_ACCESS_TOKEN"],
  ])("is wrongly used with %j and no token", async (flags, message) => {
    const { status, stderr } = await testCli({ GENIUS_ACCESS_TOKEN: "" }).songlake("collect", ...flags);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
  });
});
