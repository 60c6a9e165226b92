import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { beforeAll, describe, expect, it } from "vitest";
import { createClient } from "../../lib/api/client.ts";
import { parquetBytes } from "../../lib/api/export/parquet.ts";
import { inDuckDb } from "../parquet/duckdb.ts";
import { temporaryFolder } from "../support/folders.ts";
import { testLake, withoutReport } from "../support/lake.ts";

const { client, run, lake } = testLake({ intercept: withoutReport });
const ADDED = ["pos", "2020", "code", "big_id", "extra_source", "live", "seen", "constructor"];

beforeAll(async () => {
  await run(
    "a.csv",
    "name,country,Pos,2020,Code,Big ID,Source,Live,Seen\n" +
      "Low Tide,Wales,4,1,007,9007199254740993,=web,True,2020-01-02\n" +
      "Moss,Peru,,0.5,12,1,shop,false,\n",
  );
  await run("b.csv", "name,country,Constructor,pos\nZoë,Chad,x,9\n");
});

async function exported(rowsOf: string, name: string, from = client) {
  const out = join(temporaryFolder(), "new", name);
  const { path, rows } = await from.export(rowsOf, { out });
  expect(path).toBe(out);
  return { rows, bytes: readFileSync(path) };
}

describe("a table's extra", () => {
  it("becomes typed columns of Parquet, after the table's own and in the files' order", async () => {
    const { rows, bytes } = await exported("artists", "a.parquet");
    const query = inDuckDb(bytes);
    const columns = (await query("describe from read_parquet($file)")).slice(-ADDED.length);
    expect(rows).toBe(3);
    expect(columns.map((column) => column.column_name)).toEqual(ADDED);
    expect(columns.map((column) => column.column_type).join(" ")).toBe(
      "BIGINT DOUBLE VARCHAR VARCHAR VARCHAR BOOLEAN DATE VARCHAR",
    );
    expect(await query("select source, pos, code, big_id, extra_source from read_parquet($file)")).toEqual([
      { source: "a.csv", pos: 4n, code: "007", big_id: "9007199254740993", extra_source: "=web" },
      { source: "a.csv", pos: null, code: "12", big_id: "1", extra_source: "shop" },
      { source: "b.csv", pos: 9n, code: null, big_id: null, extra_source: null },
    ]);
  });

  it("becomes typed fields of JSON Lines", async () => {
    const lines = (await exported("ARTISTS", "a.jsonl")).bytes.toString().split("\n");
    expect(lines).toHaveLength(4);
    expect(JSON.parse(lines[0])).toMatchObject({ pos: 4, code: "007", live: true, constructor: null });
  });

  it("becomes columns of CSV, in which a formula is text", async () => {
    const [header, first] = (await exported("artists", "a.CSV")).bytes.toString().split("\n");
    expect(header.split(",").slice(-ADDED.length)).toEqual(ADDED);
    expect(first).toMatch(/,4,1,007,9007199254740993,'=web,true,2020-01-02,$/);
  });

  it("gives the same file on a stack, which has to be asked for the order and has one more column", async () => {
    const reversed = "(select *, 'k' as partition_key from artists order by source desc, byte_offset desc)";
    const query = (sql: string) => lake.sql.query(sql.replace('"artists"', reversed));
    const stack = createClient({ lake: { ...lake, sql: { query } }, lakeFlag: "" });
    expect(await exported("artists", "a.jsonl", stack)).toEqual(await exported("artists", "a.jsonl"));
  });
});

describe("a query's result in Parquet", () => {
  it("keeps its types and values", async () => {
    const sql = `select 9007199254740993 as n, 0.5 as n, date '1958-08-04' as day, timestamp '2020-01-02 03:04:05.678' as time,
      ['a', null] as names, [1, 2] as numbers, map(['k'], ['v']) as cells, 'x'::blob as bytes, null as nothing`;
    const query = inDuckDb((await exported(sql, "q.parquet")).bytes);
    expect(await query("select * replace (cells['k'] as cells, hex(bytes) as bytes) from read_parquet($file)")).toEqual(
      [
        {
          ...{
            n: 9007199254740993n,
            n_2: 0.5,
            day: new Date("1958-08-04"),
            time: new Date("2020-01-02T03:04:05.678Z"),
          },
          ...{ names: ["a", null], numbers: "[1,2]", cells: "v", bytes: "78", nothing: null },
        },
      ],
    );
  });

  it("has its columns even with no rows", async () => {
    const query = inDuckDb((await exported("plays", "q.parquet")).bytes);
    expect(await query("select title from read_parquet($file)")).toEqual([]);
  });

  it("is handed over a row group at a time, with Athena's lists and maps told by their values", async () => {
    const row = (number: number) => [number, "x".repeat(12_000_000), ["a"], { k: "v" }];
    const pages = Readable.from([0, 1, 2, 3].map((number) => [row(number)]));
    const result = { columns: ["n", "text", "tags", "cells"], types: ["integer", "varchar", "array", "map"], pages };
    const query = inDuckDb(await buffer(parquetBytes(result)));
    expect(await query("select max(row_group_id)::int as last from parquet_metadata($file)")).toEqual([{ last: 1 }]);
    expect(await query("select n, tags[1] || cells['k'] as both from read_parquet($file)")).toEqual(
      [0, 1, 2, 3].map((n) => ({ n, both: "av" })),
    );
  });
});

describe("a failed export", () => {
  it.each([
    ["nowhere", "a.csv", "nowhere does not exist"],
    ["select if(range < 300000, range, error('late')) from range(300001)", "a.csv", "late"],
    ["select 2::hugeint << 70 as n", "a.parquet", "Column n cannot be written"],
    ["artists", "a.xlsx", "must be .parquet, .csv or .jsonl"],
    [" ", "a.csv", "must be text that is not empty"],
  ])("of %j leaves the earlier %s and nothing else", async (rowsOf, name, message) => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, name), "earlier");
    await expect(client.export(rowsOf, { out: join(folder, name) })).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual([name]);
    expect(readFileSync(join(folder, name), "utf8")).toBe("earlier");
  });

  it("says that a folder is in the way", async () => {
    const out = join(temporaryFolder(), "a.csv");
    mkdirSync(out);
    await expect(client.export("artists", { out })).rejects.toThrow("it is a folder");
  });
});
