import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { installFromConda } from "../../bench/conda.ts";
import { testExplorer } from "../server/explorer-jobs.ts";
import { ROOT } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { shellIn } from "../support/shell.ts";

const PATIENCE_MS = 900_000;

const FIVE_LINE_APP = `import { App } from "aws-cdk-lib";
import { Songlake } from "songlake";
const app = new App({ outdir: "cdk.out" });
new Songlake(app, "Lake", { name: "my-lake" });
app.synth();
`;

const clone = join(temporaryFolder(), "songlake");

beforeAll(() => shellIn(ROOT)(`git clone --quiet . "${clone}"`));

describe("a fresh clone", () => {
  it("runs the README's commands, but for those that need an account", { timeout: PATIENCE_MS }, async () => {
    const blocks = [...readFileSync(join(clone, "README.md"), "utf8").matchAll(/```sh\n(.*?)```/gs)];
    const commands = blocks.flatMap(([, block]) => block.trim().split("\n"));
    // `npm test` and the explorer have runs of their own.
    const offline = commands.filter((command) => !/cdk |--stack|kaggle:|^aws |^npm test| serve/.test(command));
    expect(offline[0]).toMatch(/^npm start/);
    expect(offline.length).toBeGreaterThan(5);
    const outputs = [];
    for (const command of offline) outputs.push(await shellIn(clone)(command));
    expect(outputs[0].trim()).toMatch(/lake.models.report\.html$/);
    expect(outputs.filter((output) => output.trim() === "")).toEqual([]);
    expect(await shellIn(clone)("git status --porcelain")).toBe("");
  });
});

describe.each(["npm pack", "a git URL"])("the package from %s", (origin) => {
  const project = temporaryFolder();

  beforeAll(async () => {
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    writeFileSync(join(project, "app.js"), FIVE_LINE_APP);
    writeFileSync(join(project, "app.ts"), FIVE_LINE_APP);
    const packed = async () => {
      await shellIn(clone)("npm run --silent ready");
      const output = await shellIn(clone)(`npm pack --silent --pack-destination "${project}"`);
      return `./${output.trim().split("\n").at(-1)}`;
    };
    const specifier = origin === "npm pack" ? await packed() : `git+${pathToFileURL(clone)}`;
    await shellIn(project)(`npm install --no-audit --no-fund "${specifier}"`);
  }, PATIENCE_MS);

  it.each([20, 24])("runs, reports and synthesises on Node %i", { timeout: PATIENCE_MS }, async (major) => {
    const isThisNode = process.version.startsWith(`v${major}.`);
    const shell = shellIn(
      project,
      isThisNode ? undefined : join(installFromConda(`node${major}`, [`nodejs=${major}`]), "bin"),
    );
    expect(await shell("node --version")).toMatch(`v${major}.`);
    const { runs } = JSON.parse(
      await shell(`npx songlake run node_modules/songlake/samples/songs.csv --lake ${major} --json`),
    );
    expect(runs).toMatchObject([
      { status: "succeeded", studies: { genre: "trained", similar: "trained", topics: "trained" } },
    ]);
    await shell(`npx songlake report --lake ${major} --out ${major}.html`);
    expect(readFileSync(join(project, `${major}.html`), "utf8")).toContain("<svg");
    await shell("node app.js");
    expect(existsSync(join(project, "cdk.out/manifest.json"))).toBe(true);
  });

  describe.runIf(origin === "npm pack")("in a browser", () => {
    testExplorer(() => join(project, "node_modules/songlake/dist/songlake.js"));
  });

  it("has types that know the construct's props", async () => {
    writeFileSync(join(project, "wrong.ts"), FIVE_LINE_APP.replace("name:", "nome:"));
    const check = (file: string) =>
      shellIn(project)(
        `"${join(ROOT, "node_modules/.bin/tsc")}" --noEmit --strict --skipLibCheck --module nodenext ${file}`,
      );
    await check("app.ts");
    await expect(check("wrong.ts")).rejects.toMatchObject({ stdout: expect.stringContaining("'nome' does not exist") });
  });
});
