import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../../../support/folders.ts";
import { testLake, withoutReport } from "../../../support/lake.ts";
import { EXPRESSIONS, valuesOf } from "./expressions.ts";

const { client, lake, query, run } = testLake({ intercept: withoutReport });

it.each(EXPRESSIONS)(
  "gives Trino's value, or says why not, for $expression",
  async ({ expression, values, refusal }) => {
    if (refusal) await expect(valuesOf(lake.sql, expression)).rejects.toThrow(refusal);
    else expect(await valuesOf(lake.sql, expression)).toEqual(values);
  },
);

it.each([
  ["regexp_replace('aA', 'a', '-', 'gi')", "--"],
  ["format('{}%', 5)", "5%"],
  ["md5('a')", "0cc175b9c0f1b6a831c399e269772661"],
  ["contains('love', 'ov')", true],
  ["list_transform([1], lambda x: x + 1)", [2]],
  ["list_filter([1, 2], x -> x > 1)", [2]],
  [`'{"a": 1}'::JSON -> 'a'`, "1"],
  ["* REPLACE (2 AS a) FROM (SELECT 1 AS a)", 2],
  ["unnest([1])", 1],
  ["a FROM (VALUES (1)) AS repeat (a)", 1],
])("leaves DuckDB's own %s as it is", async (expression, value) => {
  expect(await valuesOf(lake.sql, expression)).toEqual([value]);
});

it.each([
  ["1.0 / 4", 0.25, "1e0"],
  ["avg(if(n > 2.5, 100.0, 0)) FROM (VALUES 1, 2, 2, 2, 2, 2, 2, 3) t (n)", 12.5, "100e0"],
  ["1e0 / 4", 0.25, undefined],
  ["avg(n) FROM (VALUES 1, 2) t (n) WHERE n > 0.5 AND '1.0' <> ''", 1.5, undefined],
])("keeps every digit of %s, and warns where Trino would round", async (expression, value, advice) => {
  const warnings: string[] = [];
  const [row] = await client.query(`SELECT ${expression}`, {
    onProgress: (event) => event.type === "warning" && warnings.push(event.message),
  });
  expect(Object.values(row)).toEqual([value]);
  expect(warnings).toEqual(advice ? [expect.stringContaining(`write ${advice}.`)] : []);
});

it("names a column after what was written, not after its translation", async () => {
  const [row] = await query(
    "SELECT upper(s), concat(s,s) twice, CAST(n AS varchar), upper(s) IS NULL FROM (SELECT 'a' s, 1 n)",
  );
  expect(row).toEqual({ "upper(s)": "A", twice: "aa", "CAST(n AS VARCHAR)": "1", "(upper(s) IS NULL)": false });
});

it("quotes no translated text in an error", async () => {
  await expect(query("SELECT greatest(1, tilte) FROM songs")).rejects.toThrow(/^(?!.*CASE).*tilte/s);
});

it("translates a saved view, and keeps its text as it was written", async () => {
  await query(
    "CREATE VIEW thirds AS SELECT CAST(1 AS decimal(2, 1)) / 3 AS third, filter(ARRAY[1, 2], x -> x > 1) AS large",
  );
  expect(await query("SELECT * FROM thirds")).toEqual([{ third: 0.3, large: [2] }]);
});

describe("a confined query", () => {
  const confined = async (sql: string) => (await lake.sql.query(sql, undefined, { confined: true })).pages;

  it("reads the lake's tables, and neither reads nor writes another file", async () => {
    await run("songs.csv", "title,lyrics\nA,la la\n");
    for await (const page of await confined("SELECT reverse(title) FROM songs")) expect(page).toEqual([["A"]]);
    const path = join(temporaryFolder(), "other.csv");
    writeFileSync(path, "a\n1\n");
    await expect(confined(`SELECT * FROM read_csv('${path}')`)).rejects.toThrow("Permission Error");
    await expect(confined(`COPY songs TO '${path}'`)).rejects.toThrow("Only a statement that reads");
    expect(await query(`SELECT * FROM read_csv('${path}')`)).toEqual([{ a: 1 }]);
  });
});
