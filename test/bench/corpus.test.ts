import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { corpusIn, type Variant, vocabularyOf, zipOf } from "../../bench/corpus.ts";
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

it("writes a third of a mixed corpus in other languages, and the same songs without the language", async () => {
  const folder = temporaryFolder();
  const songsOf = async (variant: Variant): Promise<Record<string, string>[]> =>
    parse<Record<string, string>>(readFileSync(await corpusIn(folder, 1, variant)), { columns: true }).slice(0, 500);
  const [mixed, unlabelled] = [await songsOf("mixed"), await songsOf("unlabelled")];
  expect(mixed.filter(({ language }) => language !== "en").length / mixed.length).toBeCloseTo(1 / 3, 1);
  expect(mixed.find(({ language }) => language === "ru")?.lyrics).toMatch(/^\[Verse\]\n\p{Script=Cyrillic}+ /u);
  expect(unlabelled).toEqual(mixed.map(({ language, language_cld3, language_ft, ...song }) => song));
});

it("counts a corpus's different words", async () => {
  const corpus = join(temporaryFolder(), "two.csv");
  writeFileSync(corpus, 'title,lyrics\nA,"La la, LA\nночь"\nB,la 99 Ночь\n');
  expect(await vocabularyOf(corpus)).toBe(3);
});
