import pLimit from "p-limit";
import { type Buckets, openRequired } from "../../lake/objects.ts";
import { scratchKey } from "../scratch.ts";
import { byteOffsetOf, KEY_WORDS, RECORD_WORDS, RowKeysFile, rowKeysKey, SHARDS } from "./row-keys.ts";

/** The set of one pass then takes about 100 MB. */
const KEYS_PER_PASS = 4_000_000;
const READS_AT_ONCE = 16;

interface Range {
  keys: RowKeysFile;
  /** One bit for each record of `keys`, set if an earlier row has its key. */
  repeats: Uint8Array;
  duplicates: number;
}

/**
 * Finds the rows of a run that repeat an earlier row, and says how many there are. Each range that has any gets a list
 * of them, which its extract step applies. Memory stays bounded because a pass looks at only a share of the keys.
 */
export async function dropDuplicates(
  buckets: Buckets,
  { run, ranges: rangeCount }: { run: string; ranges: number },
  keysPerPass: number = KEYS_PER_PASS,
): Promise<number> {
  const limit = pLimit(READS_AT_ONCE);
  const ranges = await limit.map(Array(rangeCount).keys(), async (range): Promise<Range> => {
    const keys = await RowKeysFile.open(await openRequired(buckets.cleaned, rowKeysKey(run, range)));
    return { keys, repeats: new Uint8Array(Math.ceil(keys.recordsBefore(SHARDS) / 8)), duplicates: 0 };
  });
  const rows = sum(ranges.map(({ keys }) => keys.recordsBefore(SHARDS)));
  const shardsPerPass = Math.max(1, Math.min(SHARDS, Math.floor((SHARDS * keysPerPass) / rows)));
  const seen = new KeySet(Math.ceil((rows * shardsPerPass) / SHARDS));
  for (let first = 0; first < SHARDS; first += shardsPerPass) {
    await markRepeats(ranges, seen, first, Math.min(SHARDS, first + shardsPerPass));
    seen.clear();
  }
  await limit.map(ranges, async (range, index) => {
    if (range.duplicates > 0) await buckets.cleaned.put(duplicatesKey(run, index), await listDuplicates(range));
  });
  return sum(ranges.map(({ duplicates }) => duplicates));
}

/** The byte offsets of the duplicates in one range. */
export async function duplicatesIn(buckets: Buckets, run: string, range: number): Promise<Set<number>> {
  const list = await buckets.cleaned.get(duplicatesKey(run, range));
  return new Set(list && new Float64Array(new Uint8Array(list).buffer));
}

function duplicatesKey(run: string, range: number): string {
  return scratchKey(run, `duplicates-${range}.bin`);
}

/** Goes through some shards of every range, in the order of the file, so that the first of equal rows stays. */
async function markRepeats(ranges: Range[], seen: KeySet, firstShard: number, endShard: number): Promise<void> {
  for (let start = 0; start < ranges.length; start += READS_AT_ONCE) {
    const some = ranges.slice(start, start + READS_AT_ONCE);
    const slices = await Promise.all(some.map(({ keys }) => keys.read(firstShard, endShard)));
    for (const [index, range] of some.entries()) {
      const records = slices[index];
      let record = range.keys.recordsBefore(firstShard);
      for (let at = 0; at < records.length; at += RECORD_WORDS, record++) {
        if (seen.add(records[at], records[at + 1], records[at + 2])) continue;
        range.repeats[record >>> 3] |= 1 << (record & 7);
        range.duplicates++;
      }
    }
  }
}

async function listDuplicates({ keys, repeats, duplicates }: Range): Promise<Uint8Array> {
  const records = await keys.read(0, SHARDS);
  const offsets = new Float64Array(duplicates);
  for (let record = 0, found = 0; found < duplicates; record++) {
    if (repeats[record >>> 3] & (1 << (record & 7))) offsets[found++] = byteOffsetOf(records, record);
  }
  return new Uint8Array(offsets.buffer);
}

/** A set of 96-bit hashes with open addressing. A `Set` would take ten times the memory. */
class KeySet {
  private readonly slots: number;
  private readonly words: Uint32Array;

  /** There is room for twice the expected keys, and for chance to make a small share of them much larger. */
  constructor(expected: number) {
    this.slots = 2 * expected + 1024;
    this.words = new Uint32Array(this.slots * KEY_WORDS);
  }

  /** False if the key was there already. */
  add(first: number, second: number, third: number): boolean {
    const { words } = this;
    // A first word of zero marks an empty slot.
    const marked = first || 1;
    for (let slot = second % this.slots; ; slot = slot + 1 === this.slots ? 0 : slot + 1) {
      const at = slot * KEY_WORDS;
      if (words[at] === marked && words[at + 1] === second && words[at + 2] === third) return false;
      if (words[at] !== 0) continue;
      words[at] = marked;
      words[at + 1] = second;
      words[at + 2] = third;
      return true;
    }
  }

  clear(): void {
    this.words.fill(0);
  }
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
