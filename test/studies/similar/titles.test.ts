import { expect, it } from "vitest";
import { isCredited } from "../../../lib/studies/similar/titles.ts";

it.each([
  ["Kesha", "Ada feat. Ke$ha", true],
  ["Tyler, The Creator", "Ada & Tyler, The Creator", true],
  ["gulls", "The Gulls", true],
  ["Ada", "Ada Lane", false],
])("reads %j in the credit %j by the rules of match_key: %s", (artist, credit, expected) => {
  expect(isCredited(artist, credit)).toBe(expected);
});
