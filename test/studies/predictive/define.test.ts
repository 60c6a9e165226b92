import { describe, expect, it } from "vitest";
import { denseLearner } from "../../../lib/ml/dense/model.ts";
import { tfIdf } from "../../../lib/ml/text/encodings.ts";
import { linearLearner } from "../../../lib/ml/text/linear.ts";
import { streamedLearner } from "../../../lib/ml/text/streamed.ts";
import { decisionTree } from "../../../lib/ml/trees/learners.ts";
import { type Candidate, candidate, majority, only } from "../../../lib/studies/predictive/candidates.ts";
import { defineStudy } from "../../../lib/studies/predictive/define.ts";
import { labelledSongs } from "../../../lib/studies/predictive/labels.ts";
import { SONGS } from "../../../lib/studies/predictive/songs.ts";
import { madeUpSongs, songData, trainOn } from "../fixtures.ts";

const YEARS = { pop: 1960, rap: 2000, rock: 1980 };

/** Its words tell a song's genre and year, and so does its length. */
const songsOf = (sizes: Record<string, number>, seed = 1) =>
  madeUpSongs(sizes, { share: 0.5, seed }).map((song) => {
    const year = YEARS[song.genre];
    return { ...song, year, lyrics: song.lyrics + ` ${song.genre}0`.repeat((year - 1960) / 20) };
  });

const studyOf = (label: "genre" | "year", ...candidates: Candidate[]) =>
  defineStudy({
    name: "own",
    description: "",
    revision: 1,
    from: SONGS,
    select: (data) => labelledSongs(data, label),
    tasks: () => [{ name: label, candidates: [majority, ...candidates] }],
  });

const LEARNERS = {
  dense: denseLearner(["word_count"], decisionTree({ depth: 2, leastLeafRows: 1 })),
  "text in memory": linearLearner([tfIdf("lyrics")], { cost: 10 }),
  "streamed text": streamedLearner("lyrics", { buckets: 4096 }),
};

describe.each(Object.entries(LEARNERS))("a described study on %s", (kind, learner) => {
  const own = candidate("own", only(learner));

  it.each([
    ["two", { pop: 60, rap: 60 }],
    ["three", { pop: 60, rap: 60, rock: 60 }],
  ])("learns, stores and predicts %s classes", async (_, sizes) => {
    const { models, predict } = await trainOn(songData(songsOf(sizes)), {}, studyOf("genre", own));
    expect(models[1]).toMatchObject({ selected: true, metrics: { accuracy: 1 } });
    expect(models[0].metrics.accuracy).toBeCloseTo(1 / Object.keys(sizes).length, 2);
    for (const song of songsOf(sizes, 2).filter((_, row) => row % 30 === 0)) {
      const prediction = predict(song.lyrics, {}, true);
      expect(prediction?.label).toBe(song.genre);
      expect(prediction?.drivers?.[0].feature).toMatch(kind === "dense" ? "word_count" : String(song.genre));
    }
  });

  it("learns, stores and predicts a quantity", async () => {
    const sizes = { pop: 100, rap: 100, rock: 100 };
    const { models, predict } = await trainOn(songData(songsOf(sizes)), {}, studyOf("year", own));
    expect(models[0].metrics.r2).toBeLessThanOrEqual(0);
    expect(models[1].metrics.r2).toBeGreaterThan(0.9);
    for (const song of songsOf(sizes, 2).filter((_, row) => row % 50 === 0)) {
      const prediction = predict(song.lyrics);
      expect(prediction).toMatchObject({ label: null, probabilities: {} });
      expect(Math.abs(Number(prediction?.value) - song.year)).toBeLessThan(8);
    }
    const strongest = (side: string) => models[1].drivers?.find(({ label }) => label === side)?.feature.slice(0, 3);
    expect(["less", "more"].map(strongest)).toEqual(kind === "dense" ? [undefined, undefined] : ["pop", "rap"]);
  });
});

it("selects among several candidates by cross-validation, whatever their kinds", async () => {
  const blind = candidate("blind", only(denseLearner(["views"], decisionTree({ depth: 2, leastLeafRows: 1 }))));
  const study = studyOf("genre", blind, candidate("streamed", only(LEARNERS["streamed text"])));
  const { models } = await trainOn(songData(songsOf({ pop: 40, rap: 40, rock: 40 })), {}, study);
  expect(models.map(({ selected }) => selected)).toEqual([false, false, true]);
});
