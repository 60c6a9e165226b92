import { mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { testCli } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";

const CSV =
  "Artists\nname,country,Mood,user\nLow Tide,Wales,calm,kim\nLow Tide,Wales,calm,kim\nMoss,Peru,,kim\n,Chad,,kim\n";

it("says what a run then does, and leaves neither a lake nor a temporary folder, even a killed one's", async () => {
  const temporary = temporaryFolder();
  mkdirSync(join(temporary, "songlake-dry-run_0-0_killed"));
  const { write, json, songlake, folder } = testCli({ TMPDIR: temporary });
  const [dry] = (await json("run", write("a.csv", CSV), "--dry-run")).runs;
  expect(dry).toMatchObject({ published: false, studies: {}, rows: { read: 4, kept: 2, duplicates: 1, rejected: 1 } });
  expect(await songlake("run", "a.csv", "--dry-run", "--drop", "mod")).toMatchObject({ status: 1 });
  expect([...readdirSync(folder), ...readdirSync(temporary)]).toEqual(["a.csv"]);

  const { kind, columns, rows, reasons, warnings } = dry;
  const real = await json("run", "a.csv", "--studies", "none");
  expect(real.runs).toMatchObject([{ kind, columns, rows, reasons, warnings, published: true }]);

  const files = () =>
    readdirSync(folder, { recursive: true }).map((name) => [name, statSync(join(folder, `${name}`)).mtimeMs]);
  const before = files();
  const { stdout } = await songlake("run", "a.csv", "--dry-run");
  expect(stdout).toMatch(
    /2 would be kept in artists.*kept in extra: mood.*would replace the 2 rows.*nothing was changed/s,
  );
  expect(files()).toEqual(before);
});
