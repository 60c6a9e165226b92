import { describe, expect, it } from "vitest";
import { Random } from "../../../lib/ml/random.ts";
import { kMeans, labelsOf } from "../../../lib/ml/vectors/kmeans.ts";
import { countOf, joinVectors } from "../../../lib/ml/vectors/vectors.ts";

describe("kMeans", () => {
  it.each([400, 6000])("finds planted clusters among %i points", (count) => {
    const random = new Random(1);
    const rows = [...Array(count)].map((_, point) =>
      [...Array(8)].map((_, axis) => (axis === point % 8 ? 1 : 0) + 0.4 * (random.next() - 0.5)),
    );
    const points = joinVectors(8, rows);
    const centres = kMeans(points, 8, random);

    const labels = [...labelsOf(points, centres)];
    expect(new Set(labels).size).toBe(8);
    expect(labels).toEqual(labels.map((_, point) => labels[point % 8]));
    for (const value of centres.values) expect(Math.abs(value - Math.round(value))).toBeLessThan(0.06);
  });

  it("makes no more clusters than there are different points, the largest first", () => {
    const centres = kMeans(joinVectors(1, [[5], [1], [1], [9], [1], [9]]), 20, new Random(1));
    expect(countOf(centres)).toBe(3);
    expect([...centres.values]).toEqual([1, 9, 5]);
  });
});
