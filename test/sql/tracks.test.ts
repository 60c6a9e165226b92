import { beforeAll, expect, it } from "vitest";
import { type Analyse, lakeWith } from "./analyse.ts";

const HEADER = "Track Name,Artist Name(s),Popularity,Danceability,Energy,Key,Mode,Tempo\n";

const ADA = `${HEADER}One,Ada,10,0.2,0.5,0,1,119.5
Two,"Ada,Bo",20,0.4,0.5,0,1,120.4
Two,Ada,99,0.9,0.5,5,1,60
Two - Live,Ada,99,0.9,0.5,5,1,60
Guest Spot,"Cy,Ada",99,0.9,0.5,5,1,60
`;

const BO = `${HEADER}One,Bo,30,0.6,0.5,9,0,100
Four,Bo,40,0.8,0.5,-1,1,100
Four (Live Version),Bo,99,0.9,0.5,5,1,60
`;

let analyse: Analyse;
beforeAll(async () => {
  analyse = await lakeWith({ "bo.csv": BO, "ada.csv": ADA });
});

// biome-ignore format: a row of the table is one line
it.each([
  ["track-count", [[8, 4, 2]]],
  ["tracks-per-artist", [["Ada", 2], ["Bo", 2]]],
  ["tempo-histogram", [[100, 2], [120, 2]]],
  ["tracks-per-key", [["C maj", 2], ["A min", 1]]],
  ["tempo-and-key", [[120, "C maj", 2], [100, "A min", 1]]],
  ["popularity-by-tempo", [[100, 2, 35], [120, 2, 15]]],
  ["popularity-by-danceability", [[0.2, 1, 10], [0.4, 1, 20], [0.6, 1, 30], [0.8, 1, 40]]],
  ["popularity-correlations", [[-0.894, 1]]],
  ["original-track-figures", [[3, "Ada", 2, 120, 2, -0.945, 1]]],
])("%s", async (name, expected) => {
  expect(await analyse(name)).toEqual(expected);
});

it("correlates every pair both ways, and none with a measure that is constant or absent", async () => {
  const rows = await analyse("correlation-matrix");
  const matrix = Object.fromEntries(rows.map(([a, b, correlation]) => [`${a} ${b}`, correlation]));
  expect(rows).toHaveLength(14 * 14);
  expect(matrix).toMatchObject({
    "popularity danceability": 1,
    "popularity mode": -0.258,
    "mode popularity": -0.258,
    "popularity energy": null,
    "popularity valence": null,
  });
});

it("counts the nulls of each column, in every track", async () => {
  expect(Object.fromEntries(await analyse("track-nulls"))).toMatchObject({ title: 0, valence: 8, tonal_key: 1 });
});

it("selects everyone where no artist leads more than half of a file", async () => {
  const mixed = await lakeWith({ "mix.csv": `${HEADER}One,Ada,1,0.1,0.1,0,1,90\nTwo,Bo,2,0.1,0.1,0,1,90\n` });
  expect(await mixed("track-count")).toEqual([[2, 2, 2]]);
});
