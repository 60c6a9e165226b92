import type { Table } from "../../lake/table.ts";
import type { Batch, Columns } from "../../parquet/columns.ts";
import { ParquetBuilder } from "../../parquet/writer.ts";
import type { ModelOutput } from "../study.ts";
import { type Cohort, SparseSums, type WordCounter } from "./count-words.ts";
import { commonWords, wordCounts } from "./tables.ts";

/** A word is common in a source if this share of its songs has it, */
const COMMON_SHARE = 0.005;
/** and this many songs of the lake. */
const LEAST_COMMON_SONGS = 3;
const GROUP_ROWS = 65_536;
const PART_GROUPS = 32;
const NO_WORD = new Uint8Array();

/** Writes `word_counts` and `common_words`, and returns the number of distinct words. */
export async function writeCounts(counter: WordCounter, output: ModelOutput): Promise<number> {
  const { cohorts } = counter;
  const all = new Rollup(cohorts, ({ year, genre }) => JSON.stringify([year, genre]));
  const sources = new Rollup(cohorts, ({ source }) => source);
  const counts = new BatchWriter(output, wordCounts);
  const common = new BatchWriter(output, commonWords);
  const addCommon = (word: Uint8Array, { source, year, genre, language }: Cohort, songs: number): void => {
    const { batch } = common;
    batch.source.push(source);
    batch.word.push(word);
    batch.year.push(year);
    batch.genre.push(genre);
    batch.language.push(language);
    batch.songs.push(songs);
  };
  for (const cohort of cohorts) if (cohort.songs > 0) addCommon(NO_WORD, cohort, cohort.songs);

  let vocabulary = 0;
  for await (const words of counter.words()) {
    for (const [word, songs] of words) {
      vocabulary++;
      const { used, sums, count } = all.sum(songs);
      const { batch } = counts;
      for (let at = 0; at < count; at++) {
        const { year, genre } = all.keys[used[at]];
        batch.word.push(word);
        batch.year.push(year);
        batch.genre.push(genre);
        batch.songs.push(sums[used[at]]);
      }
      if (isCommon(sources.sum(songs), sources.keys)) {
        for (let at = 0; at < songs.count; at++) addCommon(word, cohorts[songs.used[at]], songs.sums[songs.used[at]]);
      }
      if (counts.isFull) await counts.endGroup();
      if (common.isFull) await common.endGroup();
    }
  }
  await counts.end();
  await common.end();
  return vocabulary;
}

function isCommon({ used, sums, count }: SparseSums, sources: readonly Cohort[]): boolean {
  let songs = 0;
  let isCommonSomewhere = false;
  for (let at = 0; at < count; at++) {
    songs += sums[used[at]];
    isCommonSomewhere ||= sums[used[at]] >= COMMON_SHARE * sources[used[at]].songs;
  }
  return isCommonSomewhere && songs >= LEAST_COMMON_SONGS;
}

/** Adds up the cohorts that have the same key. */
class Rollup {
  /** For each key, its first cohort, with the songs of them all. */
  readonly keys: Cohort[] = [];
  private readonly keyOfCohort: Int32Array;
  private readonly sums: SparseSums;

  constructor(cohorts: readonly Cohort[], keyOf: (cohort: Cohort) => string) {
    const numbers = new Map<string, number>();
    this.keyOfCohort = Int32Array.from(cohorts, (cohort) => {
      const number = numbers.get(keyOf(cohort)) ?? this.keys.push({ ...cohort, songs: 0 }) - 1;
      numbers.set(keyOf(cohort), number);
      this.keys[number].songs += cohort.songs;
      return number;
    });
    this.sums = new SparseSums(this.keys.length);
  }

  /** The result lasts until the next call. */
  sum({ used, sums, count }: SparseSums): SparseSums {
    this.sums.clear();
    for (let at = 0; at < count; at++) this.sums.add(this.keyOfCohort[used[at]], sums[used[at]]);
    return this.sums;
  }
}

/** For millions of small rows, where `TableWriter` would make an object and a promise of each. */
class BatchWriter<C extends Columns> {
  batch: Batch<C>;
  private builder: ParquetBuilder<C>;
  private groups = 0;

  constructor(
    private readonly output: ModelOutput,
    private readonly table: Table<C>,
  ) {
    this.batch = this.emptyBatch();
    this.builder = new ParquetBuilder(table.columns);
  }

  get isFull(): boolean {
    return this.batch.word.length >= GROUP_ROWS;
  }

  async endGroup(isLast = false): Promise<void> {
    if (this.batch.word.length > 0) this.groups++;
    this.builder.append(this.batch);
    this.batch = this.emptyBatch();
    if (this.groups < (isLast ? 1 : PART_GROUPS)) return;
    await this.output.addPart(this.table, this.builder.finish());
    this.builder = new ParquetBuilder(this.table.columns);
    this.groups = 0;
  }

  end(): Promise<void> {
    return this.endGroup(true);
  }

  private emptyBatch(): Batch<C> {
    return Object.fromEntries(Object.keys(this.table.columns).map((name) => [name, []])) as Record<keyof C, never[]>;
  }
}
