import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { describeShared, shared } from "../support/shared.ts";
import { type Analyse, lakeWith } from "./analyse.ts";

function files(folder: string, names = readdirSync(shared("data", folder))) {
  return Object.fromEntries(names.map((name) => [name, readFileSync(shared("data", folder, name))]));
}

describeShared("the published figures on sixty years of the Hot 100", () => {
  let analyse: Analyse;
  beforeAll(async () => {
    analyse = await lakeWith(files("songs", ["billboard-1958-2021.csv"]));
  });

  it("has each decade's leaders, once Glee Cast is left out as the study does", async () => {
    const rows = (await analyse("top-artists-per-decade")).filter(([, , artist]) => artist !== "Glee Cast");
    const most = (decade: unknown) => rows.find((row) => row[0] === decade)?.[3];
    const leaders = rows.filter(([decade, , , songs]) => songs === most(decade));
    expect(leaders.map(([decade, , artist, songs]) => `${decade} ${artist} ${songs}`)).toEqual([
      "1950 Fats Domino 5",
      "1960 Connie Francis 9",
      "1960 Ray Charles 9",
      "1970 Commodores 7",
      "1980 Dan Fogelberg 8",
      "1980 Lionel Richie 8",
      "1990 Elton John 7",
      "1990 Sarah McLachlan 7",
      "2000 Taylor Swift 12",
      "2010 Taylor Swift 20",
      "2020 Lil Uzi Vert 7",
    ]);
  });

  it("has each decade's distinct artists", async () => {
    const artists = (await analyse("artists-per-decade")).map(([, count]) => count);
    expect(artists).toEqual([85, 371, 406, 490, 520, 606, 625, 143]);
  });
});

describeShared("the published figures on ten artists' tracks", () => {
  let analyse: Analyse;
  beforeAll(async () => {
    analyse = await lakeWith(files("tracks/top10"));
  });

  it("has the study's 1,907 tracks, with their top artist, commonest tempo and correlations", async () => {
    expect(await analyse("original-track-figures")).toEqual([[1907, "Taylor Swift", 334, 128, 107, -0.014, 0.046]]);
  });

  it("selects 15 more, whose titles another artist has too, and one fewer, which is spelled in two ways", async () => {
    expect(await analyse("track-count")).toEqual([[3084, 1907 + 15 - 1, 10]]);
  });

  it("has the tracks per artist", async () => {
    const counts = Object.fromEntries(await analyse("tracks-per-artist"));
    expect(counts).toMatchObject({ "Taylor Swift": 339, "Billie Eilish": 65 });
  });

  it("has the commonest tempo and key", async () => {
    const tempos = (await analyse("tempo-histogram")).sort((a, b) => Number(b[1]) - Number(a[1]));
    expect(tempos[0]).toEqual([128, 107]);
    expect((await analyse("tracks-per-key"))[0][0]).toBe("C maj");
    expect(await analyse("tempo-and-key")).toHaveLength(20);
  });

  it("has the correlations of popularity with tempo and danceability", async () => {
    expect(await analyse("popularity-correlations")).toEqual([[-0.013, 0.047]]);
  });
});

describeShared("the published finding on Genius songs", () => {
  it("has pop lyrics above zero in sentiment, and rap lyrics far below", async () => {
    const analyse = await lakeWith(files("songs", ["genius-pop-rap-rock.csv"]));
    const sentiment = Object.fromEntries((await analyse("sentiment-by-genre")).map(([genre, , mean]) => [genre, mean]));
    expect(sentiment.pop).toBeGreaterThan(0);
    expect(sentiment.rap).toBeLessThan(-1);
  });
});
