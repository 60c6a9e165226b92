import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { installFromConda } from "../../bench/conda.ts";
import { ROOT, SONGLAKE } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { shellIn } from "../support/shell.ts";

it("runs the tutorial's commands and its Python", { timeout: 900_000 }, async () => {
  const folder = temporaryFolder();
  symlinkSync(join(ROOT, "samples"), join(folder, "samples"));
  const blocks = (language: string) =>
    [...readFileSync(join(ROOT, "docs/tutorial.md"), "utf8").matchAll(/```(\w+)\n(.*?)```/gs)].flatMap(
      ([, name, code]) => (name === language ? code : []),
    );
  const commands = blocks("sh").flatMap((block) => block.split(/^npx songlake /m).slice(1));
  // It never ends, and the explorer has tests of its own.
  expect(commands.pop()).toBe("serve\n");
  const shell = shellIn(folder);
  const outputs = new Map<string, string>();
  for (const command of commands) outputs.set(command.split(" ")[0], await shell(`node "${SONGLAKE}" ${command}`));
  expect(outputs.get("search")).toContain("my truck");
  expect(outputs.get("trend")).toContain("country");
  expect(outputs.get("query")).toMatch(/false +\d+ +0\.\d+\s+true +\d+ +0\.\d+/);

  writeFileSync(join(folder, "era.py"), blocks("python").join("\n"));
  const python = join(installFromConda("pandas", ["python=3.11", "pandas", "pyarrow"]), "bin/python");
  expect(await shell(`"${python}" era.py`)).toMatch(/^[1-9]\d+ songs, off by \d+\.\d years/);
});
