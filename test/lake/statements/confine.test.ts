import { expect, it } from "vitest";
import { queryRecords } from "../../../lib/lake/lake.ts";
import { confine, onlyReading } from "../../../lib/lake/statements/confine.ts";
import { ANALYSES } from "../../../lib/sql/index.ts";
import { testLake } from "../../support/lake.ts";

it.each([
  "select * from songs",
  'select s.title, count(*) from "songs" s join charts as c on s.match_key = c.match_key, tracks group by 1, 2',
  "with hits as (select * from charts), top as (select hits.title from hits) select * from top order by 1 desc, top.title",
  "select extract(year from c.week), substring(title from length(artist)), trim(both 'a' from lower(title)) from charts c",
  "select 1 from songs s where genre is not distinct from s.language and title in ('a', 'b.csv')",
  "select * from songs cross join unnest(featured_artists) as t (guest)",
  "select * from (values (1, 'a.csv'), (2, lower('B'))) as t (n, name)",
  "select * from songs join tracks on array[songs.title, lower('x')] = tracks.artists",
  "select 'insert into songs', \"update\", s.copy from songs s -- delete\n;",
  "describe songs",
  "show tables",
])("lets through %s", (sql) => {
  expect(() => onlyReading(sql)).not.toThrow();
});

it("lets every named analysis through", () => {
  for (const { sql } of ANALYSES) expect(onlyReading(sql)).toContain("SELECT");
});

it.each([
  ["select 1; select 2", "more than one statement"],
  ["copy songs to 'out.csv'", "starts no query"],
  ["create table mine as select 1", "starts no query"],
  ["set threads = 1", "starts no query"],
  ["show databases", "starts no query"],
  ["with x as (select 1) insert into mine select * from x", "insert may write"],
  ["select * from read_csv('notes.csv')", '"read_csv" is no table'],
  ["select * from 'notes.csv'", "is no table"],
  ['select * from "notes.csv"', "is no table"],
  ["select * from notes.csv", '"notes" is no table'],
  ["select * from songs, sales.orders", '"sales" is no table'],
  ["select * from songs s join charts c on s.order = 1, glob('*')", '"glob" is no table'],
  ["select * from songs left join (sales.orders cross join charts) on true", '"sales" is no table'],
  ["select * from songs where title in (select content from read_text('notes.txt'))", '"read_text" is no table'],
  ["select trim((select content from read_text('notes.txt')))", '"read_text" is no table'],
  ["select distinct from read_text('notes.txt')", '"read_text" is no table'],
  ["select * from (describe 'notes.csv')", "is no table"],
  ["select * from duckdb_views", '"duckdb_views" is no table'],
  ["select current_setting('temp_directory')", "is not allowed"],
  ["select $a$ ' $a$, $b$ ' $b$", "is not allowed"],
])("refuses %s", (sql, problem) => {
  expect(() => onlyReading(sql)).toThrow(problem);
});

it("runs only what it has checked, on the same lines", () => {
  expect(onlyReading("select /* a\n/* b */ 1 -- c\n, '--'; -- d")).toBe("select     \n        1     \n, '--'");
});

it("stops a query when its time is up", async () => {
  const endless = "select sum(a.range * b.range) from range(1000000) a, range(1000000) b";
  await expect(queryRecords(confine(testLake().lake.sql, 0.2), endless)).rejects.toThrow("stopped after 0.2 seconds");
});
