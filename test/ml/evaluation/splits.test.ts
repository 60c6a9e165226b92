import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { balance, holdOut, kFolds, sampleRows } from "../../../lib/ml/evaluation/splits.ts";
import { allRows, valuesAt } from "../../../lib/ml/learner.ts";
import { Random } from "../../../lib/ml/random.ts";

describe("kFolds", () => {
  it("tests every row once, keeps groups whole, and leaves no fold empty while there are groups", () => {
    const cases = fc.array(fc.record({ group: fc.nat(12), label: fc.nat(2) }), { minLength: 1, maxLength: 60 });
    const property = fc.property(cases, fc.integer({ min: 2, max: 6 }), fc.nat(), (items, count, seed) => {
      const rows = allRows(items.length);
      const groups = items.map(({ group }) => group);
      const folds = kFolds(rows, count, { groups, classes: items.map(({ label }) => label) }, new Random(seed));
      expect(Uint32Array.from(folds.flatMap(({ test }) => [...test])).sort()).toEqual(rows);
      expect(folds.filter(({ test }) => test.length > 0)).toHaveLength(Math.min(count, new Set(groups).size));
      for (const { train, test } of folds) {
        expect(train.length + test.length).toBe(rows.length);
        expect(valuesAt(groups, train).filter((group) => valuesAt(groups, test).includes(group))).toHaveLength(0);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it("gives each fold its share of a rare class", () => {
    const classes = allRows(100).map((row) => Number(row < 10));
    const folds = kFolds(allRows(100), 5, { classes }, new Random(1));
    expect(folds.map(({ test }) => [test.length, test.filter((row) => row < 10).length])).toEqual(
      Array(5).fill([20, 2]),
    );
  });
});

describe("holdOut", () => {
  const rows = allRows(400).filter((row) => row % 2 === 1);
  const testRows = (seed: number) => holdOut(rows, 0.25, {}, new Random(seed)).test;

  it("holds out the share asked for, of the rows given", () => {
    expect(testRows(1).filter((row) => row % 2 === 1)).toHaveLength(50);
  });

  it("follows the seed", () => {
    expect(testRows(1)).toEqual(testRows(1));
    expect(testRows(1)).not.toEqual(testRows(2));
  });
});

describe("balance", () => {
  const classes = allRows(100).map((row) => Number(row % 10 === 0));
  const sizes = (limit?: number) => {
    const kept = balance(allRows(100), classes, new Random(1), limit);
    return [0, 1].map((label) => kept.filter((row) => classes[row] === label).length);
  };

  it("cuts every class to the rarest, and all of them to the limit", () => {
    expect(sizes()).toEqual([10, 10]);
    expect(sizes(7)).toEqual([3, 3]);
  });
});

it("samples distinct rows from the whole range, in order", () => {
  const sample = [...sampleRows(allRows(1000), 100, new Random(1))];
  expect([...new Set(sample)].sort((a, b) => a - b)).toEqual(sample);
  expect(sample).toHaveLength(100);
  expect(sample[99]).toBeGreaterThan(900);
});
