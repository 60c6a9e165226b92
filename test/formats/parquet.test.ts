import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, it } from "vitest";
import { type ByteSource, sourceOf } from "../../lib/bytes.ts";
import { InputError } from "../../lib/errors.ts";
import { planFile } from "../../lib/pipeline/plan/step.ts";
import { readRows } from "../../lib/pipeline/read-rows.ts";
import { recordsOf, savedByDuckDb } from "../support/formats.ts";
import { ingest } from "../support/ingest.ts";

const NESTED = `select i as id, case when i % 3 > 0 then 'word ' || (i % 7) end as word, i % 2 = 0 as even,
  case when i % 5 > 0 then {'name': 'n' || i, 'tags': range(i % 4)} end as album,
  [{'name': 'a' || j, 'roles': case when j > 0 then ['r', null] end} for j in range(i % 3)] as artists,
  map(['k' || (i % 3)], [{'n': i}]) as counts from range(200) t(i)`;

it.each([
  ["9007199254740993::bigint", "9007199254740993"],
  ["18446744073709551615::ubigint", "18446744073709551615"],
  ["4294967295::uinteger", "4294967295"],
  ["0.1::float", "0.1"],
  ["2019::double", "2019"],
  ["'nan'::double", undefined],
  ["-0.05::decimal(4, 3)", "-0.05"],
  ["12::decimal(9, 3)", "12"],
  ["-123456789012345678901234.5::decimal(38, 2)", "-123456789012345678901234.5"],
  ["date '1958-08-04'", "1958-08-04"],
  ["'infinity'::date", "infinity"],
  ["timestamp '1969-12-31 23:59:59.25'", "1969-12-31 23:59:59.25"],
  ["timestamp_ns '2020-01-04 10:00:00.000000001'", "2020-01-04 10:00:00.000000001"],
  ["timestamptz '2020-01-04 10:00:00+02'", "2020-01-04T08:00:00Z"],
  ["time '00:03:20'", "00:03:20"],
  ["interval 200 seconds", "00:03:20"],
  ["uuid '01234567-89ab-cdef-0123-456789abcdef'", "01234567-89ab-cdef-0123-456789abcdef"],
  ["e'one\\r\\ntwo'", "one\ntwo"],
  ["'text'::blob", "text"],
  ["[date '2020-01-04', null]", '["2020-01-04",null]'],
  ["[]::int[]", undefined],
])("reads %s as %s", async (value, text) => {
  expect((await recordsOf(await savedByDuckDb(`select ${value} as v`))).records).toEqual([{ v: text }]);
});

it("takes the unit of a length of time from pandas' notes", async () => {
  const notes = JSON.stringify({ columns: [{ field_name: "duration", numpy_type: "timedelta64[ns]" }] });
  const query = "select 'A' as title, 200500000000 as duration";
  const file = await savedByDuckDb(query, `format parquet, kv_metadata {pandas: '${notes}'}`);
  expect((await ingest(file)).rows).toMatchObject([{ duration_ms: 200_500 }]);
});

it("leaves binary data out, and says so", async () => {
  const { records, warnings } = await recordsOf(await savedByDuckDb("select 1 as a, '\\xFF\\xD8'::blob as cover"));
  expect(records).toEqual([{ a: "1" }]);
  expect(warnings).toEqual(['"cover" holds binary data, which was not stored.']);
});

it.each(["snappy", "gzip", "zstd", "uncompressed", "zstd, parquet_version v2"])(
  "flattens lists, structs and maps as JSON Lines does, with %s, in any ranges",
  async (codec) => {
    const { records } = await recordsOf(await savedByDuckDb(NESTED, "format json"));
    const file = await savedByDuckDb(NESTED, `format parquet, compression ${codec}`);
    expect(records[2]).toMatchObject({
      "album.tags": "[0,1]",
      "artists.roles": '[null,["r",null]]',
      "counts.k2.n": "2",
    });
    expect((await recordsOf(file)).records).toEqual(records);
    expect(await recordsOf(file, 1500, 500)).toMatchObject({ records, ranges: expect.toSatisfy((count) => count > 3) });
  },
);

it("starts a range within any row group and page of the second version", async () => {
  const ids = Array.from({ length: 300 }, (_, id) => id);
  const columnData = [
    { name: "id", data: ids, type: "INT32" as const },
    { name: "word", data: ids.map((id) => (id % 4 ? `word ${id}` : null)), type: "STRING" as const },
  ];
  const file = new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 130, pageSize: 100 }));
  const records = ids.map((id) => ({ id: `${id}`, word: id % 4 ? `word ${id}` : undefined }));
  for (const rangeBytes of [1, 700, 1e6]) expect((await recordsOf(file, rangeBytes)).records).toEqual(records);
});

it.each(["snappy", "gzip", "zstd", "uncompressed"])(
  "reads a page too large to hold in pieces, with %s",
  async (codec) => {
    const query = "select case when i % 9 > 0 then repeat(i || ' la ', 1500) end as text from range(1000) t(i)";
    const file = await savedByDuckDb(query, `format parquet, compression ${codec}, dictionary_size_limit 1`);
    const { records, ranges } = await recordsOf(file, 4e6);
    expect(ranges).toBe(3);
    expect(records).toHaveLength(1000);
    expect(records.findIndex(({ text }, i) => text !== (i % 9 ? `${i} la `.repeat(1500) : undefined))).toBe(-1);
  },
);

it("numbers the rows, and keeps a reject's cells", async () => {
  const { rows, rejects } = await ingest(
    await savedByDuckDb("from (values ('A', null), ('B', 'la')) t(title, lyrics)"),
  );
  expect(rows).toMatchObject([{ byte_offset: 1n, title: "B" }]);
  expect(rejects).toMatchObject([{ byte_offset: 0n, reason: "missing_lyrics", raw: '{"title":"A"}' }]);
});

it("reads a file with no rows", async () => {
  expect((await ingest(await savedByDuckDb("select 'la' as lyrics limit 0"))).counts.read).toBe(0);
});

it("reads a gzipped file, with a lake and without", async () => {
  const file = gzipSync(await savedByDuckDb("select 'A' as title, 'la' as lyrics"));
  expect((await ingest(file)).rows).toMatchObject([{ title: "A" }]);
  const titles = [];
  for await (const row of (await readRows(sourceOf(file), { source: "x", options: {} })).rows) titles.push(row?.title);
  expect(titles).toEqual(["A"]);
});

it.each([
  ["brotli", "BROTLI"],
  ["lz4", "LZ4_RAW"],
])("refuses %s by name", async (codec, name) => {
  const file = await savedByDuckDb("select 'la' as lyrics", `format parquet, compression ${codec}`);
  await expect(ingest(file, {}, "x.parquet")).rejects.toThrow(`x.parquet: it is compressed with ${name}`);
});

it("refuses a file that is cut off, but leaves a failed read to be tried again", async () => {
  const file = await savedByDuckDb("select 'la' as lyrics");
  await expect(ingest(file.subarray(0, -9))).rejects.toThrow("the Parquet file is damaged or cut off, in its footer");
  const failure = new Error("Slow down.");
  const failing: ByteSource = {
    size: file.length,
    read: async (start, end) => (start === 0 ? file.subarray(0, end) : Promise.reject(failure)),
  };
  await expect(planFile(failing, { source: "x", options: {}, maxRanges: 1 })).rejects.toBe(failure);
});

it.each(["uncompressed", "snappy", "zstd"])(
  "reads every row of a mangled file or refuses it, with %s",
  async (codec) => {
    const file = await savedByDuckDb(`${NESTED} limit 30`, `format parquet, compression ${codec}`);
    const changes = fc.array(fc.tuple(fc.integer({ min: 5, max: file.length - 1 }), fc.nat(255)), {
      minLength: 1,
      maxLength: 3,
    });
    let refused = 0;
    const property = fc.asyncProperty(fc.noBias(changes), async (bytes) => {
      const mangled = Buffer.from(file);
      for (const [position, byte] of bytes) mangled[position] = byte;
      const result = await recordsOf(mangled, 1500).catch((error) => error);
      if (result instanceof InputError) refused++;
      else expect(result.records ?? result).toHaveLength(30);
    });
    await fc.assert(property, { seed: 14, numRuns: 80 });
    expect(refused).toBeGreaterThan(10);
  },
);
