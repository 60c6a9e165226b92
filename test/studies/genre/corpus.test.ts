import { describe, expect, it, vi } from "vitest";
import type { Rows } from "../../../lib/ml/learner.ts";
import { Random } from "../../../lib/ml/random.ts";
import { selectCorpus } from "../../../lib/studies/genre/corpus.ts";
import { probabilitiesOf } from "../../../lib/studies/genre/model.ts";
import { drawSample, without } from "../../../lib/studies/genre/sample.ts";
import { genreSettings } from "../../../lib/studies/genre/settings.ts";
import { Shelf } from "../../../lib/studies/genre/shelf.ts";
import { fitStreamed } from "../../../lib/studies/genre/streamed.ts";
import { TermStore } from "../../../lib/studies/genre/term-store.ts";
import { madeUpSongs, songData } from "./fixtures.ts";

const settings = genreSettings.parse({});
const songs = madeUpSongs({ pop: 20, rap: 20 });

describe("selectCorpus", () => {
  it("leaves out copies, pages that are not songs, rows without a genre or words, and rare genres", async () => {
    const extra = [
      { ...songs[0], title: "POP SONG 0!", lyrics: "another take" },
      { lyrics: "a list of tracks", genre: "pop", is_song: false },
      { lyrics: "who knows", genre: null },
      { lyrics: "[Instrumental]", genre: "pop" },
      { lyrics: "yodel", genre: "alpine" },
    ];
    const { rows, labels, leftOut } = await selectCorpus(songData([...songs, ...extra]), settings);
    expect([...rows]).toEqual([...songs.keys()]);
    expect(labels).toEqual(["pop", "rap"]);
    expect(leftOut).toEqual({ copies: 1, unusable: 3, ofRareGenres: 1 });
  });

  it("groups a cover with its original, and with both artists' songs unless the split is random", async () => {
    const data = songData([...songs, { ...songs[0], artist: songs[39].artist }]);
    const mates = async (split: "grouped" | "random") => {
      const { groups, rows } = await selectCorpus(data, { ...settings, split });
      return [...rows.filter((row) => groups[row] === groups[0])];
    };
    expect(await mates("grouped")).toEqual([0, 1, 2, 3, 36, 37, 38, 39, 40]);
    expect(await mates("random")).toEqual([0, 40]);
  });
});

describe("a corpus too large for memory", () => {
  const many = madeUpSongs({ pop: 1200, rap: 800, rock: 400 }, { share: 0.15 });

  async function inWindows(partRows: number) {
    const corpus = await selectCorpus(songData(many, { partRows, groupRows: 90 }), settings);
    const { sample, folds } = drawSample(corpus, settings, 500);
    return { corpus, sample, ...folds[0], shelf: await Shelf.open(corpus, sample, 4096, 15_000) };
  }

  it("holds out whole artists from a sample", async () => {
    const { corpus, sample, test } = await inWindows(700);
    expect(sample.length / 500).toBeCloseTo(1, 0.4);
    const tested = new Set(Array.from(test, (row) => many[row].artist));
    expect(without(corpus.rows, test).filter((row) => tested.has(many[row].artist))).toHaveLength(0);
  });

  it("passes every row once, in windows that each have all genres in about their shares", async () => {
    const { corpus, shelf } = await inWindows(700);
    const seen: number[] = [];
    for await (const { rows } of shelf.windows(corpus.rows)) {
      expect(rows.length).toBeLessThanOrEqual(500);
      expect(rows.filter((row) => many[row].genre === "rock").length / rows.length).toBeCloseTo(1 / 6, 1);
      seen.push(...rows);
    }
    expect(seen.sort((a, b) => a - b)).toEqual([...corpus.rows]);
  });

  it.each([
    ["a fold's training rows", 4096, without],
    ["those rows in other buckets", 256, without],
    ["some of the rows in and out of memory", 4096, (rows: Rows) => rows.filter((row) => row % 3 === 0)],
  ])("counts the terms of %s, and of no others", async (_, buckets, choose) => {
    const { corpus, shelf, test } = await inWindows(700);
    const rows = choose(corpus.rows, test);
    const store = await new TermStore(corpus).load(rows);
    const expected = Array(buckets).fill(0);
    for (const row of rows) for (const term of store.termsOf(row)) expected[term % buckets]++;
    // The next fold must not start from this one's counts.
    await shelf.countTerms(corpus.rows, buckets);
    const counts = await shelf.countTerms(rows, buckets);
    expect(expected.map((_, bucket) => counts.countOf(bucket))).toEqual(expected);
    expect(counts.documents).toBe(rows.length);
  });

  it("counts a fold's terms without another pass over the corpus", async () => {
    const { corpus, shelf, test } = await inWindows(700);
    const parts = vi.spyOn(corpus.data, "parts");
    await shelf.countTerms(without(corpus.rows, test), 4096);
    expect(parts).not.toHaveBeenCalled();
  });

  it("gives the same good model for any size of part", async () => {
    const predictions = async (partRows: number) => {
      const { corpus, shelf, train: sampled, test } = await inWindows(partRows);
      const recipe = { buckets: 4096, context: { sentiment: false, yearBucket: false, artist: false } };
      const { model } = await fitStreamed(shelf, { train: without(corpus.rows, test), sampled }, recipe, new Random(1));
      return Array.from(test, (row) => probabilitiesOf(model, shelf.resident.songAt(row))[corpus.classes[row]]);
    };
    const ofTheTruth = await predictions(700);
    expect(ofTheTruth.filter((probability) => probability > 0.5).length / ofTheTruth.length).toBeGreaterThan(0.95);
    expect(await predictions(2400)).toEqual(ofTheTruth);
  });
});
