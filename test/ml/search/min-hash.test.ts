import { expect, it } from "vitest";
import { Random } from "../../../lib/ml/random.ts";
import { MinHashIndex, type PairLimits, SIGNATURE_CELLS } from "../../../lib/ml/search/min-hash.ts";

const random = new Random(1);
const members = (count: number) => Array.from({ length: count }, () => random.below(2 ** 24));

function candidatesOf(sets: number[][], limits: Partial<PairLimits> = {}, owners = sets.map((_, set) => set)) {
  const index = new MinHashIndex(new Uint32Array(sets.length * SIGNATURE_CELLS));
  for (const set of sets) index.add(Uint32Array.from(set), 1);
  const all = { agreement: 0.26, partners: 50, pairs: 1e5, ...limits };
  const { pairs, capped } = index.candidates(Int32Array.from(owners), all);
  return { pairs: Array.from(pairs, (pair) => [pair % sets.length, Math.floor(pair / sets.length)]), capped };
}

it.each([
  [2, 0.4, 200, 0.96],
  [3, 0.4, 200, 0.8],
  [3, 0.6, 200, 0.99],
  [3, 0.6, 25, 0.96],
] as const)(
  "with bands of %i finds sets of likeness %f and size %i, and no others",
  (bandBins, likeness, size, least) => {
    const sets = Array.from({ length: 300 }, () => {
      const shared = members(Math.round((2 * size * likeness) / (1 + likeness)));
      return [0, 1].map(() => [...shared, ...members(size - shared.length)]);
    }).flat();
    const { pairs, capped } = candidatesOf(sets, { bandBins });
    expect(pairs.filter(([earlier, later]) => earlier % 2 === 1 || later !== earlier + 1)).toEqual([]);
    expect(new Set(pairs.map(String)).size).toBe(pairs.length);
    expect(pairs.length / 300).toBeGreaterThanOrEqual(least);
    expect(capped).toBe(0);
  },
);

it("pairs each of a crowd with the first few, but not with its owner's", () => {
  const { pairs, capped } = candidatesOf(Array(6).fill(members(50)), { partners: 2 }, [0, 1, 2, 0, 4, 5]);
  expect(pairs.join(" ")).toBe("0,1 0,2 1,2 1,3 0,4 1,4 0,5 1,5");
  expect(capped).toBe(3);
});

it("keeps every set's closest pair when a crowd has used up the limit", () => {
  const [crowd, other] = [members(50), members(50)];
  const { pairs } = candidatesOf([...Array(500).fill(crowd), other, other], { pairs: 100 });
  expect(pairs).toHaveLength(499 + 100 + 1);
  expect(pairs.at(-1)).toEqual([500, 501]);
});

it("drops the least alike where there are too many closest pairs, and counts them", () => {
  const sets = Array.from({ length: 40 }, (_, pair) => {
    const shared = members(pair < 5 ? 100 : 65);
    return [0, 1].map(() => [...shared, ...members(100 - shared.length)]);
  }).flat();
  const { pairs, capped } = candidatesOf(sets, { pairs: 5 });
  expect(pairs.map(([earlier]) => earlier)).toEqual([0, 2, 4, 6, 8]);
  expect(capped).toBe(35);
});
