import { setImmediate as tick } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { type ByteSource, sourceOf } from "../../lib/bytes.ts";
import { column } from "../../lib/parquet/columns.ts";
import { readBatches, readRowGroups } from "../../lib/parquet/reader.ts";
import { EVERY_TYPE, GROUPS, parquetOf, rowsOf } from "./samples.ts";

const COLUMNS = { year: EVERY_TYPE.year, terms: EVERY_TYPE.terms };
const WIDE_FILE = parquetOf(COLUMNS, ...[0, 1, 2].map((year) => [{ year, terms: new Uint8Array(1_000_000) }]));

it("reads a column that was added since the file was written as null", async () => {
  const file = parquetOf({ year: EVERY_TYPE.year }, [{ year: 1999 }]);
  const columns = { constructor: column("string", ""), year: EVERY_TYPE.year };
  expect(await rowsOf(file, columns)).toEqual([{ constructor: null, year: 1999 }]);
});

it("fetches only the footer and the columns that are asked for", async () => {
  let fetched = 0;
  const file: ByteSource = {
    size: WIDE_FILE.length,
    read(start, end) {
      fetched += end - start;
      return sourceOf(WIDE_FILE).read(start, end);
    },
  };
  const batches = [];
  for await (const batch of readBatches(file, COLUMNS, ["year"])) batches.push(batch);
  expect(batches).toEqual([{ year: [0] }, { year: [1] }, { year: [2] }]);
  expect(fetched).toBeLessThan(70_000);
});

it("skips the row groups that are not wanted", async () => {
  const groups = [];
  const wanted = (firstRow: number, endRow: number) => firstRow <= 1 && 1 < endRow;
  for await (const group of readRowGroups(sourceOf(WIDE_FILE), COLUMNS, ["year"], { wanted })) groups.push(group);
  expect(groups).toEqual([{ firstRow: 1, batch: { year: [1] } }]);
});

describe("transient batches", () => {
  const columns = { lyrics: column("text", ""), terms: column("binary", "") };
  const bytesOf = (group: number) => Buffer.alloc(50_000, `${group} `);
  const numbers = [...Array(20).keys()];
  const file = sourceOf(parquetOf(columns, ...numbers.map((at) => [{ lyrics: bytesOf(at), terms: bytesOf(-at) }])));

  /** The buffers that the values lay in. Each value is checked once the next batch has had time to arrive. */
  async function check() {
    const buffers = new Set<unknown>();
    let group = 0;
    for await (const { lyrics, terms } of readBatches(file, columns, ["lyrics", "terms"], { transient: true })) {
      await tick();
      expect(bytesOf(group).equals(lyrics[0] ?? Buffer.of())).toBe(true);
      expect(bytesOf(-group++).equals(terms[0] ?? Buffer.of())).toBe(true);
      buffers.add(lyrics[0]?.buffer).add(terms[0]?.buffer);
    }
    expect(group).toBe(numbers.length);
    return buffers;
  }

  it("last until the next one, beside other readers too", async () => {
    await Promise.all([check(), check(), check()]);
  });

  it("are safe from the late read of a reader that stopped early", async () => {
    const taken: Uint8Array[] = [];
    const watched: ByteSource = {
      size: file.size,
      async read(start, end, arena) {
        const bytes = await file.read(start, end, arena);
        if (arena) taken.push(bytes);
        return bytes;
      },
    };
    for await (const _ of readBatches(watched, columns, ["terms"], { transient: true })) break;
    const buffers = await check();
    expect(taken).toHaveLength(2);
    expect(buffers.has(taken[1].buffer)).toBe(false);
  });

  it("lie in the same three buffers, file after file", async () => {
    await check();
    expect(new Set([...(await check()), ...(await check())]).size).toBe(3);
  });
});

it("reads a footer that is longer than its first guess", async () => {
  const groups = Array(300).fill(GROUPS[0]);
  expect(await rowsOf(parquetOf(EVERY_TYPE, ...groups), EVERY_TYPE)).toEqual(groups.flat());
});

it("says that a file that was cut off is damaged", async () => {
  await expect(rowsOf(WIDE_FILE.subarray(0, 1000), COLUMNS)).rejects.toThrow("damaged");
  await expect(rowsOf(new Uint8Array(), COLUMNS)).rejects.toThrow("damaged");
});
