import type { Random } from "../../ml/random.ts";
import { highest } from "../../ml/search/highest.ts";
import { countTerms } from "../../ml/sparse/term-vector.ts";
import { coherenceOf } from "../../ml/topics/coherence.ts";
import { fitTopics } from "../../ml/topics/online-lda.ts";
import type { Vectors } from "../../ml/vectors/vectors.ts";
import { termHash } from "../../text/terms.ts";
import { hashesOf, type Sample } from "../sample.ts";
import { NotEnoughData } from "../study.ts";
import { chooseVocabulary, LemmaCounter, type Vocabulary } from "./vocabulary.ts";

const WORDS_A_TOPIC = 15;

/** What the model's card holds for the report. */
export type TopicsDetails = {
  topics: TopicSummary[];
};

export interface TopicSummary {
  topic: number;
  /** Its mean share of a song. */
  share: number;
  /** The mean NPMI of the pairs of its words. */
  coherence: number;
  /** Heaviest first. */
  words: { word: string; weight: number }[];
}

export interface TopicsFit {
  vocabulary: Vocabulary;
  lambda: Vectors;
  topics: Omit<TopicSummary, "share">[];
  sampled: number;
}

export async function fitTopicsTo(sample: Sample, topics: number, random: Random): Promise<TopicsFit> {
  const vocabulary = await chooseVocabulary(sample);
  const { lemmas } = vocabulary;
  const needed = Math.max(topics, WORDS_A_TOPIC);
  if (lemmas.length < needed) {
    const areAlike = new Set(sample.texts.map(String)).size === 1;
    throw new NotEnoughData(
      `topics need ${needed} words that are in 2% to 80% of the English songs, and the lake has ${lemmas.length}` +
        (areAlike ? `: the ${sample.texts.length} songs all have the same lyrics` : ""),
    );
  }
  const hashes = Uint32Array.from(sample.words, termHash);
  const counter = new LemmaCounter(vocabulary);
  const documents = sample.texts.map((text) => {
    const { columns, values } = counter.documentOf(countTerms(hashesOf(text, hashes)));
    return { columns: columns.slice(), values: values.slice() };
  });
  const filled = documents.filter(({ columns }) => columns.length > 0);
  const model = fitTopics(filled, { words: lemmas.length, topics }, random);
  return {
    vocabulary,
    lambda: model.lambda,
    topics: model.probabilities().map((probabilities, index) => {
      const words = highest(probabilities, WORDS_A_TOPIC);
      return {
        topic: index + 1,
        coherence: coherenceOf(words, documents),
        words: words.map((word) => ({ word: lemmas[word], weight: probabilities[word] })),
      };
    }),
    sampled: documents.length,
  };
}
