import { describe, expect, it } from "vitest";
import type { PublishedSource } from "../../lib/lake/manifest.ts";
import { readModelPointers } from "../../lib/lake/model-pointers.ts";
import type { FitRecord } from "../../lib/studies/model-store.ts";
import { fitSourceOf, judgeFit } from "../../lib/studies/refit.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { plantedSongs, songsCsv } from "../support/themes.ts";

const studies = ["similar", "topics", "words"];
const studySettings = { similar: { sample: "100", pairs: "0", clusters: "4" }, topics: { sample: "100" } };
const planted = plantedSongs(200, 4);
const COPY = { ...planted[0], title: planted[0].title.toUpperCase() };

function lakeOf(sliceRows?: number) {
  const lake = testLake({ intercept: withoutReport, settings: { studySettings, sliceRows } });
  return {
    ...lake,
    add: (name: string, songs: typeof planted, options = {}) =>
      lake.run(name, songsCsv(songs), { studies, ...options }),
    async slices(study = "similar") {
      return (await readModelPointers(lake.lake.buckets)).current[study].slices?.map(({ folder }) => folder) ?? [];
    },
    answers: async () => ({
      vectors: await lake.query("select * from song_vectors order by source, byte_offset"),
      clusters: await lake.query("select * from song_clusters order by cluster"),
      topics: await lake.query("select * from song_topics order by source, byte_offset"),
      decades: await lake.query("select * from decade_words order by decade, word"),
      words: await lake.query("select * from word_counts order by word, year, genre"),
      near: await lake.client.similar({ title: planted[150].title }, { by: "words", top: 5 }),
      found: await lake.client.search(planted[150].lyrics.split(" ").slice(0, 2).join(" ")),
    }),
  };
}

describe("a pass over slices", () => {
  it("gives the same tables and answers however the rows are cut, and counts a copy in another slice once", async () => {
    const [whole, cut] = [lakeOf(), lakeOf(45)];
    await whole.add("a.csv", [...planted, COPY]);
    await cut.add("a.csv", [...planted, COPY], { rangeBytes: 20_000 });
    expect([(await whole.slices()).length, (await cut.slices()).length]).toEqual([1, 5]);
    const answers = await whole.answers();
    expect(answers.vectors).toHaveLength(201);
    expect(answers.clusters.reduce((sum, { songs }) => sum + songs, 0)).toBe(200);
    expect(await cut.answers()).toEqual(answers);
  });

  it("goes over a small upload alone, says so, and takes a song that comes again for the copy", async () => {
    const lake = lakeOf(100);
    expect((await lake.add("b.csv", planted)).refitted).toEqual(studies);
    const before = await Promise.all(studies.map((study) => lake.slices(study)));
    const run = await lake.add("a.csv", [...plantedSongs(9, 4, 2), COPY]);
    expect(run.refitted).toEqual([]);
    expect(run.studyNotes.similar).toBe(
      'not refitted: 10 rows of songs came or went since the last fit, and a refit takes 50 or "songlake train"',
    );
    for (const [at, study] of studies.entries()) {
      expect(await lake.slices(study)).toEqual([...before[at], expect.any(String)]);
    }
    expect(await lake.query("select count(*) as n from song_vectors")).toEqual([{ n: 210 }]);
    expect(await lake.query("select sum(songs) as n from song_clusters")).toEqual([{ n: 209 }]);
    expect((await lake.client.check()).problems).toEqual([]);

    const { card } = await lake.train("similar");
    expect([card.fittedAs, card.facts?.model]).toEqual([undefined, "fitted"]);
  });

  it("drops a removed upload's slice, and refits only if the model had learnt from it", async () => {
    const lake = lakeOf();
    await lake.add("a.csv", planted);
    await lake.add("b.csv", plantedSongs(60, 4, 2));
    const [before, words] = [await lake.slices(), await lake.slices("words")];
    await lake.add("c.csv", plantedSongs(5, 4, 3));
    await lake.client.remove("c.csv");
    expect(await lake.slices()).toEqual(before);
    expect(await lake.query("select count(*) as n from song_topics")).toEqual([{ n: 260 }]);

    await lake.client.remove("b.csv");
    expect(await lake.slices()).not.toContain(before[0]);
    expect(await lake.slices("words")).toEqual([words[0]]);
    expect(await lake.query("select count(*) as n from song_vectors")).toEqual([{ n: 200 }]);
  });

  it("indexes a copy once the song that it repeated is gone", async () => {
    const lake = lakeOf();
    const [song] = plantedSongs(1, 4, 2);
    const options = { studies: ["similar"] };
    await lake.add("a.csv", planted, options);
    await lake.add("b.csv", [song], options);
    await lake.add("c.csv", [{ ...song, title: song.title.toUpperCase() }], options);
    await lake.add("b.csv", plantedSongs(1, 4, 3), options);
    const [found] = await lake.client.similar({ text: song.lyrics }, { by: "words", top: 1 });
    expect(found).toMatchObject({ title: song.title.toUpperCase(), score: 1 });
  });

  it("merges the slices of many small uploads, and leaves the large one alone", async () => {
    const lake = lakeOf(300);
    await lake.add("a.csv", planted, { studies: ["topics"] });
    const [large] = await lake.slices("topics");
    for (let seed = 2; seed < 16; seed++)
      await lake.add(`${seed}.csv`, plantedSongs(2, 4, seed), { studies: ["topics"] });
    const slices = await lake.slices("topics");
    expect([slices[0], slices.length]).toEqual([large, 7]);
    expect(await lake.query("select count(*) as n, count(distinct song_id) as ids from song_topics")).toEqual([
      { n: 228, ids: 228 },
    ]);
  });
});

describe("a refit", () => {
  const source = (name: string, kind: string, kept: number, fingerprint = "1") =>
    ({ name, kind, fingerprint, rows: { kept } }) as PublishedSource;
  const [songs, few, charts] = [source("a", "songs", 5000), source("b", "songs", 10), source("c", "charts", 200)];
  const fit = { rows: 4000, sources: [songs, few, charts].map(fitSourceOf) } as FitRecord;
  const rule = { share: 0.1, leastRows: 1000 };

  it.each([
    [
      "399 more songs, under a tenth of those it was fitted on",
      [songs, few, charts, source("d", "songs", 399)],
      rule,
      false,
    ],
    ["400 more", [songs, few, charts, source("d", "songs", 400)], rule, true],
    ["20 more rows of charts, a tenth of their kind", [songs, few, charts, source("d", "charts", 20)], rule, true],
    ["the first row of a kind", [songs, few, charts, source("d", "plays", 1)], rule, true],
    ["a small source replaced", [songs, source("b", "songs", 10, "2"), charts], rule, false],
    [
      "the same, if only additions may wait",
      [songs, source("b", "songs", 10, "2"), charts],
      { ...rule, onlyAdditions: true },
      true,
    ],
    ["a small source removed", [songs, charts], rule, true],
    [
      "one more song for a small model",
      [songs, few, charts, source("d", "songs", 1)],
      { ...rule, leastRows: 5000 },
      true,
    ],
  ])("after %s", (_, sources, rule, refits) => {
    expect(judgeFit(fit, sources, rule).refits).toBe(refits);
  });
});
