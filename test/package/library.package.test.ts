import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it, vi } from "vitest";
import { ROOT } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";
import { shellIn } from "../support/shell.ts";

vi.setConfig({ testTimeout: 600_000, hookTimeout: 900_000 });

const TSC = `"${join(ROOT, "node_modules/.bin/tsc")}" --strict --skipLibCheck false --module nodenext --target es2022`;

const project = temporaryFolder();
const shell = shellIn(project);

function examplesIn(page: string) {
  return [...readFileSync(join(ROOT, page), "utf8").matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);
}

/** An example that opens no lake goes on with that of the first. */
function asProgram(example: string) {
  if (example.includes("openLake(")) return example;
  return `import { openLake } from "songlake/lake";\nconst lake = await openLake({ dir: "./lake" });\n${example}await lake.close();\n`;
}

/** Compiles a program and runs it to its end. Returns what it printed on either stream. */
async function compileAndRun(name: string, program: string) {
  writeFileSync(join(project, `${name}.ts`), program);
  await shell(`${TSC} ${name}.ts`).catch(({ stdout }) => expect.unreachable(stdout));
  return shell(`node ${name}.js 2>&1`);
}

const [FIRST, ...LATER] = examplesIn("docs/library.md");

beforeAll(async () => {
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  const output = await shellIn(ROOT)(`npm pack --silent --pack-destination "${project}"`);
  await shell(`npm install --no-audit --no-fund --legacy-peer-deps "./${output.trim().split("\n").at(-1)}"`);
});

it("runs a program of ten lines that prints only its own line, with neither the CDK nor any types installed", async () => {
  for (const name of ["aws-cdk-lib", "zod", "@types"])
    expect(existsSync(join(project, "node_modules", name))).toBe(false);
  expect(FIRST.trim().split("\n").length).toBeLessThanOrEqual(10);
  expect(await compileAndRun("first", FIRST)).toMatch(/^\d+ songs; it sounds like country; the nearest is [^\n]+\n$/);
});

it.each([...LATER, ...examplesIn("README.md").filter((code) => code.includes("songlake/lake"))])(
  "compiles and runs example %# of the docs",
  async (example) => {
    expect(await compileAndRun("example", asProgram(example))).not.toBe("");
  },
);

it("has types that refuse a wrong call", async () => {
  const calls = [
    'lake.similar({ text: "la" }, { by: "colour" });',
    'openLake({ dir: "a", stack: "b" });',
    "(await lake.predict([]))[0].genre;",
  ];
  writeFileSync(join(project, "wrong.ts"), asProgram("").replace("await lake.close();", calls.join("\n")));
  const { stdout } = await shell(`${TSC} --noEmit wrong.ts`).catch((error) => error);
  expect(`${stdout}`.match(/^\S+?\(\d+/gm)).toEqual(["wrong.ts(3", "wrong.ts(4", "wrong.ts(5"]);
});
