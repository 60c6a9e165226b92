import * as z from "zod";
import { songFeatures } from "../../datasets/song-features.ts";
import { writeSmallTable } from "../../parquet/small-table.ts";
import { areStrays } from "../../text/strays.ts";
import { tooFewSongs } from "../left-out.ts";
import { saveModel } from "../model-file.ts";
import { fitToSample, refitOfSample, SAMPLE_SETTINGS } from "../sample.ts";
import { songsWithWords } from "../select.ts";
import { wholeNumber } from "../settings.ts";
import type { Study, StudyContext, StudyResult } from "../study.ts";
import { fitTopicsTo } from "./fit.ts";
import { pass } from "./pass.ts";
import { topicWords } from "./tables.ts";

const LEAST_SONGS_A_TOPIC = 3;

const settings = z.object({
  ...SAMPLE_SETTINGS,
  topics: wholeNumber(2, 100).default(10).describe("How many topics to find."),
});
type Settings = z.output<typeof settings>;

export const study: Study<Settings> = {
  name: "topics",
  description: "What English songs are about, and how that changed over the decades.",
  revision: 1,
  inputs: ["songs"],
  settings,
  train,
  pass,
  refit: refitOfSample,
};

async function train({ data, output }: StudyContext, { seed, sample, topics: count }: Settings): Promise<StudyResult> {
  const selection = await songsWithWords(data, "en");
  const songs = selection.distinct.length;
  const needed = LEAST_SONGS_A_TOPIC * count;
  if (songs < needed) {
    const reason = `${count} topics need ${needed} English songs, and the lake has ${songs}`;
    throw await tooFewSongs(data, reason, { language: "en" });
  }
  if (areStrays(selection.all.length, data.count(songFeatures))) {
    throw await tooFewSongs(data, `topics are of English songs, and the lake's ${songs} are too small a part of it`, {
      language: "en",
    });
  }

  const model = await fitToSample(data, selection.distinct, { seed, sample }, (sampled, random) =>
    fitTopicsTo(sampled, count, random),
  );
  await saveModel(output, model);
  const words = model.topics.flatMap(({ topic, words }) => words.map((word, at) => ({ topic, rank: at + 1, ...word })));
  await output.addPart(topicWords, await writeSmallTable(topicWords.columns, words));

  const coherence = model.topics.reduce((sum, topic) => sum + topic.coherence, 0) / count;
  return {
    rows: songs,
    models: [{ name: "online-lda", task: "topics", role: "candidate", selected: true, metrics: { coherence } }],
    facts: { model: "fitted", sampled: model.sampled, vocabulary: model.vocabulary.lemmas.length },
  };
}
