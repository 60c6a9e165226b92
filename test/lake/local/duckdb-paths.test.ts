import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { afterAll, expect, it, vi } from "vitest";
import { sqlPaths } from "../../../lib/lake/local/duckdb-paths.ts";
import { temporaryFolder } from "../../support/folders.ts";

const AWKWARD = [
  "a\\[b",
  "a\\b",
  "a*",
  "a?b",
  "a[b]",
  "a]",
  "*/?",
  "**",
  "{a,b}",
  `it's "a"`,
  "a=b",
  "%41",
  "~",
  "é歌",
];
const SIBLINGS = ["a/[b", "a/b", "ab", "axb", "a[*]", "a", "A"];

const [root, links] = [temporaryFolder(), temporaryFolder()];
const instance = await DuckDBInstance.create(":memory:", { threads: "1" });
const connection = await instance.connect();
afterAll(() => {
  connection.closeSync();
  instance.closeSync();
});

for (const name of [...SIBLINGS, ...AWKWARD]) {
  mkdirSync(join(root, name), { recursive: true });
  writeFileSync(join(root, name, "part"), name);
}

it.each(AWKWARD)("reads the folder %s, and no other even when its file is gone", async (name) => {
  const path = join(root, name, "part");
  vi.stubEnv("TMPDIR", links);
  const [first, again] = [sqlPaths([path]), sqlPaths([path])];
  vi.unstubAllEnvs();
  expect(again).toEqual(first);
  const read = async () => (await connection.runAndReadAll(`select content from read_text(${first})`)).getRows();
  expect(await read()).toEqual([[name]]);
  rmSync(path);
  expect(await read()).toEqual([]);
});
