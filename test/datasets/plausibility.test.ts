import { expect, it } from "vitest";
import { ingest } from "../support/ingest.ts";

const LYRICS = "the steam is on the glass and I am at the door and you are in the hall";

/** A file of 25 rows, each made from its number. */
const file = (header: string, row: (n: number) => string) =>
  `${header}\n${Array.from({ length: 25 }, (_, n) => row(n)).join("\n")}\n`;

it.each([
  [
    "title,album\nBuoy,Songs From The Harbour\n",
    { lyrics: "album" },
    '"album" was read as lyrics, but its values are too short',
  ],
  [file("title,lyrics", (n) => `T${n},https://a.example/${n}`), {}, "are links"],
  [file("title,lyrics", (n) => `T${n},${n % 2 ? "True" : "False"}`), {}, "are yes or no"],
  [file("title,lyrics", (n) => `T${n},Lyrics not found`), {}, "are mostly notices"],
  [file("track,lyrics", (n) => `${n},${LYRICS}`), {}, '"track" was read as title, but its values are numbers'],
  [file("title,artist,lyrics", (n) => `T${n},3TVXtAsR1Inumwj472S9${n + 10},${LYRICS}`), {}, "are ids"],
  [file("title,lyrics", (n) => `${LYRICS.repeat(4)}${n},${LYRICS}`), {}, "too long for names"],
  [file("label,lyrics", (n) => `Harbour Records,${LYRICS}${n}`), {}, "record labels"],
  [file("title,year,lyrics", (n) => `T${n},${60 + n},${LYRICS}`), {}, 'became null, such as "60"'],
  [file("title,lyrics", (n) => `T${n},${"Steam on the door".repeat(6)}`), {}, 'run together, as in "doorSteam"'],
  [file("title,tempo", (n) => `T${n},0.${n + 10}`), {}, "not beats per minute"],
  [file("title,loudness", (n) => `T${n},${n + 40}`), {}, "not decibels"],
  [file("title,duration_ms", (n) => `T${n},${90_000_000 + n}`), {}, "not the lengths of tracks"],
])("warns of a column that is absurd (%#)", async (csv, map, warning) => {
  expect((await ingest(csv, { map })).warnings).toEqual([expect.stringContaining(warning)]);
});

it.each([
  "title,lyrics\n1999,la\n22,la la\n505,na\n",
  file("title,year,lyrics", (n) => `T${n},${n < 20 ? "NA" : 1999},${LYRICS}`),
  file("title,artist,text", (n) => `T${n},${n ? "Tide" : 311},${LYRICS}`),
])("does not warn of what real files hold (%#)", async (csv) => {
  expect((await ingest(csv)).warnings).toEqual([]);
});
