import { expect, it } from "vitest";
import { readInferred, TypeInference } from "../../../lib/datasets/values/inference.ts";

it.each([
  [["4", "-9", "0"], "bigint", [4, -9, 0]],
  [["4", "0.5", "1.6e-05"], "double", [4, 0.5, 0.000016]],
  [["12", "1,234", "2,33,23,23,11,463"], "bigint", [12, 1234, 233232311463]],
  [["True", "FALSE"], "boolean", [true, false]],
  [["2024-02-29"], "date", ["2024-02-29"]],
  [["2024-02-29", "2023-01-02T03:04:05Z"], "timestamp", ["2024-02-29 00:00:00.000", "2023-01-02 03:04:05.000"]],
])("reads %j as %s", (cells, type, values) => {
  const inference = new TypeInference();
  for (const cell of cells) inference.add(cell);
  expect(inference.type).toBe(type);
  expect(cells.map((cell) => readInferred(cell, inference.type))).toEqual(values);
});

it.each([
  [["7", "007"]],
  [["1", "9007199254740993"]],
  [["+44"]],
  [["12e3"]],
  [["1,234", "5"]],
  [["1", "true"]],
  [["2023-02-29"]],
  [["2023-01-02T03:04:05+02:00"]],
  [[]],
])("leaves %j text", (cells: string[]) => {
  const inference = new TypeInference();
  for (const cell of cells) inference.add(cell);
  expect(inference.type).toBe("string");
});

it("reads nothing of a cell that does not fit", () => {
  expect(readInferred("1.5", "bigint")).toBeUndefined();
});
