import { expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

const LONG = "la ".repeat(200);

it.each([
  ["an id with the same names and genre", "id,title,artist,tag,lyrics\nx,A,Al,pop,one\nx,A,Al,pop,two", 1],
  [
    "an id with another title, artist or genre",
    "id,title,artist,tag,lyrics\nx,A,Al,pop,a\nx,B,Al,pop,a\nx,A,Bo,pop,a\nx,A,Al,rap,a",
    0,
  ],
  [
    "a track listed once per genre",
    "track_id,title,duration_ms,genre\nx,A,200000,folk\nx,A,200000,pop\nx,A,200001,pop",
    1,
  ],
  ["placeholders for ids", "id,title,lyrics\nNA,A,one\nNA,A,two\nNot Found,A,three\nN/A,A,one", 1],
  ["rows that differ in a column of the user's", "title,lyrics,mood\nA,one,sad\nA,one,calm\nA,one,sad\nA,one,", 1],
  ["the same cell in two columns of the user's", "title,lyrics,a,b\nA,one,x,\nA,one,,x", 0],
  ["pandas' index, in any order", ",title,lyrics\n7,A,one\n2,A,one\n9,B,one", 1],
  ["a counter called id", "id,title,lyrics\n1,A,one\n2,A,one\n3,B,two", 1],
  ["a counter that starts again, without titles", "id,lyrics\n0,one\n1,two\n0,three\n1,one", 1],
  ["a counter that starts again, with titles", "id,title,lyrics\n1,A,one\n2,B,two\n1,B,two\n2,C,six", 1],
  ["ids that do not count", "id,title,lyrics\n4,A,one\n5,A,one\n9,A,one", 0],
  ["a position, which counts but is no counter", "pos,title,lyrics\n1,A,one\n2,A,one\n3,A,one", 0],
  ["long lyrics that differ only in the middle", `lyrics\n${LONG}a ${LONG}\n${LONG}b ${LONG}\n${LONG}a ${LONG}`, 1],
])("finds the duplicates among %s", async (_, csv, duplicates) => {
  for (const rangeBytes of [11, 1e6])
    expect((await ingest(csv, { rangeBytes })).counts).toMatchObject({ duplicates, rejected: 0 });
});

it("stores no placeholder as an id, and counts it", async () => {
  const { rows, nulled } = await ingest("id,title,lyrics\nna7,A,one\nNot Found,B,two");
  expect(rows.map(({ source_id }) => source_id)).toEqual(["na7", null]);
  expect(nulled).toEqual({ source_id: 1 });
});

it("keeps a counter, but not as a track's id", async () => {
  const { rows } = await ingest("id,title,duration_ms\n0,A,200000\n1,B,200000");
  expect(rows[1]).toMatchObject({ track_id: null, extra: { id: "1" } });
});

it("takes for a real id one that counts the first rows and comes again far on", async () => {
  const rows = Array.from({ length: 600 }, (_, at) => `${at + 1},Song ${at + 1},${"la ".repeat(700)}`);
  const csv = ["id,title,lyrics", ...rows, "2,Song 2,corrected"].join("\n");
  expect((await ingest(csv, { rangeBytes: 400_000 })).counts).toMatchObject({ kept: 600, duplicates: 1 });
});
