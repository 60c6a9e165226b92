import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { corpusIn, zipOf } from "../../bench/corpus.ts";
import { sourceOf } from "../../lib/bytes.ts";
import { contentsOf } from "../../lib/pipeline/unpack/contents.ts";
import { temporaryFolder } from "../support/folders.ts";

it("writes valid CSV of the size asked for, with rows as long as the Kaggle file's", async () => {
  const csv = readFileSync(await corpusIn(temporaryFolder(), 2));
  const songs = parse<Record<string, string>>(csv, { columns: true });
  expect(csv.length).toBeGreaterThanOrEqual(2e6);
  expect(csv.length).toBeLessThan(3e6);
  expect(Math.abs(csv.length / songs.length - 1766)).toBeLessThan(200);
  expect(songs.map(({ id }) => Number(id))).toEqual(songs.map((_, row) => row + 1));
  expect(new Set(songs.map(({ tag }) => tag))).toEqual(new Set(["pop", "rap", "rock", "rb", "misc", "country"]));
});

it("packs a corpus in a zip that unpacks to it", async () => {
  const corpus = await corpusIn(temporaryFolder(), 1);
  const request = { name: "corpus.zip", options: {}, warnings: [] };
  const { value: content } = await contentsOf(sourceOf(readFileSync(await zipOf(corpus))), request).next();
  expect((await buffer((await content.convert()).open())).equals(readFileSync(corpus))).toBe(true);
});
