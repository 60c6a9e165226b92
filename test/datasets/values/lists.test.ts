import { expect, it } from "vitest";
import { joinListedLyrics, readGenre, readList, readTags } from "../../../lib/datasets/values/lists.ts";

it.each([
  ["{}", []],
  ["[]", []],
  [String.raw`{"D\\'Arc","Jo, Sr.",Solo,"A \"B\""}`, ["D'Arc", "Jo, Sr.", "Solo", 'A "B"']],
  [String.raw`['Tide', "D'Arc", 'Zo\xeb']`, ["Tide", "D'Arc", "Zoë"]],
  ["Fern, The Poet; Zoë", ["Fern, The Poet", "Zoë"]],
  [String.raw`Fern\, The Poet, Zoë`, ["Fern, The Poet", "Zoë"]],
  ["[unknown]", ["[unknown]"]],
])("reads %s", (cell, items) => {
  expect(readList(cell)).toEqual(items);
});

it.each(["set()", "[]", "{}", "NA", "nan", "None", "character(0)", "['nan']", "-"])("reads %s as no genre", (cell) => {
  expect([readTags(cell), readGenre(cell)]).toEqual([[], null]);
});

it("reads a song's genres in brackets as a file without brackets has them", () => {
  expect(["['Pop']", '["Pop", "Rock"]', "Pop, Rock"].map(readGenre)).toEqual(["pop", "pop, rock", "pop, rock"]);
});

const joined = (cell: string) => Buffer.from(joinListedLyrics(Buffer.from(cell))).toString();

it.each([
  [`['one rung more', "and I'm up"]`, "one rung more\nand I'm up"],
  [String.raw`["one rung\nmore", "caf\u00e9 \ud83c\udf19"]`, "one rung\nmore\n\ncafé 🌙"],
  [String.raw`['a\\n b', '', 'c \U0001f319']`, "a\\n b\n\nc 🌙"],
  ['[["one rung", "more"], ["the yard"]]', "one rung\nmore\n\nthe yard"],
  ["['one', 'rung', 'more']", "one rung more"],
  ["[]", ""],
])("joins the lyrics %s", (cell, lyrics) => {
  expect(joined(cell)).toBe(lyrics);
});

it.each(["[Intro]\none rung\n[Outro]", '["Tide" sings]\none rung\n[Outro]', '["Intro"]\n["Outro"]', "['tis the end]"])(
  "leaves the lyrics %j alone",
  (cell) => {
    expect(joined(cell)).toBe(cell);
  },
);
