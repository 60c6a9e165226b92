import pLimit from "p-limit";
import { bytesOf } from "../../bytes.ts";
import { type Buckets, getRequired, openRequired } from "../../lake/objects.ts";
import { scratchKey } from "../scratch.ts";
import { byteOffsetOf, KEY_WORDS, type KeySet, RECORD_WORDS, RowKeysFile, rowKeysKey, SHARDS } from "./row-keys.ts";

/** The offsets of one pass then take about 100 MB. */
const KEYS_PER_PASS = 2_500_000;
const READS_AT_ONCE = 16;

/**
 * Finds the rows of a run that repeat an earlier row, and says how many there are. Each range that has any gets a list
 * of them, which its extract step applies. Memory stays bounded because a pass looks at only a share of the keys.
 */
export async function dropDuplicates(
  buckets: Buckets,
  file: { run: string; ranges: number },
  keysPerPass: number = KEYS_PER_PASS,
): Promise<number> {
  const found = await listDuplicates(buckets, { ...file, set: "first" }, keysPerPass);
  if (found > 0 || !(await buckets.cleaned.open(rowKeysKey(file.run, 0, "fallback")))) return found;
  return listDuplicates(buckets, { ...file, set: "fallback" }, keysPerPass);
}

async function listDuplicates(
  buckets: Buckets,
  { run, ranges: rangeCount, set }: { run: string; ranges: number; set: KeySet },
  keysPerPass: number,
): Promise<number> {
  const limit = pLimit(READS_AT_ONCE);
  const ranges = await limit.map(Array(rangeCount).keys(), async (range) =>
    RowKeysFile.open(await openRequired(buckets.cleaned, rowKeysKey(run, range, set))),
  );
  const rows = ranges.reduce((sum, keys) => sum + keys.recordsBefore(SHARDS), 0);
  const shardsPerPass = Math.max(1, Math.min(SHARDS, Math.floor((SHARDS * keysPerPass) / rows)));
  const seen = new FirstOffsets(Math.ceil((rows * shardsPerPass) / SHARDS));
  let duplicates = 0;
  for (let shard = 0; shard < SHARDS; shard += shardsPerPass) {
    // In the order of the file, so that the first of equal rows stays.
    for (let start = 0; start < ranges.length; start += READS_AT_ONCE) {
      const some = ranges.slice(start, start + READS_AT_ONCE);
      const slices = await Promise.all(some.map((keys) => keys.read(shard, Math.min(SHARDS, shard + shardsPerPass))));
      const lists = slices.map((records) => findRepeats(records, seen));
      await limit.map(lists, async (pairs, index) => {
        duplicates += pairs.length / 2;
        if (pairs.length > 0) await buckets.cleaned.put(`${listsOf(run, start + index)}${shard}.bin`, bytesOf(pairs));
      });
    }
    seen.clear();
  }
  return duplicates;
}

/** The byte offset of each duplicate in one range, with that of the row that stays. */
export async function duplicatesIn(buckets: Buckets, run: string, range: number): Promise<Map<number, number>> {
  const duplicates = new Map<number, number>();
  await pLimit(READS_AT_ONCE).map(await buckets.cleaned.list(listsOf(run, range)), async (key) => {
    const pairs = new Float64Array(new Uint8Array(await getRequired(buckets.cleaned, key)).buffer);
    for (let at = 0; at < pairs.length; at += 2) duplicates.set(pairs[at], pairs[at + 1]);
  });
  return duplicates;
}

/** Each pass leaves a list of its own there. */
function listsOf(run: string, range: number): string {
  return scratchKey(run, `duplicates-${range}/`);
}

/** Pairs of offsets: a repeat's, and that of the first row with its key. */
function findRepeats(records: Uint32Array, seen: FirstOffsets): Float64Array {
  const pairs: number[] = [];
  for (let record = 0, at = 0; at < records.length; at += RECORD_WORDS, record++) {
    const offset = byteOffsetOf(records, record);
    const first = seen.firstWith(records[at], records[at + 1], records[at + 2], offset);
    if (first !== offset) pairs.push(offset, first);
  }
  return Float64Array.from(pairs);
}

/** Byte offsets by 96-bit hash, with open addressing. A `Map` would take ten times the memory. */
class FirstOffsets {
  private readonly slots: number;
  private readonly words: Uint32Array;
  private readonly offsets: Float64Array;

  /** There is room for twice the expected keys, and for chance to make a small share of them much larger. */
  constructor(expected: number) {
    this.slots = 2 * expected + 1024;
    this.words = new Uint32Array(this.slots * KEY_WORDS);
    this.offsets = new Float64Array(this.slots);
  }

  /** The offset under the key: the one given, if the key is new. */
  firstWith(first: number, second: number, third: number, offset: number): number {
    const { words } = this;
    // A first word of zero marks an empty slot.
    const marked = first || 1;
    for (let slot = second % this.slots; ; slot = slot + 1 === this.slots ? 0 : slot + 1) {
      const at = slot * KEY_WORDS;
      if (words[at] === marked && words[at + 1] === second && words[at + 2] === third) return this.offsets[slot];
      if (words[at] !== 0) continue;
      words[at] = marked;
      words[at + 1] = second;
      words[at + 2] = third;
      this.offsets[slot] = offset;
      return offset;
    }
  }

  clear(): void {
    this.words.fill(0);
  }
}
