import fc from "fast-check";
import { expect, it } from "vitest";
import { Arena } from "../../lib/arena.ts";
import { feedFromRange, feedFromStream, scanBlocks } from "../../lib/csv/blocks.ts";
import { cellTexts } from "../../lib/csv/cells.ts";
import { MAX_RECORD_BYTES } from "../../lib/csv/dialect.ts";
import { COMMAS, referenceScan, scan, textOf } from "../support/scan.ts";

const anyText = fc.string({ unit: fc.constantFrom(...'"",,\n\r ab\\é月'), maxLength: 40, size: "max" });

it("reads any text as the reference does, in blocks of any size", async () => {
  const property = fc.asyncProperty(
    anyText,
    fc.boolean(),
    fc.integer({ min: 1, max: 50 }),
    async (text, padded, blockBytes) => {
      const dialect = { ...COMMAS, padded };
      expect(await scan(textOf(text), { dialect, blockBytes })).toEqual(referenceScan(text, dialect));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});

it("reads block after block into the same memory", async () => {
  const text = textOf("a,b\n".repeat(100_000));
  const buffers = new Set();
  for await (const scanner of scanBlocks(feedFromRange(text, 0, text.size, 20_000, new Arena()), COMMAS)) {
    buffers.add(scanner.block.bytes.buffer);
    while (scanner.next());
  }
  expect(buffers.size).toBe(1);
});

it("reads a stream, from any start, as it reads a file", async () => {
  const property = fc.asyncProperty(fc.array(anyText), fc.nat(20), fc.nat(20), async (parts, skipped, blockBytes) => {
    const text = textOf(parts.join(""));
    const start = Math.min(skipped, text.size);
    const chunks = (async function* () {
      for (const part of parts) yield Buffer.from(part);
    })();
    const records = [];
    for await (const scanner of scanBlocks(feedFromStream(chunks, start, blockBytes + 1), COMMAS)) {
      while (scanner.next()) records.push(cellTexts(scanner));
    }
    expect(records).toEqual(await scan(text, { start }));
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
});

it.each([
  ['Spin (12" mix),b', ['Spin (12" mix)', "b"]],
  ['"who knows :\\",b', ["who knows :\\", "b"]],
  ['"Tide,Sam "The Hat"",b', ['Tide,Sam "The Hat"', "b"]],
  ['"Heroes" (live),b', ['"Heroes" (live)', "b"]],
  ['"say ""hi""" ,b', ['say "hi"', "b"]],
  ['"a\r\nb\rc\r\r\nd",', ["a\nb\nc\nd", ""]],
])("reads %j", async (line, cells) => {
  expect(await scan(textOf(line))).toEqual([cells]);
});

it("reads Windows-1252 cell by cell, and keeps the UTF-8 around a stray byte", async () => {
  const bytes = Buffer.concat([
    Buffer.from("caf\xe9 \x93\xc9\x94 \x80,", "latin1"),
    Buffer.from("Zoë,月が出た"),
    Buffer.from([0x92]),
  ]);
  expect(await scan(textOf(bytes))).toEqual([["café “É” €", "Zoë", "月が出た’"]]);
});

it("takes a record as long as the limit, and refuses a longer one", async () => {
  const longest = "a".repeat(MAX_RECORD_BYTES);
  expect((await scan(textOf(`x\n${longest}\ny`))).map(([cell]) => cell.length)).toEqual([1, MAX_RECORD_BYTES, 1]);
  await expect(scan(textOf(`x\n${longest}a\ny`))).rejects.toThrow(
    "the row at byte 2 is longer than the limit of 16 MiB",
  );
});
