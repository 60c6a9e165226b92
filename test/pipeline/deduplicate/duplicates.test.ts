import fc from "fast-check";
import { expect, it } from "vitest";
import { dropDuplicates, duplicatesIn } from "../../../lib/pipeline/deduplicate/duplicates.ts";
import { RowKeys } from "../../../lib/pipeline/deduplicate/row-keys.ts";
import { memoryBuckets } from "../../support/memory-store.ts";

/** Each row's offset is its number in the file, counted from `firstOffset`. */
async function duplicatesAmong(ranges: (string | string[])[][], { keysPerPass = 1e6, firstOffset = 0 } = {}) {
  const buckets = memoryBuckets();
  let offset = firstOffset;
  for (const [range, identities] of ranges.entries()) {
    const keys = new RowKeys();
    for (const identity of identities) keys.add(offset++, [identity].flat());
    await keys.save(buckets, "run", range);
  }
  const count = await dropDuplicates(buckets, { run: "run", ranges: ranges.length }, keysPerPass);
  const lists = await Promise.all(ranges.map((_, range) => duplicatesIn(buckets, "run", range)));
  return {
    count,
    offsets: lists.map((list) => [...list.keys()].sort((a, b) => a - b)),
    firsts: new Map(lists.flatMap((list) => [...list])),
  };
}

it("keeps the first of equal rows, within a range and across ranges", async () => {
  const found = await duplicatesAmong([["a", "b", "a"], [], ["c", "b", "c"], [["a", "b"]]]);
  expect(found).toEqual({
    count: 3,
    offsets: [[2], [], [4, 5], []],
    firsts: new Map([
      [2, 0],
      [4, 1],
      [5, 3],
    ]),
  });
});

it("finds none in a run without rows", async () => {
  expect(await duplicatesAmong([[]])).toEqual({ count: 0, offsets: [[]], firsts: new Map() });
});

it("keeps offsets beyond 4 GB exact", async () => {
  expect((await duplicatesAmong([["a", "a"]], { firstOffset: 100e9 })).firsts).toEqual(new Map([[100e9 + 1, 100e9]]));
});

it("agrees with a plain set, in any number of passes", async () => {
  const ranges = fc.array(fc.array(fc.nat(80).map(String), { maxLength: 30 }), { minLength: 1, maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(ranges, fc.integer({ min: 1, max: 200 }), async (ids, keysPerPass) => {
      const expected = ids.flat().flatMap((id, row, all) => (all.indexOf(id) < row ? [row] : []));
      const { count, offsets, firsts } = await duplicatesAmong(ids, { keysPerPass });
      expect(offsets.flat()).toEqual(expected);
      for (const row of expected) expect(firsts.get(row)).toBe(ids.flat().indexOf(ids.flat()[row]));
      expect(count).toBe(expected.length);
    }),
    { seed: 1, numRuns: 50 },
  );
});

it("counts exactly among many more keys than one pass holds", async () => {
  const ranges = [0, 1, 2].map((range) => Array.from({ length: 50_000 }, (_, row) => String(range * 40_000 + row)));
  expect((await duplicatesAmong(ranges, { keysPerPass: 10_000 })).count).toBe(20_000);
});
