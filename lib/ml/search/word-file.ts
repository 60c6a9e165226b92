import type { ByteSource } from "../../bytes.ts";
import { wordHash } from "../../text/word-hash.ts";
import { cellsOf } from "./cell-list.ts";
import { lengthIn, valueIn, varintLength, writeVarint } from "./varints.ts";
import type { Vocabulary } from "./vocabulary.ts";

// A word file holds a list of varints for each word. It begins with a 32-bit offset for each bucket and one for its
// end. A word's bucket is the high bits of its hash, alike in every file, so files can be merged a few buckets at a
// time. An entry is the word's length, the list's length, the word, the list and the hash, which comes last to give the
// varints their spare bytes.

const BUCKET_BITS = 10;
export const BUCKETS = 1 << BUCKET_BITS;
const DIRECTORY_BYTES = 4 * (BUCKETS + 1);
const HASH_BYTES = 4;

/** `fill` writes each word's list, of the size given, from its cursor on. */
export function writeWordFile(
  vocabulary: Vocabulary,
  listBytes: Int32Array,
  fill: (file: DataView, cursors: Int32Array) => void,
): Uint8Array {
  const headBytes = (word: number): number => {
    const length = vocabulary.lengthOf(word);
    return varintLength(length) + varintLength(listBytes[word]) + length;
  };
  const directory = new Uint32Array(BUCKETS + 1);
  const starts = new Int32Array(vocabulary.size);
  for (let word = 0; word < starts.length; word++) {
    const next = bucketOf(vocabulary.hashOf(word)) + 1;
    starts[word] = directory[next];
    directory[next] += headBytes(word) + listBytes[word] + HASH_BYTES;
  }
  directory[0] = DIRECTORY_BYTES;
  for (let bucket = 0; bucket < BUCKETS; bucket++) directory[bucket + 1] += directory[bucket];

  const bytes = new Uint8Array(directory[BUCKETS]);
  const file = new DataView(bytes.buffer);
  new Uint32Array(bytes.buffer, 0, directory.length).set(directory);
  const cursors = new Int32Array(starts.length);
  for (let word = 0; word < starts.length; word++) {
    const start = directory[bucketOf(vocabulary.hashOf(word))] + starts[word];
    vocabulary.copy(
      word,
      bytes,
      writeVarint(file, writeVarint(file, start, vocabulary.lengthOf(word)), listBytes[word]),
    );
    cursors[word] = start + headBytes(word);
  }
  fill(file, cursors);
  for (let word = 0; word < cursors.length; word++) file.setUint32(cursors[word], vocabulary.hashOf(word), true);
  return bytes;
}

function bucketOf(hash: number): number {
  return hash >>> (32 - BUCKET_BITS);
}

/** Some varints. */
export interface List {
  readonly memory: DataView;
  readonly start: number;
  readonly end: number;
}

/** Steps through the entries of some buckets, and is the list of the entry at hand. */
export class Entries implements List {
  readonly memory: DataView;
  start = 0;
  end = -HASH_BYTES;
  hash = 0;
  private wordLength = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.memory = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** False after the last. */
  next(): boolean {
    const { memory } = this;
    const at = this.end + HASH_BYTES;
    if (at === this.bytes.length) return false;
    const first = memory.getInt32(at, true);
    const second = memory.getInt32(at + lengthIn(first), true);
    this.wordLength = valueIn(first);
    this.start = at + lengthIn(first) + lengthIn(second) + this.wordLength;
    this.end = this.start + valueIn(second);
    this.hash = memory.getInt32(this.end, true);
    return true;
  }

  get word(): Uint8Array {
    return this.bytes.subarray(this.start - this.wordLength, this.start);
  }

  numberIn(vocabulary: Vocabulary): number {
    return vocabulary.numberOf(this.memory, this.start - this.wordLength, this.wordLength, this.hash);
  }
}

export class WordFile {
  private constructor(
    private readonly file: ByteSource,
    private readonly directory: Uint32Array,
  ) {}

  static async open(file: ByteSource): Promise<WordFile> {
    return new WordFile(file, cellsOf(await file.read(0, DIRECTORY_BYTES)));
  }

  async listOf(word: string): Promise<List | undefined> {
    const hash = wordHash(word);
    const wanted = Buffer.from(word);
    const entries = await this.read(bucketOf(hash), bucketOf(hash) + 1);
    while (entries.next()) if (entries.hash === (hash | 0) && wanted.equals(entries.word)) return entries;
    return undefined;
  }

  async read(firstBucket = 0, endBucket: number = BUCKETS): Promise<Entries> {
    const [start, end] = [this.directory[firstBucket], this.directory[endBucket]];
    return new Entries(start < end ? await this.file.read(start, end) : new Uint8Array());
  }
}
