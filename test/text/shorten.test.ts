import { expect, it } from "vitest";
import { quoted, shorten } from "../../lib/text/shorten.ts";

it.each([
  ["abcdef", "abcdef"],
  ["abcdefg", "abcde…"],
  ["abcd efg", "abcd…"],
  ["abcd😀efg", "abcd…"],
  ["abc👍🏽efg", "abc…"],
  ["abcde\u0301fg", "abcd…"],
  ["e\u0301\u0301\u0301\u0301\u0301\u0301", "…"],
])("cuts %j between characters", (text, short) => {
  expect(shorten(text, 6)).toBe(short);
});

it("quotes on one line", () => {
  expect(quoted('a\n"b" and more', 6)).toBe('"a\\n\\"b\\"…"');
});
