import { expect, it } from "vitest";
import { tidyName } from "../../lib/text/invisible.ts";

it.each([
  ["\u200b low\u00a0tide\u200e", "low tide"],
  ["Har\u00adbour\ufeff\u2060", "Harbour"],
  ["\u202aZoe\u0308\u202c", "Zoë"],
  ["\u200dLow\u200c Tide", "Low Tide"],
  ["\u200b", ""],
])("tidies %j", (name, tidy) => {
  expect(tidyName(name)).toBe(tidy);
});

it.each(["👩\u200d🎤", "❤\ufe0f\u200d🔥", "می\u200cروم", "അവന്\u200d", "รัก\u200bเธอ", "夜\u3000歌"])(
  "keeps %j",
  (name) => {
    expect(tidyName(name)).toBe(name);
  },
);
