import * as z from "zod";
import { songFeatures } from "../../datasets/song-features.ts";
import { memberOf } from "../../ml/learner.ts";
import { termVectorOf } from "../../ml/sparse/term-vector.ts";
import { TopicModel } from "../../ml/topics/topic-model.ts";
import type { Row } from "../../parquet/columns.ts";
import { writeSmallTable } from "../../parquet/small-table.ts";
import { areStrays } from "../../text/strays.ts";
import { tooFewSongs } from "../left-out.ts";
import { saveModel } from "../model-file.ts";
import { fitToSample, SAMPLE_SETTINGS } from "../sample.ts";
import { type SelectedSongs, songsWithWords } from "../select.ts";
import { wholeNumber } from "../settings.ts";
import type { Study, StudyContext, StudyResult } from "../study.ts";
import { TableWriter } from "../table-writer.ts";
import { fitTopicsTo, type TopicsDetails, type TopicsFit } from "./fit.ts";
import { decadeWords, songTopics, topicWords } from "./tables.ts";
import { LemmaCounter } from "./vocabulary.ts";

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
};

async function train(context: StudyContext, { seed, sample, topics: count }: Settings): Promise<StudyResult> {
  const { data, output } = context;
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

  const { model, how } = await fitToSample(context, selection.distinct, { seed, sample }, (sampled, random) =>
    fitTopicsTo(sampled, count, random),
  );
  await saveModel(output, model);
  const words = model.topics.flatMap(({ topic, words }) => words.map((word, at) => ({ topic, rank: at + 1, ...word })));
  await output.addPart(topicWords, await writeSmallTable(topicWords.columns, words));
  const shares = await writeMixes(context, selection, model);

  const coherence = model.topics.reduce((sum, topic) => sum + topic.coherence, 0) / count;
  const details: TopicsDetails = { topics: model.topics.map((topic, index) => ({ ...topic, share: shares[index] })) };
  return {
    rows: songs,
    models: [{ name: "online-lda", task: "topics", role: "candidate", selected: true, metrics: { coherence } }],
    facts: { model: how, sampled: model.sampled, vocabulary: model.vocabulary.lemmas.length },
    details,
  };
}

/** Writes song_topics and decade_words in one pass over the term vectors, and returns each topic's mean share. */
async function writeMixes(
  { data, output }: StudyContext,
  { all: rows, distinct }: SelectedSongs,
  fit: TopicsFit,
): Promise<number[]> {
  const model = new TopicModel(fit.lambda);
  const counter = new LemmaCounter(fit.vocabulary);
  const decades = new DecadeTally(fit.vocabulary.lemmas);
  const writer = new TableWriter(output, songTopics);
  const sums = fit.topics.map(() => 0);
  let summed = 0;
  const isDistinct = memberOf(distinct);
  const columns = ["source", "byte_offset", "song_id", "year", "terms"] as const;
  await data.scan({ table: songFeatures, columns, rows }, async ({ terms, source, byte_offset, song_id, year }, at) => {
    const document = counter.documentOf(termVectorOf(terms));
    const mix = document.columns.length > 0 ? model.mixOf(document) : null;
    const topic = mix && mix.indexOf(mix.reduce((a, b) => Math.max(a, b))) + 1;
    await writer.add({ source, byte_offset, song_id, year, topic, mix });
    if (year !== null) decades.add(year, document.columns);
    if (!isDistinct(rows[at]) || !mix) return;
    for (let topic = 0; topic < sums.length; topic++) sums[topic] += mix[topic];
    summed++;
  });
  await writer.flush();
  await output.addPart(decadeWords, await writeSmallTable(decadeWords.columns, decades.rows()));
  return sums.map((sum) => sum / summed);
}

/** Counts, for each decade, the songs that have each lemma. */
class DecadeTally {
  private readonly decades = new Map<number, { songs: number; withLemma: Uint32Array }>();

  constructor(private readonly lemmas: readonly string[]) {}

  add(year: number, lemmas: Uint32Array): void {
    const decade = year - (year % 10);
    const tally = this.decades.get(decade) ?? { songs: 0, withLemma: new Uint32Array(this.lemmas.length) };
    if (tally.songs++ === 0) this.decades.set(decade, tally);
    for (let at = 0; at < lemmas.length; at++) tally.withLemma[lemmas[at]]++;
  }

  rows(): Row<typeof decadeWords.columns>[] {
    return [...this.decades]
      .sort(([a], [b]) => a - b)
      .flatMap(([decade, { songs, withLemma }]) =>
        this.lemmas.map((word, lemma) => ({ decade, word, songs: withLemma[lemma], share: withLemma[lemma] / songs })),
      )
      .filter(({ songs }) => songs > 0);
  }
}
