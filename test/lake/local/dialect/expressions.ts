import { readFileSync } from "node:fs";
import type { QueryEngine } from "../../../../lib/lake/lake.ts";

const TABLE = "WITH t (n, s) AS (VALUES (1, 'a'), (2, 'b'), (2, 'c'), (9, NULL))";

/** Each line has an expression, Trino's rows as JSON and, where the laptop refuses it, words of the refusal. */
export const EXPRESSIONS = readFileSync(new URL("expressions.txt", import.meta.url), "utf8")
  .split("\n")
  .filter((line) => /^[^#]/.test(line))
  .map((line) => line.split("  ⇒  "))
  .map(([expression, values, refusal]) => ({ expression, values: JSON.parse(`[${values}]`), refusal }));

/** Doubles are cut to 12 digits, since the engines add up in different orders. */
export async function valuesOf(engine: QueryEngine, expression: string) {
  const values = [];
  const table = /\bFROM t\b/.test(expression) ? TABLE : "";
  for await (const page of (await engine.query(`${table} SELECT ${expression}`)).pages) values.push(...page.flat());
  const isFraction = (value: unknown) => typeof value === "number" && !Number.isInteger(value);
  return values.map((value) => (isFraction(value) ? Number((value as number).toPrecision(12)) : value));
}
