import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Distances } from "../../../lib/ml/vectors/distances.ts";
import { joinVectors } from "../../../lib/ml/vectors/vectors.ts";

describe("Distances", () => {
  it("equals the plain formula for any size and number of points, and takes the first of the nearest", () => {
    const vectors = fc.integer({ min: 1, max: 13 }).chain((size) => {
      const vector = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: size, maxLength: size });
      return fc.array(vector, { minLength: 2, maxLength: 12 });
    });
    fc.assert(
      fc.property(vectors, ([from, ...points]) => {
        const plain = points.map((point) => point.reduce((sum, value, at) => sum + (value - from[at]) ** 2, 0));
        const distances = new Distances(joinVectors(from.length, points));
        expect([...distances.squaredFrom(Float32Array.from(from))]).toEqual(plain);
        expect(distances.nearestTo(Float32Array.from(from))).toBe(plain.indexOf(Math.min(...plain)));
      }),
      { seed: 1 },
    );
  });
});
