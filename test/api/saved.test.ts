import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { DamageError } from "../../lib/errors.ts";
import { temporaryFolder } from "../support/folders.ts";
import { testLake, withoutReport } from "../support/lake.ts";

const SONGS = "title,genre,lyrics\nA,pop,la la\nB,pop,na na\nC,rap,yo yo\n";
const { client, run, query, folder } = testLake({ intercept: withoutReport });

beforeAll(async () => {
  await run("songs.csv", SONGS);
  await run("gigs.csv", "city,fee\nOslo,10\n", { table: "gigs" });
});

it("keeps a view that follows the lake and a table that does not, through uploads, sweeps and a check", async () => {
  const first = testLake({ intercept: withoutReport, settings: { keepDays: 0 } });
  await first.run("songs.csv", SONGS);
  expect(await first.query("CREATE VIEW pop AS SELECT title FROM songs WHERE genre = 'pop'")).toEqual([
    { result: "Saved the view pop." },
  ]);
  await first.query("create table Then_ as select count(*) as n, sum(length(title)) as letters from pop");
  await first.run("songs.csv", `${SONGS}D,pop,oh oh\n`);
  expect(await first.client.check()).toMatchObject({ problems: [] });

  const later = testLake({ folder: first.folder });
  expect(await later.query("SELECT (SELECT count(*) FROM pop) AS now, * FROM then_")).toEqual([
    { now: 3, n: 2, letters: 2 },
  ]);
  expect(await later.query("SELECT typeof(letters) AS type FROM then_")).toEqual([
    { type: expect.stringMatching(/bigint/i) },
  ]);
  expect(await later.query("SHOW TABLES")).toEqual(expect.arrayContaining([{ name: "pop" }, { name: "then_" }]));

  const [runFolder] = readdirSync(join(first.folder, "cleaned", "songs"));
  rmSync(join(first.folder, "cleaned", "songs", runFolder), { recursive: true });
  await expect(later.query("SELECT count(*) FROM pop")).rejects.toBeInstanceOf(DamageError);
});

it("replaces a table from itself, keeps it when the new query fails, and drops it with its file", async () => {
  await query("CREATE TABLE counter (n) AS VALUES (1)");
  await expect(query("CREATE TABLE counter AS SELECT 5")).rejects.toThrow("counter already exists");
  await query("CREATE TABLE IF NOT EXISTS counter AS SELECT 5 AS n");
  const step = "CREATE OR REPLACE TABLE counter AS SELECT n + 1 AS n FROM counter";
  expect(await query(`${step}; ${step}; SELECT n FROM counter`)).toEqual([{ n: 3 }]);
  await expect(query("CREATE OR REPLACE TABLE counter AS SELECT error('no') AS n")).rejects.toThrow("no");
  expect(await query("SELECT n FROM counter")).toEqual([{ n: 3 }]);
  await expect(query("DROP VIEW counter")).rejects.toThrow("counter is a table, not a view");
  await query("DROP TABLE counter");
  await expect(query("DROP TABLE counter")).rejects.toThrow("There is no saved table counter");
  expect(readdirSync(join(folder, "trusted", "saved"))).toEqual([]);
});

it("saves no view that is wrong or reads itself, and names the view whose table has gone", async () => {
  await expect(query("CREATE VIEW wrong AS SELECT colour FROM songs")).rejects.toThrow("colour");
  await query("CREATE VIEW a AS SELECT 1 AS b; CREATE VIEW b AS SELECT b AS a FROM a");
  await expect(query("CREATE OR REPLACE VIEW a AS SELECT a AS b FROM b")).rejects.toThrow("a would read itself");
  expect(await query("SELECT * FROM a, b")).toEqual([{ b: 1, a: 1 }]);
  await query("DROP VIEW a");
  await expect(query("SELECT * FROM b")).rejects.toThrow(/saved view b cannot be read.*a does not exist/);
  expect(await query("SELECT 2 AS b")).toEqual([{ b: 2 }]);
});

it("gives no upload the name of a saved table, and exports one by its name", async () => {
  await query("CREATE TABLE fees WITH (format = 'PARQUET') AS SELECT fee FROM gigs WITH DATA");
  expect((await run("fees.csv", "a\n1\n", { table: "fees" })).error).toContain("Choose another name");
  const { path } = await client.export("fees", { out: join(temporaryFolder(), "fees.csv") });
  expect(readFileSync(path, "utf8")).toBe("fee\n10\n");
});

describe("statements that are refused", () => {
  it.each([
    ["CREATE VIEW early AS SELECT 1; DROP TABLE songs", "songs is one of Songlake's own tables"],
    ["DELETE FROM gigs", "gigs is one of Songlake's own tables"],
    [`COPY (SELECT 1) TO '${join(folder, "cleaned", "_manifest.json")}'`, "lies among Songlake's own tables"],
    ["CREATE TABLE early (n integer)", "would not last"],
    ["INSERT INTO fees VALUES (1)", "would not last"],
    ["CREATE TEMP TABLE early AS SELECT 1", "would end with the query"],
    ["CREATE MACRO twice(x) AS 2 * x", "would end with the query"],
    ['CREATE VIEW "../early" AS SELECT 1', "cannot be named"],
  ])("%s", async (sql, message) => {
    await expect(query(sql)).rejects.toThrow(message);
    await expect(client.export(sql, { out: join(temporaryFolder(), "a.csv") })).rejects.toThrow(message);
    await expect(query("SELECT * FROM early")).rejects.toThrow("does not exist");
  });
});

it("still copies to a file, and lets a query use a temporary table", async () => {
  const path = join(temporaryFolder(), "rap.csv");
  await query(`CREATE TEMP TABLE t AS SELECT title FROM songs WHERE genre = 'rap'; COPY t TO '${path}'`);
  expect(readFileSync(path, "utf8")).toBe("title\nC\n");
});
