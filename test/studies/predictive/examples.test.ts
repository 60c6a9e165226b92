import { describe, expect, it } from "vitest";
import { allRows } from "../../../lib/ml/learner.ts";
import { uniformHash } from "../../../lib/ml/random.ts";
import { encoderOf } from "../../../lib/ml/text/encodings.ts";
import { readExamples, readGroups, sampleGroups } from "../../../lib/studies/predictive/examples.ts";
import { labelledSongs } from "../../../lib/studies/predictive/labels.ts";
import { SONGS, style } from "../../../lib/studies/predictive/songs.ts";
import { examplesOf, tableOf } from "../../support/examples.ts";
import { madeUpSongs, songData } from "../fixtures.ts";

const songs = madeUpSongs({ pop: 20, rap: 20 });

it("leaves out copies, pages that are not songs, rows without a label or words, and rare classes", async () => {
  const extra = [
    { ...songs[0], title: "POP SONG 0!", lyrics: "another take" },
    { lyrics: "a list of tracks", genre: "pop", is_song: false },
    { lyrics: "who knows", genre: null },
    { lyrics: "[Instrumental]", genre: "pop" },
    { lyrics: "yodel", genre: "alpine" },
  ];
  const { positions, labels, leftOut, words } = await labelledSongs(await songData([...songs, ...extra]), "genre");
  expect([...positions]).toEqual([...songs.keys()]);
  expect(labels).toEqual(["pop", "rap"]);
  expect(leftOut).toEqual({ copies: 1, unusable: 3, ofRareClasses: 1 });
  expect(words).toBe(40 * 30);
});

it("groups a cover with its original, and with both artists' songs unless the split is random", async () => {
  const data = await songData([...songs, { ...songs[0], artist: songs[39].artist }]);
  const mates = async (split: "grouped" | "random") => {
    const groups = await readGroups(data, SONGS, allRows(41), split);
    return [...groups.keys()].filter((row) => groups[row] === groups[0]);
  };
  expect(await mates("grouped")).toEqual([0, 1, 2, 3, 36, 37, 38, 39, 40]);
  expect(await mates("random")).toEqual([0, 40]);
});

it("reads the features of the selected rows, with a fallback only where a value is missing", async () => {
  const data = await songData(songs.map((song, row) => ({ ...song, year: row === 3 ? undefined : 1900 + row })));
  const selection = {
    total: 2,
    positions: Uint32Array.of(3, 7),
    targets: new Float64Array(2),
    fallbacks: { year: [1, 2] },
  };
  const needs = { columns: ["year", "title_length"] };
  const { features } = await readExamples(data, SONGS, selection, needs, { seed: 1, split: "grouped" });
  expect([...features.column("year"), ...features.column("title_length")]).toEqual([1, 1907, 3, 3]);
  expect(() => features.column("views")).toThrow('No feature named "views"');
});

it("samples about as many rows as asked, in whole groups", () => {
  const groups = allRows(20_000).map((row) => row - (row % 4));
  const sample = new Set(sampleGroups(groups, 4000, (group) => uniformHash(1, group)));
  expect(sample.size / 4000).toBeCloseTo(1, 1);
  expect(allRows(20_000).filter((row) => sample.has(row) !== sample.has(groups[row]))).toHaveLength(0);
});

describe("style", () => {
  const names = style.needs.columns ?? [];
  const table = (values: (name: string) => number[]) =>
    tableOf(Object.fromEntries(names.map((name) => [name, values(name)])));
  const training = examplesOf(
    table(() => [...allRows(101)]),
    allRows(101),
  );
  const rowOf = (song: Record<string, number>) =>
    encoderOf(style.fit(training, allRows(101))).encode(
      table((name) => [song[name] ?? 30]),
      0,
    );

  it("shares a measure between the knots around it", () => {
    expect(style.fit(training, allRows(101))).toHaveProperty("splines.0.knots", [1, 20, 50, 80, 99]);
    const { columns, values } = rowOf({});
    expect([...columns.slice(0, 4)]).toEqual([1, 2, 6, 7]);
    expect(values[0] / values[1]).toBeCloseTo(2);
  });

  it("says nothing of an excerpt, or of lyrics without their line breaks", () => {
    expect(rowOf({ length: 0.5 }).columns).toHaveLength(0);
    expect(rowOf({ "words per line": 300 }).columns).toHaveLength(0);
  });
});
