import { expect, it } from "vitest";
import { nextFit } from "../lib/next-fit.ts";

it.each([
  ["nothing", [], { bytes: 5 }, []],
  ["at the bytes, which a run may fill", [2, 3, 1, 5], { bytes: 5 }, [[2, 3], [1], [5]]],
  ["at the number of items", [1, 1, 1], { bytes: 5, items: 2 }, [[1, 1], [1]]],
  ["around an item that is too large", [1, 9, 0, 1], { bytes: 5 }, [[1], [9], [0, 1]]],
])("cuts %s", (_, sizes, most, runs) => {
  expect(nextFit(sizes, (size) => size, most)).toEqual(runs);
});
