import { expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

const LINES = `artist,title,line,lyric,year
Al,Oar,1,pull,1990
Al,Oar,2,rest,1990
Al,Oar,3,pull,1990
Al,Bell,1,ring,1991
Bo,Bell,1,"toll, toll",1992
Bo,Bell,2,,1992
Bo,Bell,3,hush,1992
Bo,Gate,1,,1993
`;

it("joins a row per line into songs, wherever the file is cut", async () => {
  for (let rangeBytes = 1; rangeBytes <= LINES.length; rangeBytes += 3) {
    const { rows, counts, joined } = await ingest(LINES, { rangeBytes });
    expect(rows).toMatchObject([
      { title: "Oar", lyrics: "pull\nrest\npull", year: 1990, extra: { line: '["1","2","3"]' } },
      { title: "Bell", artist: "Al", lyrics: "ring", extra: { line: '["1"]' } },
      { title: "Bell", artist: "Bo", lyrics: "toll, toll\n\nhush" },
    ]);
    expect({ ...counts, joined }).toEqual({ read: 4, kept: 3, duplicates: 0, rejected: 1, joined: 8 });
  }
});

it("joins the rows below a title that is given once, as merged cells are saved", async () => {
  const csv =
    "title,artist,year,line,lyrics\nOar,Al,1990,1,pull\n,,,2,rest\n,,,3,row\nBell,Bo,1991,1,ring\n,,,2,toll\n";
  for (let rangeBytes = 1; rangeBytes <= csv.length; rangeBytes += 7) {
    expect((await ingest(csv, { rangeBytes })).rows).toMatchObject([
      { title: "Oar", artist: "Al", year: 1990, lyrics: "pull\nrest\nrow" },
      { title: "Bell", artist: "Bo", year: 1991, lyrics: "ring\ntoll" },
    ]);
  }
});

it("starts a song where the numbers start again, and drops it if it is the same", async () => {
  const song = (title: string) => `${title},1,up\n${title},2,down\n`;
  const { counts } = await ingest(`title,line,lyrics\n${[..."ABCDEE"].map(song).join("")}`);
  expect(counts).toMatchObject({ read: 6, kept: 5, duplicates: 1 });
});

it("joins sections with a blank line, and does not take their headers for genres", async () => {
  const { rows } = await ingest(
    'song,tag,content\nOar,[Verse 1],"pull\nrest"\nOar,[Chorus: Al],row on\nBell,[Intro],ring',
  );
  expect(rows).toMatchObject([
    { lyrics: "pull\nrest\n\nrow on", genre: null, extra: { tag: '["[Verse 1]","[Chorus: Al]"]' } },
    { lyrics: "ring", genre: null },
  ]);
});

it("joins many short rows of each title, though no column says so", async () => {
  const rows = [..."ABC"].flatMap((title) => ["one", "two", "one", "four"].map((line) => `${title},${line}`));
  expect((await ingest(`title,lyrics\n${rows.join("\n")}`)).rows.map(({ lyrics }) => lyrics)).toEqual(
    Array(3).fill("one\ntwo\none\nfour"),
  );
});

it.each([
  ["two takes of a song", "title,lyrics\nA,one\nA,two\nB,three"],
  [
    "a song once per genre",
    `title,tag,lyrics\n${[..."ABC"].flatMap((title) => [..."wxyz"].map((tag) => `${title},${tag},la`)).join("\n")}`,
  ],
  ["a count of lines", "title,lines,lyrics\nA,1,one\nA,2,two"],
])("leaves the rows apart for %s", async (_, csv) => {
  expect(await ingest(csv)).toMatchObject({ joined: 0, counts: { kept: csv.split("\n").length - 1 } });
});

it("does as it is told", async () => {
  expect((await ingest(LINES, { rowPer: "song" })).counts.read).toBe(8);
  expect((await ingest("title,lyrics\nA,one\nA,two", { rowPer: "line" })).rows).toMatchObject([{ lyrics: "one\ntwo" }]);
  await expect(ingest("lyrics\none", { rowPer: "line" })).rejects.toThrow("a title or an id");
});

it("refuses lines that are not in the order of their songs", async () => {
  await expect(ingest("title,line,lyrics\nA,1,a\nB,1,b\nA,2,c\nB,2,d")).rejects.toThrow('Sort it by "title"');
});
