import { expect, it } from "vitest";
import { ingest } from "../../support/ingest.ts";

/** The artists of each credit, as one column of a file. A credit may have a second cell after a bar. */
async function read(header: string, credits: string[]) {
  const lines = credits.map((credit, row) => `T${row},90,"${credit.replace("|", '","')}"`);
  const { rows, warnings } = await ingest(`title,tempo,${header}\n${lines.join("\n")}\n`);
  return { artists: rows.map((row) => row.artists.join(" + ")), rows, warnings };
}

it.each([
  ["semicolons", ["Tide;Zoë", "Fern, Poet of Rain"], ["Tide + Zoë", "Fern, Poet of Rain"]],
  ["commas without spaces", ["Tide,Zoë", "Tide,Fern, Poet of Rain"], ["Tide + Zoë", "Tide + Fern, Poet of Rain"]],
  ["escaped commas", ["Fern\\, Poet, Zoë", "Salt, Rope & Tide"], ["Fern, Poet + Zoë", "Salt + Rope & Tide"]],
  [
    "what cannot start a name",
    ["Moss, Jr., Zoë", "10,000 Gulls, Zoë", "Tide (Ann, Bo), Zoë"],
    ["Moss, Jr. + Zoë", "10,000 Gulls + Zoë", "Tide (Ann, Bo) + Zoë"],
  ],
  [
    "well-known names",
    ["Zoë, Tyler, The Creator", "Earth, Wind and Fire, Zoë"],
    ["Zoë + Tyler, The Creator", "Earth, Wind and Fire + Zoë"],
  ],
  [
    "who is credited apart",
    ["Zoë, Rope & Tide", "Zoë, The Gulls", "Zoë"],
    ["Zoë + Rope & Tide", "Zoë + The Gulls", "Zoë"],
  ],
])("cuts credits by %s, with no warning", async (_, credits, artists) => {
  expect(await read("artists", credits)).toMatchObject({ artists, warnings: [] });
});

it.each([
  ["Artist IDs", ["a", "a,b", "a,b"]],
  ["artist_count", ["1", "2", "2"]],
])("cuts a credit into as many as %s says", async (column, counts) => {
  const credits = ["Fern, Poet of Rain", "Old Zoë, Moss, The Builder", "Salt, Rope & Tide"];
  const cells = credits.map((credit, row) => `${credit}|${counts[row]}`);
  expect((await read(`artists,${column}`, cells)).artists).toEqual([
    "Fern, Poet of Rain",
    "Old Zoë + Moss, The Builder",
    "Salt + Rope & Tide",
  ]);
});

it("does not believe a count that was made by counting commas", async () => {
  expect((await read("artists,artist_count", ["Tyler, The Creator|2"])).artists).toEqual(["Tyler, The Creator"]);
});

it("keeps together, and warns of, the parts that are never credited apart", async () => {
  const credits = ["Moss, The Builder", "Zoë, Moss, The Builder", "Salt, Rope & Tide", "Zoë, Fern"];
  expect(await read("artists", credits)).toMatchObject({
    artists: ["Moss, The Builder", "Zoë + Moss, The Builder", "Salt, Rope & Tide", "Zoë + Fern"],
    rows: credits.map((credit) => ({ credit })),
    warnings: [expect.stringContaining('"Moss, The Builder" was read as one artist')],
  });
});

it("keeps a rare comma in a column of single artists", async () => {
  const { artists, warnings } = await read("artist", ["Fern, Poet", ...Array.from({ length: 120 }, (_, n) => `A${n}`)]);
  expect([artists[0], warnings]).toEqual(["Fern, Poet", [expect.stringContaining("Fern, Poet")]]);
});
