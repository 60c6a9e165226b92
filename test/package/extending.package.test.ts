import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { shellIn } from "../support/shell.ts";

it("adds the study of docs/extending.md with one file and one line", { timeout: 600_000 }, async () => {
  const clone = join(temporaryFolder(), "songlake");
  await shellIn(ROOT)(`git clone --quiet . "${clone}"`);
  symlinkSync(join(ROOT, "node_modules"), join(clone, "node_modules"));
  const read = (path: string) => readFileSync(join(clone, path), "utf8");
  const section = read("docs/extending.md").split("## A study")[1];
  const [file, line] = [...section.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);
  expect(line.trim().split("\n")).toHaveLength(1);
  writeFileSync(join(clone, "lib/studies/year.ts"), file);
  writeFileSync(join(clone, "lib/studies/index.ts"), read("lib/studies/index.ts").replace(/^};$/m, `${line}};`));

  const shell = shellIn(clone);
  await shell("npm run --silent build && npm run --silent typecheck");
  const songlake = async (args: string) => JSON.parse(await shell(`node dist/songlake.js --json ${args}`));
  const { runs } = await songlake("run samples/songs.csv");
  expect(runs[0].studies).toMatchObject({ genre: "trained", year: "trained" });
  expect(read("lake/models/report.html")).toContain("Can the lyrics tell the year?");
  expect(
    await songlake(`query "select model from model_metrics where study = 'year' and metric = 'r2' and selected"`),
  ).toEqual([{ model: "ridge" }]);
  const text = '--study year --text "we dance on the highway tonight"';
  const [{ value, drivers }] = await songlake(`predict ${text} --explain`);
  const [{ first, last }] = await songlake('query "select min(year) as first, max(year) as last from songs"');
  expect(value).toBeGreaterThan(first);
  expect(value).toBeLessThan(last);
  expect(drivers.map(({ feature }) => feature)).toContain("highway");
  expect(Number(await shell(`node dist/songlake.js predict ${text}`))).toBeCloseTo(value, 2);
});
