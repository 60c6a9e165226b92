import fc from "fast-check";
import { expect, it } from "vitest";
import { firstRowsWithKey, linkedGroups } from "../../../lib/ml/evaluation/groups.ts";
import { allRows } from "../../../lib/ml/learner.ts";

it("finds the first of the given rows with each key, as a search does, and lets NaN equal nothing", () => {
  const key = fc.oneof(
    fc.integer({ min: 1, max: 12 }).map((value) => value * 2 ** 59),
    fc.constant(Number.NaN),
  );
  const property = fc.property(fc.array(key, { maxLength: 60 }), (keys) => {
    const rows = allRows(keys.length).filter((row) => row % 3 !== 0);
    const firsts = firstRowsWithKey(new Float64Array(keys), rows);
    for (const row of rows) expect(firsts[row]).toBe(rows.find((other) => keys[other] === keys[row]) ?? row);
  });
  fc.assert(property, { seed: 1 });
});

it("links groups through any shared key, and never through NaN", () => {
  const groups = linkedGroups([Float64Array.of(7, 7, 8, 8, NaN, NaN), Float64Array.of(1, 2, 2, 3, 4, NaN)]);
  expect([...groups].map((group) => groups.indexOf(group))).toEqual([0, 0, 0, 0, 4, 5]);
});
