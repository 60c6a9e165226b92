import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { testCli } from "../../support/cli.ts";
import { load } from "../load.ts";

it("writes the lake as it is now, into a folder that it makes", async () => {
  const cli = testCli();
  await load(cli, "a.csv", "genre,lyrics\npop,la la\n");
  const { path } = await cli.json("report", "--out", "site/index.html");
  expect(realpathSync(path)).toBe(realpathSync(join(cli.folder, "site/index.html")));
  expect(readFileSync(path, "utf8")).toContain("<h1>1 song</h1>");
});

it("says so when --out is a folder", async () => {
  const { status, stderr } = await testCli().songlake("report", "--out", ".");
  expect(status).toBe(1);
  expect(stderr).toContain("The report cannot be written to .: it is a folder");
});
