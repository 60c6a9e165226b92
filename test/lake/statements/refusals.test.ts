import { expect, it } from "vitest";
import { refuseChanges, requireReadOnly } from "../../../lib/lake/statements/refusals.ts";
import { statementsOf } from "../../../lib/lake/statements/statements.ts";

function check(sql: string): void {
  for (const statement of statementsOf(sql)) refuseChanges(statement, (name) => (name === "songs" ? "No." : undefined));
}

it.each([
  "DROP TABLE songs",
  "drop view if exists SONGS cascade",
  'Drop/* ; */Table -- mine\n "Songs"',
  "DROP TABLE `songlake`.`songs`",
  "DROP TABLE `songlake.songs`",
  "DROP TABLE awsdatacatalog . songlake . songs",
  "DROP TABLE mine, songs",
  "select ';'; drop table songs; select 1",
  "CREATE OR REPLACE VIEW songs AS SELECT 1",
  "CREATE TEMP TABLE songs AS SELECT 1",
  "CREATE EXTERNAL TABLE IF NOT EXISTS songs (a int)",
  "ALTER TABLE songs DROP PARTITION (part = 'a')",
  "ALTER TABLE mine RENAME TO songs",
  "INSERT INTO songs SELECT * FROM songs",
  "INSERT OR REPLACE INTO songs VALUES (1)",
  "WITH old AS (SELECT 1) DELETE FROM songs",
  "UPDATE songs s SET title = ''",
  "MERGE INTO songs USING mine ON true WHEN MATCHED THEN DELETE",
  "TRUNCATE songs",
  "MSCK REPAIR TABLE songs",
  "VACUUM songs",
  "COMMENT ON COLUMN songs.title IS 'x'",
  "COPY songs FROM 'more.csv'",
  "EXPLAIN ANALYZE INSERT INTO songs SELECT * FROM songs",
  "PREPARE later FROM DELETE FROM songs",
  "DROP DATABASE songlake CASCADE",
])("refuses %s", (sql) => {
  expect(() => check(sql)).toThrow(/^Refused: .*Songlake's own tables/);
});

it.each([
  "SELECT 'drop table songs' FROM songs -- drop table songs",
  'SELECT comment, "update", copy, truncate(1.5) FROM songs',
  "SELECT copy, title FROM songs",
  'SELECT 1 AS "drop table songs"',
  "CREATE TABLE my_songs AS SELECT * FROM songs",
  "INSERT INTO mine SELECT * FROM songs",
  "DROP TABLE songs_2",
  "COPY songs TO 'songs.csv'",
  "SHOW CREATE TABLE songs",
])("lets through %s", (sql) => {
  expect(() => check(sql)).not.toThrow();
});

it("tells a statement that only reads", () => {
  for (const sql of [
    "(select 1);",
    "WITH a AS (SELECT 'copy a to b') SELECT * FROM a",
    "show tables",
    "DESCRIBE songs",
  ])
    expect(() => requireReadOnly(sql)).not.toThrow();
  for (const sql of [
    "select 1; select 2",
    "WITH a AS (SELECT 1) DELETE FROM mine",
    "COPY songs TO 'a'",
    "SET threads = 1",
  ])
    expect(() => requireReadOnly(sql)).toThrow(/one statement|Only a statement that reads/);
});
