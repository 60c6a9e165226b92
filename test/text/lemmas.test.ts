import { expect, it } from "vitest";
import { lemmaOf } from "../../lib/text/lemmas.ts";

const LEMMAS = {
  love: "loves loved loving lovin love's",
  hope: "hoping hopin hoped",
  hop: "hopping",
  shine: "shining",
  break: "broke broken breaking",
  woman: "women",
  baby: "babies baby's",
  morning: "mornin",
  sing: "singing singin sang",
  visit: "visited",
  pass: "passed passing passes",
  bite: "bites biting bitten",
  dive: "dive dives diving",
  dime: "dimes",
  hero: "heroes",
  foot: "feet",
};

it.each(Object.entries(LEMMAS))("finds %s in: %s", (lemma, forms) => {
  expect(new Set(forms.split(" ").map(lemmaOf))).toEqual(new Set([lemma]));
});

it("leaves alone the words that only look inflected, and those that it does not know", () => {
  const words = "begin robin rain sin thing bed seed pass blues rose constructor __proto__ corazón".split(" ");
  expect(words.map(lemmaOf)).toEqual(words);
});

it("does not take a word for the form of another that is spelled the same", () => {
  const words = "bit born wound rent stove dove left shot cola ova james vegas clothes unspoken".split(" ");
  expect(words.map(lemmaOf)).toEqual(words);
});
