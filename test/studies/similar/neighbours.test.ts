import { beforeAll, expect, it } from "vitest";
import { NeighbourSearch, type Subject } from "../../../lib/studies/similar/neighbours.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { HANDFUL, songsCsv } from "../../support/themes.ts";

const lake = testLake({ intercept: withoutReport });
let search: NeighbourSearch;
const nearest = (subject: Subject, by = "words") => search.nearest(subject, { by, top: 10 });

beforeAll(async () => {
  await lake.run("songs.csv", songsCsv(HANDFUL));
  search = await NeighbourSearch.open(await lake.train("similar"));
});

it.each([
  [{ title: "CAFE DEJA VU" }, 2],
  [{ title: "rock-n-roll ferry" }, 3],
  [{ title: "__proto__" }, 4],
  [{ title: "tin roof", artist: "gulls" }, 0],
  [{ title: "Tin Roof", artist: "ODE" }, 1],
])("takes %j for song %i, and lists all the others", async (subject, song) => {
  const others = HANDFUL.filter((_, index) => index !== song).map(({ title, artist = null }) => `${title} ${artist}`);
  expect((await nearest(subject)).map(({ title, artist }) => `${title} ${artist}`).sort()).toEqual(others.sort());
});

it.each(["words", "theme"])("puts a cover first by %s", async (by) => {
  expect((await nearest({ title: "Tin Roof", artist: "The Gulls" }, by))[0].artist).toBe(HANDFUL[1].artist);
});

it.each([
  [{ title: "Tin Roof" }, 'Choose one with --artist:\n  "Tin Roof" by "The Gulls"\n  "Tin Roof" by "Mara Vale'],
  [{ title: "Rock and Rol Fery" }, `The nearest are:\n  "Rock 'n' Roll Ferry" by "The Gulls"`],
  [{ title: "Tin Roof", artist: "Zoe" }, 'No song is called "Tin Roof" by "Zoe". The nearest are:\n  "Tin Roof"'],
  [{ title: "qqq" }, "To search by lyrics, use --text."],
  [{ lyrics: "[Chorus] ..." }, "The text has no words."],
])("explains why it cannot answer %j", async (subject, message) => {
  await expect(nearest(subject)).rejects.toThrow(message);
});

it.each(["words", "theme"])("finds nothing by %s for words that no song has", async (by) => {
  expect(await nearest({ lyrics: "xylophone zebra" }, by)).toEqual([]);
});
