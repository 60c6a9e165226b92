import { describe, expect, it, vi } from "vitest";
import { bytesOf } from "../../../lib/bytes.ts";
import { allRows, type Rows, without } from "../../../lib/ml/learner.ts";
import { Random } from "../../../lib/ml/random.ts";
import { countTerms } from "../../../lib/ml/sparse/term-vector.ts";
import { streamedLearner } from "../../../lib/ml/text/streamed.ts";
import { TermCorpus } from "../../../lib/ml/text/term-corpus.ts";
import { termHashesOf } from "../../../lib/text/words.ts";
import { madeUpSongs } from "../../studies/fixtures.ts";
import { examplesOf, tableOf } from "../../support/examples.ts";

describe("a corpus too large for memory", () => {
  const songs = madeUpSongs({ pop: 1200, rap: 800, rock: 400 }, { share: 0.15 });
  const terms = songs.map(({ lyrics }) => countTerms(termHashesOf(lyrics), 2 ** 24));
  const all = allRows(songs.length);
  const sample = all.filter((row) => row % 5 === 0);
  const test = sample.filter((row) => row % 25 === 0);

  async function open() {
    const read = vi.fn(async (rows: Rows, visit: (row: number, terms: Uint8Array) => void) => {
      for (const row of rows) visit(row, bytesOf(terms[row]));
    });
    const wordCounts = new Float32Array(songs.length).fill(30);
    return {
      read,
      corpus: await TermCorpus.open({ wordCounts, read }, { sample, buckets: 4096, windowWords: 15_000 }),
    };
  }

  it("holds the sample, and says so when asked for another row", async () => {
    const { corpus } = await open();
    expect(corpus.termsOf(5)).toEqual(terms[5]);
    expect(() => corpus.termsOf(6)).toThrow("not in memory");
  });

  it("passes every row once, in windows that each have all genres in about their shares", async () => {
    const seen: number[] = [];
    for await (const window of (await open()).corpus.windows(all)) {
      const { rows } = window;
      expect(rows.length).toBeLessThanOrEqual(500);
      expect(rows.filter((row) => songs[row].genre === "rock").length / rows.length).toBeCloseTo(1 / 6, 1);
      expect(window.terms.termsOf(rows[7])).toEqual(terms[rows[7]]);
      seen.push(...rows);
    }
    expect(seen.sort((a, b) => a - b)).toEqual([...all]);
  });

  it.each([
    ["a fold's training rows", 4096, without(all, test)],
    ["those rows in other buckets", 256, without(all, test)],
    ["some of the rows in and out of memory", 4096, all.filter((row) => row % 3 === 0)],
  ])("counts the terms of %s, and of no others", async (_, buckets, rows) => {
    const { corpus } = await open();
    const expected = Array(buckets).fill(0);
    for (const row of rows) for (const term of terms[row]) expected[term % buckets]++;
    // The next fold must not start from this one's counts.
    await corpus.countTerms(all, buckets);
    const counts = await corpus.countTerms(rows, buckets);
    expect(expected.map((_, bucket) => counts.countOf(bucket))).toEqual(expected);
    expect(counts.documents).toBe(rows.length);
  });

  it("counts a fold's terms without another pass over the corpus", async () => {
    const { corpus, read } = await open();
    await corpus.countTerms(without(all, test), 4096);
    expect(read).toHaveBeenCalledTimes(1);
  });

  it("gives a good streamed model", async () => {
    const features = tableOf({}, (await open()).corpus);
    const classes = songs.map(({ genre }) => ["pop", "rap", "rock"].indexOf(String(genre)));
    const examples = { ...examplesOf(features, classes, 3), sample };
    const model = await streamedLearner("lyrics", { buckets: 4096 }).fit(examples, without(all, test), new Random(1));
    expect(test.filter((row) => model.predict(features, row)[classes[row]] > 0.5).length / test.length).toBeGreaterThan(
      0.95,
    );
  });
});
