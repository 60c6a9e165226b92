import { expect, it } from "vitest";
import { encodeCategories, meanOfCategory } from "../../../lib/ml/dense/categories.ts";
import { Random } from "../../../lib/ml/random.ts";

const column = Float32Array.of(7, 7, 3, 3, 9, Number.NaN);
const training = { targets: Float64Array.of(10, 30, 80, 90, 0, 30), groups: [0, 1, 2, 2, 3, 4] };

it("gives later rows their category's mean, drawn towards the overall mean of 40", () => {
  const { encoding } = encodeCategories(column, training, new Random(1));
  expect(meanOfCategory(encoding, 7)).toBeCloseTo((10 + 30 + 5 * 40) / 7, 4);
  expect(meanOfCategory(encoding, 9)).toBeCloseTo((0 + 5 * 40) / 6, 4);
  expect([5, 10, Number.NaN].map((category) => meanOfCategory(encoding, category))).toEqual(Array(3).fill(undefined));
});

it("shows a training row neither its own target nor those of its group", () => {
  const { encoded } = encodeCategories(column, training, new Random(1));
  expect([...encoded]).toEqual([(30 + 5 * 40) / 6, (10 + 5 * 40) / 6, 40, 40, 40, 40].map(Math.fround));
});
