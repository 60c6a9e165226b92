import pLimit from "p-limit";
import { CellList } from "../../ml/search/cell-list.ts";
import { lengthIn, valueIn } from "../../ml/search/varints.ts";
import { Vocabulary } from "../../ml/search/vocabulary.ts";
import { BUCKETS, type Entries } from "../../ml/search/word-file.ts";
import type { Segment } from "./segment.ts";

/** How much of the segments' counts is merged at a time. */
const BYTES_AT_ONCE = 16 * 1024 * 1024;
const READS_AT_ONCE = 16;

/** The songs of the lake that are alike in these. */
export interface Cohort {
  source: string;
  year: number | null;
  genre: string | null;
  language: string | null;
  songs: number;
}

/** Sums by number, of which few are in use at a time. */
export class SparseSums {
  readonly sums: Int32Array;
  /** The first `count` are the numbers in use. */
  readonly used: Int32Array;
  count = 0;

  constructor(size: number) {
    this.sums = new Int32Array(size);
    this.used = new Int32Array(size + 1);
  }

  /** The amount is above 0. */
  add(number: number, amount: number): void {
    const sum = this.sums[number];
    this.used[this.count] = number;
    this.count += (sum - 1) >>> 31;
    this.sums[number] = sum + amount;
  }

  clear(): void {
    for (let at = 0; at < this.count; at++) this.sums[this.used[at]] = 0;
    this.count = 0;
  }
}

/** Adds up the counts of many segments, in memory that does not grow with the vocabulary. */
export class WordCounter {
  readonly cohorts: Cohort[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly segments: { segment: Segment; cohortOfGroup: Int32Array }[] = [];

  async add(segment: Segment): Promise<void> {
    const cohortOfGroup = Int32Array.from(await segment.groups(), ([source, year, genre, language, songs]) => {
      const key = JSON.stringify([source, year, genre, language]);
      const number = this.numbers.get(key) ?? this.cohorts.push({ source, year, genre, language, songs: 0 }) - 1;
      this.numbers.set(key, number);
      this.cohorts[number].songs += songs;
      return number;
    });
    this.segments.push({ segment, cohortOfGroup });
  }

  /** Gives each word once, with how many songs of each cohort have it. The sums last until the next word. */
  async *words(bytesAtOnce: number = BYTES_AT_ONCE): AsyncGenerator<Iterable<[word: Uint8Array, songs: SparseSums]>> {
    const bytes = this.segments.reduce((sum, { segment }) => sum + segment.sizeOf("counts"), 0);
    const step = Math.max(1, Math.floor(BUCKETS * Math.min(1, bytesAtOnce / bytes)));
    for (let bucket = 0; bucket < BUCKETS; bucket += step) {
      const end = Math.min(BUCKETS, bucket + step);
      yield this.merge(
        await pLimit(READS_AT_ONCE).map(this.segments, async ({ segment }) =>
          (await segment.wordFile("counts")).read(bucket, end),
        ),
      );
    }
  }

  private *merge(files: readonly Entries[]): Generator<[word: Uint8Array, songs: SparseSums]> {
    const vocabulary = new Vocabulary();
    // Each word has a chain of its lists. A link is a file, a start, an end and the link before; 0 is no link.
    const links = new CellList();
    const lastLinks: number[] = [];
    links.push(0);
    for (const [file, entries] of files.entries()) {
      while (entries.next()) {
        const word = entries.numberIn(vocabulary);
        const link = links.length;
        links.push(file);
        links.push(entries.start);
        links.push(entries.end);
        links.push(lastLinks[word] ?? 0);
        lastLinks[word] = link;
      }
    }
    const songs = new SparseSums(this.cohorts.length);
    for (let word = 0; word < vocabulary.size; word++) {
      for (let link = lastLinks[word]; link !== 0; link = links.at(link + 3)) {
        const file = links.at(link);
        addPairs(files[file].memory, links.at(link + 1), links.at(link + 2), this.segments[file].cohortOfGroup, songs);
      }
      yield [vocabulary.bytesOf(word), songs];
      songs.clear();
    }
  }
}

function addPairs(memory: DataView, start: number, end: number, cohortOfGroup: Int32Array, songs: SparseSums): void {
  for (let at = start; at < end; ) {
    const group = memory.getInt32(at, true);
    const count = memory.getInt32(at + lengthIn(group), true);
    at += lengthIn(group) + lengthIn(count);
    songs.add(cohortOfGroup[valueIn(group)], valueIn(count));
  }
}
