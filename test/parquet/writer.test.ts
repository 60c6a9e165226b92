import { setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { column } from "../../lib/parquet/columns.ts";
import { ParquetBuilder } from "../../lib/parquet/writer.ts";
import { inDuckDb } from "./duckdb.ts";
import { EVERY_TYPE, GROUPS, parquetOf, rowsOf, utf8 } from "./samples.ts";

describe("a written file, in DuckDB", () => {
  const query = inDuckDb(parquetOf(EVERY_TYPE, ...GROUPS));

  it("has the types and the values that were written", async () => {
    const types = await query("describe from read_parquet($file)");
    expect(types.map((type) => type.column_type).join(" ")).toBe(
      "VARCHAR VARCHAR BLOB BOOLEAN INTEGER BIGINT DOUBLE DATE VARCHAR[] FLOAT[]",
    );
    const rows = await query("select * replace (lower(hex(terms)) as terms) from read_parquet($file)");
    expect(rows).toEqual(
      GROUPS.flat().map(({ lyrics, terms, week, ...row }) => ({
        ...row,
        lyrics: lyrics && Buffer.from(lyrics).toString(),
        terms: terms && Buffer.from(terms).toString("hex"),
        week: week === null ? null : new Date(week * 86_400_000),
      })),
    );
  });

  it("is Snappy throughout, with bounds in the order of UTF-8 and exact to 64 bits", async () => {
    expect(await query("select distinct compression from parquet_metadata($file)")).toEqual([
      { compression: "SNAPPY" },
    ]);
    const bounds = await query(`
      select stats_min_value as min, stats_max_value as max, stats_null_count as nulls from parquet_metadata($file)
      where row_group_id = 0 and path_in_schema in ('name', 'views') order by column_id`);
    expect(bounds).toEqual([
      { min: "", max: "😀 song", nulls: 1n },
      { min: "-9223372036854775808", max: "9223372036854775807", nulls: 1n },
    ]);
  });

  it("loses no row to a filter, whatever the text or the number", async () => {
    const columns = { name: EVERY_TYPE.name, lyrics: EVERY_TYPE.lyrics, views: EVERY_TYPE.views };
    const endings = ["", "a", "z", "é", "\ue000", "ｆ", "😀", "😀😀", "\u{10ffff}"];
    const names = ["", "x".repeat(62), "x".repeat(64), "😀".repeat(16)].flatMap((start) =>
      endings.map((end) => start + end),
    );
    const rows = names.map((name, row) => ({ name, lyrics: utf8(name), views: 2n ** 62n + BigInt(row) }));
    const groups = Array.from({ length: rows.length / 3 }, (_, group) =>
      rows.slice(3 * group, 3 * group + 3).reverse(),
    );
    const filter = inDuckDb(parquetOf(columns, ...groups));
    for (const { name, views } of rows) {
      const sql = "select views from read_parquet($file) where name = $name and lyrics = $name and views = $views";
      expect(await filter(sql, { name, views })).toEqual([{ views }]);
    }
  });

  it("finds NaN, which DuckDB takes for the greatest number", async () => {
    const withNaN = inDuckDb(parquetOf({ share: EVERY_TYPE.share }, [{ share: 1 }, { share: Number.NaN }]));
    expect(await withNaN("from read_parquet($file) where share > 2")).toEqual([{ share: Number.NaN }]);
  });

  it("has timestamps without a zone, which a filter finds and the reader reads back", async () => {
    const columns = { moment: column("timestamp", "") };
    const rows = [{ moment: -1 }, { moment: null }, { moment: Date.UTC(2023, 3, 1, 9, 15, 0, 250) }];
    const file = parquetOf(columns, rows);
    const sql =
      "select typeof(moment) as type, moment::varchar as text from read_parquet($file) where moment > '2023-04-01'";
    expect(await inDuckDb(file)(sql)).toEqual([{ type: "TIMESTAMP", text: "2023-04-01 09:15:00.25" }]);
    expect(await rowsOf(file, columns)).toEqual(rows);
  });

  it("can have no rows", async () => {
    expect(await inDuckDb(parquetOf(EVERY_TYPE, []))("select name, tags from read_parquet($file)")).toEqual([]);
  });
});

describe("a map column", () => {
  const columns = { extra: column("map", ""), year: EVERY_TYPE.year };
  const mapOf = (cells: Record<string, string>) =>
    new Map(Object.entries(cells).map(([key, value]) => [key, utf8(value)]));

  it("is a map in DuckDB, null and empty ones too", async () => {
    const maps = [mapOf({ mood: "calm", 気分: "😀" }), null, mapOf({}), ...Array(9).fill(mapOf({ mood: "" }))];
    const query = inDuckDb(
      parquetOf(columns, ...[maps, [null]].map((group) => group.map((extra) => ({ extra, year: 1 })))),
    );
    expect(
      await query(
        "select extra['mood'] as mood, extra['気分'] as other, cardinality(extra)::int as size from read_parquet($file)",
      ),
    ).toEqual([
      { mood: "calm", other: "😀", size: 2 },
      { mood: null, other: null, size: null },
      { mood: null, other: null, size: 0 },
      ...Array(9).fill({ mood: "", other: null, size: 1 }),
      { mood: null, other: null, size: null },
    ]);
  });

  it("is read back as it was written", async () => {
    const key = fc.oneof(fc.constantFrom("mood", "pos"), fc.string({ unit: "grapheme" }));
    const row = fc.record({ extra: fc.option(fc.dictionary(key, fc.string()).map(mapOf)), year: fc.integer() });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(row, { maxLength: 30 }), { maxLength: 3 }), async (groups) => {
        expect(await rowsOf(parquetOf(columns, ...groups), columns)).toEqual(groups.flat());
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it("is null in a file from before it was added", async () => {
    expect(await rowsOf(parquetOf({ year: columns.year }, [{ year: 1 }]), columns)).toEqual([{ extra: null, year: 1 }]);
  });
});

describe("ParquetBuilder", () => {
  it("writes what the reader reads back, for any rows", async () => {
    const row = fc.record({
      name: fc.option(fc.oneof(fc.constantFrom("pop", "__proto__"), fc.string({ unit: "binary", maxLength: 40 }))),
      lyrics: fc.option(fc.string({ unit: "binary" }).map(utf8)),
      terms: fc.option(fc.uint8Array()),
      flag: fc.option(fc.boolean()),
      year: fc.option(fc.integer()),
      views: fc.option(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
      share: fc.option(fc.double()),
      week: fc.option(fc.integer()),
      tags: fc.option(fc.array(fc.string())),
      vector: fc.option(fc.array(fc.float())),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(row, { maxLength: 30, size: "max" }), { maxLength: 3 }), async (groups) => {
        expect(await rowsOf(parquetOf(EVERY_TYPE, ...groups), EVERY_TYPE)).toEqual(groups.flat());
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it.each([1, 2, 255, 256, 257])("keeps %i distinct strings, with a dictionary or without", async (distinct) => {
    const columns = { name: EVERY_TYPE.name };
    const rows = Array.from({ length: 1000 }, (_, row) => ({ name: `genre ${row % distinct}` }));
    const file = parquetOf(columns, rows);
    expect(await rowsOf(file, columns)).toEqual(rows);
    expect(await inDuckDb(file)("from read_parquet($file)")).toEqual(rows);
  });

  it("keeps files apart that are built at once or in turn, and gives the same bytes each time", async () => {
    const columns = { year: EVERY_TYPE.year };
    const before = parquetOf(columns, [{ year: 1 }]);
    const [first, second] = [new ParquetBuilder(columns), new ParquetBuilder(columns)];
    first.append({ year: [2] });
    second.append({ year: [1] });
    expect(await rowsOf(first.finish(), columns)).toEqual([{ year: 2 }]);
    expect(second.finish()).toEqual(before);
  });

  it("leaves a file's bytes alone while they are being saved", async () => {
    const columns = { year: EVERY_TYPE.year };
    const file = new ParquetBuilder(columns);
    file.append({ year: [1] });
    let saved = new Uint8Array();
    await file.save(async (bytes) => {
      await tick();
      parquetOf(columns, [{ year: 2 }]);
      saved = bytes.slice();
    });
    expect(await rowsOf(saved, columns)).toEqual([{ year: 1 }]);
  });

  it.each([
    ["ASCII", ["", "a", "\0\0\0\0", "b".repeat(300), ""]],
    ["one accent among ASCII", ["", "a", "é", "b".repeat(300), ""]],
  ])("keeps strings of %s", async (_, names) => {
    const rows = names.map((name) => ({ name }));
    expect(await inDuckDb(parquetOf({ name: EVERY_TYPE.name }, rows))("from read_parquet($file)")).toEqual(rows);
  });

  it("refuses what does not fit, and names the column", () => {
    const file = new ParquetBuilder({ year: column("int", ""), views: column("bigint", "") });
    expect(() => file.append({ year: [1.5], views: [1n] })).toThrow("year cannot be written: 1.5 is not a 32-bit");
    expect(() => file.append({ year: [1], views: [2n ** 63n] })).toThrow("views cannot be written");
    expect(() => file.append({ year: [1], views: [] })).toThrow("Column views has 0 rows, and year has 1.");
  });
});
