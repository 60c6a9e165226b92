import { expect, it } from "vitest";
import { readBigInteger, readDecimal, readInteger } from "../../../lib/datasets/values/numbers.ts";

it.each([
  ...["1234", "1234.0", "1234,0", "1,234", "1.234", "1\u00a0234", "1.234,00", "1.234E+3", "１２３４", "#1234"].map(
    (cell) => [cell, 1234],
  ),
  ...["n/a", "NaN", "inf", "12.5", "0x10", "1,23", "about 5", "1e999", "#DIV/0!"].map((cell) => [cell, undefined]),
])("reads %s as the whole number %s", (cell, value) => {
  expect(readInteger(cell)).toBe(value);
  expect(readBigInteger(cell)).toBe(value && BigInt(value));
});

it("reads lakhs and crores", () => {
  expect(["17,13,126", "5,33,22,81,936", "17,13,12"].map((cell) => readInteger(cell))).toEqual([
    1_713_126,
    5_332_281_936,
    undefined,
  ]);
});

it("keeps counts exact up to 64 bits", () => {
  expect(
    ["9,007,199,254,740,993", "9223372036854775807.0", "9223372036854775808", "-1"].map((cell) => readBigInteger(cell)),
  ).toEqual([2n ** 53n + 1n, 2n ** 63n - 1n, undefined, undefined]);
});

it.each([
  ["127,980", 127.98],
  ["1,74E-06", 0.00000174],
  ["1.234,5", 1234.5],
  ["−7.5", -7.5],
  ["(7.5)", -7.5],
  ["7,5-", -7.5],
  ["120 BPM", 120],
  ["Infinity", undefined],
])("reads %s as %s", (cell, value) => {
  expect(readDecimal(cell)).toBe(value);
});
