import { expect, it } from "vitest";
import { logOddsScore, wilsonInterval } from "../../lib/ml/proportions.ts";

it.each([
  [81, 263, 0.2553, 0.3662],
  [15, 148, 0.0624, 0.1605],
  [0, 20, 0, 0.1611],
  [1, 29, 0.0061, 0.1718],
  [29, 29, 0.883, 1],
])("gives Newcombe's interval for %i of %i", (successes, trials, low, high) => {
  expect(wilsonInterval(successes, trials)).toEqual({ low: expect.closeTo(low, 4), high: expect.closeTo(high, 4) });
});

it("scores the log odds ratio in standard errors", () => {
  // The prior adds 20 songs with the word and 80 without to each side.
  const expected = Math.log(50 / 150 / (30 / 170)) / Math.sqrt(1 / 50 + 1 / 150 + 1 / 30 + 1 / 170);
  expect(logOddsScore({ songs: 30, of: 100 }, { songs: 10, of: 100 })).toBeCloseTo(expected, 10);
  expect(logOddsScore({ songs: 10, of: 100 }, { songs: 30, of: 100 })).toBeCloseTo(-expected, 10);
});

it("puts a word of many songs above one that a single song has to itself", () => {
  const common = logOddsScore({ songs: 40, of: 100 }, { songs: 200, of: 1000 });
  expect(common).toBeGreaterThan(2 * logOddsScore({ songs: 1, of: 100 }, { songs: 0, of: 1000 }));
});

it("gives 0 to a word that every song has, or none", () => {
  expect(logOddsScore({ songs: 5, of: 5 }, { songs: 9, of: 9 })).toBe(0);
  expect(logOddsScore({ songs: 0, of: 5 }, { songs: 0, of: 9 })).toBe(0);
});
