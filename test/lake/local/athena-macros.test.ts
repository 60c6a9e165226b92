import { expect, it } from "vitest";
import { testLake } from "../../support/lake.ts";

const { query } = testLake();

it.each([
  ["approx_distinct(x)", 3],
  ["approx_percentile(x, 0.5)", 2],
  ["array_join(ARRAY['a', 'b'], '-')", "a-b"],
  ["array_max(ARRAY[1, 3, 2])", 3],
  ["array_min(ARRAY[2, 1, 3])", 1],
  ["day_of_week(DATE '2024-01-07')", 7],
  ["element_at(ARRAY['a', 'b'], 1)", "a"],
  ["element_at(ARRAY['a', 'b'], -1)", "b"],
  ["element_at(ARRAY['a', 'b'], 3)", null],
  ["element_at(MAP(ARRAY['mood'], ARRAY['calm']), 'mood')", "calm"],
  ["element_at(MAP(ARRAY['mood'], ARRAY['calm']), 'pos')", null],
  ["is_finite(CAST('Infinity' AS double))", false],
  ["is_nan(CAST('NaN' AS double))", true],
  ["levenshtein_distance('love', 'glove')", 1],
  ["rand() BETWEEN 0 AND 1", true],
  ["regexp_like('dancing queen', 'que+n')", true],
  ["slice(ARRAY[1, 2, 3, 4], 2, 2)", [2, 3]],
  ["slice(ARRAY[1, 2, 3, 4], -2, 5)", [3, 4]],
  ["truncate(-2.7e0)", -2],
])("gives Athena's answer to %s", async (expression, expected) => {
  const [{ answer }] = await query(`SELECT ${expression} AS answer FROM (VALUES (1), (2), (2), (9)) AS t (x)`);
  expect(answer).toEqual(expected);
});
