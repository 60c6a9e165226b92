import { bytesOf } from "../../bytes.ts";
import { songFeatures } from "../../datasets/song-features.ts";
import { songs as songsTable } from "../../datasets/songs.ts";
import { memberOf } from "../../ml/learner.ts";
import { cellsOf } from "../../ml/search/cell-list.ts";
import { transientTermsOf } from "../../ml/sparse/term-vector.ts";
import { TopicModel } from "../../ml/topics/topic-model.ts";
import type { Row } from "../../parquet/columns.ts";
import { writeSmallTable } from "../../parquet/small-table.ts";
import { loadModel } from "../model-file.ts";
import type { Pass } from "../pass.ts";
import { howMade } from "../sample.ts";
import { songsWithWords } from "../select.ts";
import { TableWriter } from "../table-writer.ts";
import type { TopicsDetails, TopicsFit } from "./fit.ts";
import { decadeWords, songTopics } from "./tables.ts";
import { LemmaCounter } from "./vocabulary.ts";

const COLUMNS = ["source", "byte_offset", "song_id", "year", "terms"] as const;
const DECADES_FILE = "decades.bin";

/** Of a slice's English songs, without the copies. */
interface TopicsSlice {
  songs: number;
  /** How many have a mix, and the sum of each topic's share in those. */
  mixed: number;
  sums: number[];
}

/** Writes song_topics and decade_words from the term vectors. */
export const pass: Pass<TopicsSlice> = {
  table: songsTable,
  keysOf: async (data) => (await songsWithWords(data, "en")).keys,

  async open(stored) {
    const fit = await loadModel<TopicsFit>(stored);
    const model = new TopicModel(fit.lambda);
    const counter = new LemmaCounter(fit.vocabulary);
    return async ({ data, copies }, output) => {
      const { all: rows } = await songsWithWords(data, "en");
      const decades = new DecadeTally(fit.vocabulary.lemmas);
      const writer = new TableWriter(output, songTopics);
      const sums = fit.topics.map(() => 0);
      const isCopy = memberOf(copies);
      let mixed = 0;
      await data.scan({ table: songFeatures, columns: COLUMNS, rows }, (song, at) => {
        const { terms, source, byte_offset, song_id, year } = song;
        const document = counter.documentOf(transientTermsOf(terms));
        const mix = document.columns.length > 0 ? model.mixOf(document) : null;
        if (year !== null) decades.add(year, document.columns);
        if (mix && !isCopy(rows[at])) {
          for (let topic = 0; topic < sums.length; topic++) sums[topic] += mix[topic];
          mixed++;
        }
        return writer.add({ source, byte_offset, song_id, year, topic: mix && largestOf(mix) + 1, mix });
      });
      await writer.flush();
      await output.put(DECADES_FILE, decades.bytes());
      return { songs: rows.length - copies.length, mixed, sums };
    };
  },

  async gather(stored, slices, output) {
    const fit = await loadModel<TopicsFit>(stored);
    const decades = new DecadeTally(fit.vocabulary.lemmas);
    for (const bytes of await Promise.all(slices.map((slice) => slice.get(DECADES_FILE)))) decades.merge(bytes);
    await output.addPart(decadeWords, await writeSmallTable(decadeWords.columns, decades.rows()));
    const total = (value: (slice: TopicsSlice) => number): number =>
      slices.reduce((sum, { summary }) => sum + value(summary), 0);
    const mixed = total(({ mixed }) => mixed);
    const details: TopicsDetails = {
      topics: fit.topics.map((topic, at) => ({ ...topic, share: total(({ sums }) => sums[at]) / mixed })),
    };
    return { rows: total(({ songs }) => songs), facts: { model: howMade(stored.card) }, details };
  },
};

function largestOf(values: Float32Array): number {
  let largest = 0;
  for (let at = 1; at < values.length; at++) if (values[at] > values[largest]) largest = at;
  return largest;
}

/** Counts, for each decade, the songs that have each lemma. */
class DecadeTally {
  /** A count for each lemma, and then that of all the decade's songs. */
  private readonly decades = new Map<number, Uint32Array>();

  constructor(private readonly lemmas: readonly string[]) {}

  add(year: number, lemmas: Uint32Array): void {
    const counts = this.countsOf(year - (year % 10));
    counts[this.lemmas.length]++;
    for (let at = 0; at < lemmas.length; at++) counts[lemmas[at]]++;
  }

  /** Each decade's first year, and then its counts. */
  bytes(): Uint8Array {
    return bytesOf(Uint32Array.from([...this.decades].flatMap(([decade, counts]) => [decade, ...counts])));
  }

  merge(bytes: Uint8Array): void {
    const cells = cellsOf(bytes);
    for (let at = 0; at < cells.length; ) {
      const counts = this.countsOf(cells[at++] | 0);
      for (let lemma = 0; lemma < counts.length; lemma++) counts[lemma] += cells[at++];
    }
  }

  rows(): Row<typeof decadeWords.columns>[] {
    const { lemmas } = this;
    return [...this.decades]
      .sort(([a], [b]) => a - b)
      .flatMap(([decade, counts]) =>
        lemmas.map((word, at) => ({ decade, word, songs: counts[at], share: counts[at] / counts[lemmas.length] })),
      )
      .filter(({ songs }) => songs > 0);
  }

  private countsOf(decade: number): Uint32Array {
    let counts = this.decades.get(decade);
    if (!counts) {
      counts = new Uint32Array(this.lemmas.length + 1);
      this.decades.set(decade, counts);
    }
    return counts;
  }
}
