import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { csvText } from "../../lib/csv/writer.ts";
import type { Cell } from "../../lib/lake/lake.ts";
import { joined, resultOf } from "../cli/formats/results.ts";

const fieldOf = async (cell: Cell) => parse(await joined(csvText(resultOf(["a", "b"], [[cell, 0]]))))[1][0];

it("writes one header, and tells a null from an empty string", async () => {
  const result = resultOf(["a", "b"], [[1.5, null]], [], [[true, ""]]);
  expect(await joined(csvText(result))).toBe('a,b\n1.5,\ntrue,""\n');
});

it("writes the header of an empty result, and no blank line for a lone null", async () => {
  expect(await joined(csvText(resultOf(["a"])))).toBe("a\n");
  expect(await joined(csvText(resultOf(["a"], [[null]])))).toBe('a\n""\n');
});

it.each(['say "hi", twice', "one\ntwo", " padded ", "Zoë 🎵", "a=b", "-9007199254740993"])("keeps %j", async (text) => {
  expect(await fieldOf(text)).toBe(text);
});

it.each(["=1+1", "+cmd", "-2+3", "@SUM(A1)", "\t=1", "  =1"])("makes %j text to a spreadsheet", async (text) => {
  expect(await fieldOf(text)).toBe(`'${text}`);
});

it("guards the header, and a formula after a semicolon", async () => {
  expect(await joined(csvText(resultOf(["=x"], [["a;=1"]])))).toBe(`'=x\n"a;=1"\n`);
});

it("leaves a negative number a number, and writes an array as JSON", async () => {
  expect(await fieldOf(-3)).toBe("-3");
  expect(await fieldOf(["a,b", "c"])).toBe('["a,b","c"]');
});

it("spells out what a terminal would act on", async () => {
  expect(await fieldOf("\x1b[2J\rx\u009b")).toBe("\\u001b[2J\\u000dx\\u009b");
});
