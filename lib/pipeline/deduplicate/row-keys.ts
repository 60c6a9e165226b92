import type { ByteSource } from "../../bytes.ts";
import type { Identity } from "../../datasets/row-identity.ts";
import type { Buckets } from "../../lake/objects.ts";
import { Fingerprint } from "../../text/fingerprint.ts";
import { scratchKey } from "../scratch.ts";

/** A record is five 32-bit words: a 96-bit key, then the low and the high word of the row's byte offset. */
export const KEY_WORDS = 3;
export const RECORD_WORDS = KEY_WORDS + 2;
/** Records are grouped by the first byte of their key, so that a share of all keys is one slice of each file. */
export const SHARDS = 256;

const WORD_BYTES = 4;
const WORD_VALUES = 2 ** 32;
/** A file starts with the number of records before each shard, and their total. */
const DIRECTORY_WORDS = SHARDS + 1;

/** The `fallback` keys decide where the `first` find no duplicate. Most files have none. */
export type KeySet = "first" | "fallback";

export function rowKeysKey(run: string, range: number, set: KeySet = "first"): string {
  return scratchKey(run, `${set === "first" ? "keys" : "fallback-keys"}-${range}.bin`);
}

/** What makes each row of one range the row it is. Rows with equal identities are duplicates. */
export class RowKeys {
  private readonly fingerprint = new Fingerprint();
  private records = new Uint32Array(1024 * RECORD_WORDS);
  private length = 0;

  /** Rows are added in the order of the file. */
  add(byteOffset: number, identity: Identity): void {
    for (const part of identity) this.fingerprint.addQuickly(part);
    const key = this.fingerprint.finish();
    if (this.length === this.records.length) this.grow();
    for (let word = 0; word < KEY_WORDS; word++) this.records[this.length++] = key[word];
    this.records[this.length++] = byteOffset % WORD_VALUES;
    this.records[this.length++] = Math.floor(byteOffset / WORD_VALUES);
  }

  async save(buckets: Buckets, run: string, range: number, set?: KeySet): Promise<void> {
    await buckets.cleaned.create(rowKeysKey(run, range, set), new Uint8Array(this.byShard().buffer));
  }

  /** A counting sort, which keeps equal keys in the order of the file. */
  private byShard(): Uint32Array {
    const { records, length } = this;
    const file = new Uint32Array(DIRECTORY_WORDS + length);
    for (let at = 0; at < length; at += RECORD_WORDS) file[(records[at] % SHARDS) + 1]++;
    for (let shard = 0; shard < SHARDS; shard++) file[shard + 1] += file[shard];
    const next = file.slice(0, SHARDS);
    for (let at = 0; at < length; at += RECORD_WORDS) {
      const target = DIRECTORY_WORDS + RECORD_WORDS * next[records[at] % SHARDS]++;
      for (let word = 0; word < RECORD_WORDS; word++) file[target + word] = records[at + word];
    }
    return file;
  }

  private grow(): void {
    const larger = new Uint32Array(2 * this.records.length);
    larger.set(this.records);
    this.records = larger;
  }
}

/** The saved keys of one range. */
export class RowKeysFile {
  private constructor(
    private readonly file: ByteSource,
    private readonly directory: Uint32Array,
  ) {}

  static async open(file: ByteSource): Promise<RowKeysFile> {
    return new RowKeysFile(file, await readWords(file, 0, DIRECTORY_WORDS));
  }

  recordsBefore(shard: number): number {
    return this.directory[shard];
  }

  /** The records of the shards from `first` up to `end`. */
  read(first: number, end: number): Promise<Uint32Array> {
    const wordOf = (shard: number): number => DIRECTORY_WORDS + RECORD_WORDS * this.directory[shard];
    return readWords(this.file, wordOf(first), wordOf(end));
  }
}

export function byteOffsetOf(records: Uint32Array, record: number): number {
  const at = record * RECORD_WORDS + KEY_WORDS;
  return records[at] + records[at + 1] * WORD_VALUES;
}

async function readWords(file: ByteSource, start: number, end: number): Promise<Uint32Array> {
  const words = new Uint32Array(end - start);
  if (end > start) new Uint8Array(words.buffer).set(await file.read(start * WORD_BYTES, end * WORD_BYTES));
  return words;
}
