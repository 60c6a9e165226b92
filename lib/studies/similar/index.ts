import * as z from "zod";
import { tooFewSongs } from "../left-out.ts";
import { saveModel } from "../model-file.ts";
import { fitToSample, refitOfSample, SAMPLE_SETTINGS } from "../sample.ts";
import { songsWithWords } from "../select.ts";
import { wholeNumber } from "../settings.ts";
import type { Study, StudyContext, StudyResult } from "../study.ts";
import { fitSimilar } from "./fit.ts";
import { pass } from "./pass.ts";

const settings = z.object({
  ...SAMPLE_SETTINGS,
  size: wholeNumber(2, 300).default(50).describe("The dimensions of a word's vector, and of a song's."),
  epochs: wholeNumber(0, 100)
    .default(0)
    .describe("How often skip-gram goes over the sample. With 0, more often the fewer words it has."),
  clusters: wholeNumber(1, 200).default(20).describe("The k of k-means."),
  pairs: wholeNumber(0, 10_000_000)
    .default(100_000)
    .describe("In a lake of up to this many songs, --by words also compares pairs of neighbouring words."),
});
type Settings = z.output<typeof settings>;

export const study: Study<Settings> = {
  name: "similar",
  description: "A vector for every song, clusters of songs, and the index that the similar command reads.",
  revision: 1,
  inputs: ["songs"],
  settings,
  train,
  pass,
  refit: refitOfSample,
};

async function train(
  { data, output }: StudyContext,
  { seed, sample, pairs, ...options }: Settings,
): Promise<StudyResult> {
  const { distinct } = await songsWithWords(data);
  const songs = distinct.length;
  if (songs < 2) throw await tooFewSongs(data, `comparing songs needs 2 that have words, and the lake has ${songs}`);

  const fit = await fitToSample(data, distinct, { seed, sample }, (sampled, random) =>
    fitSimilar(sampled, { ...options, withPairs: songs <= pairs }, random),
  );
  await saveModel(output, fit);
  return {
    rows: songs,
    models: [],
    facts: {
      model: "fitted",
      sampled: fit.frequencies.songs,
      vocabulary: fit.themeWords.hashes.length,
      clusters: fit.clusterWords.length,
    },
  };
}
