import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import type { Properties } from "../support/aws/resources.ts";
import { temporaryFolder } from "../support/folders.ts";
import { exportedBy, lostResources, missingKeys, offeredBy, STATEFUL_TYPES, type Templates } from "./compare.ts";
import { both, releases, today, type Version } from "./versions.ts";

const EVERY_PROP = {
  name: "my-lake",
  studies: ["genre"],
  studySettings: { genre: { folds: 3 } },
  concurrency: 4,
  alarmEmail: "alarms@example.com",
  removalPolicy: "destroy",
  workerMemoryMiB: 2048,
  trainingCpus: 4,
  trainingMemoryGiB: 8,
  scanLimitGiB: 10,
  logRetentionDays: 7,
  env: { account: "123456789012", region: "eu-west-1" },
};

const script = (source: string) => ["--input-type=module", "--eval", source];
const app = (body: string) =>
  script(
    `import { App, Stack } from "aws-cdk-lib"; import { Songlake } from "songlake"; const app = new App(); ${body}`,
  );
const cdkJson = ({ root }: Version) => JSON.parse(readFileSync(join(root, "cdk.json"), "utf8"));

/** The ways to deploy a lake, each of which has its own logical ids. */
const APPS: Record<string, (version: Version) => { args: string[]; context?: object }> = {
  "`cdk deploy` in a checkout": (version) => ({
    args: cdkJson(version).app.split(" ").slice(1),
    context: cdkJson(version).context,
  }),
  "an app that sets every prop": () => ({ args: app(`new Songlake(app, "Lake", ${JSON.stringify(EVERY_PROP)});`) }),
  "a user's own stack": () => ({ args: app('new Songlake(new Stack(app, "Mine"), "Lake");') }),
};

async function synthesise(version: Version, { args, context = {} }: ReturnType<(typeof APPS)[string]>) {
  const out = temporaryFolder();
  await version.output(args, { CDK_OUTDIR: out, CDK_CONTEXT_JSON: JSON.stringify(context) });
  const read = (file: string) => JSON.parse(readFileSync(join(out, file), "utf8"));
  const stacks = Object.entries<Properties>(read("manifest.json").artifacts)
    .filter(([, { type }]) => type === "aws:cloudformation:stack")
    .map(([id, { properties }]) => [properties.stackName ?? id, read(properties.templateFile)]);
  return Object.fromEntries(stacks) as Templates;
}

describe.each(releases)("release $commit", ({ release }) => {
  const versions = [release, today] as const;
  const modules = Object.keys(release.manifest.exports).filter((path) => release.manifest.exports[path].types);

  it("has no command or flag that is gone", async () => {
    const [{ commands }, offeredToday] = await both(versions, async ({ help }) => offeredBy(await help()));
    expect(commands).toContain("run");
    expect(offeredToday.commands).toEqual(expect.arrayContaining(commands));
    for (const command of commands) {
      const [was, is] = await both(versions, async ({ help }) => offeredBy(await help(command)).flags);
      expect(was).toContain("--lake VALUE");
      expect(is, command).toEqual(expect.arrayContaining(was));
    }
  });

  it("has no entry point that is gone", () => {
    const [was, is] = versions.map(({ manifest: { bin, exports } }) => ({ bin, exports }));
    expect(missingKeys(was, is)).toEqual([]);
  });

  it.each(modules)('exports nothing from "%s" that is gone', async (path) => {
    const list = script(`console.log(Object.keys(await import("${join("songlake", path)}")).join())`);
    const [was, is] = await both(versions, async ({ output }) => (await output(list)).match(/\w+/g));
    expect(is).toEqual(expect.arrayContaining(was));
  });

  it("has no type, prop or member of the construct that is gone, and no prop that takes less", async () => {
    execSync("npm run --silent prepare", { cwd: today.root, stdio: "inherit" });
    const declarations = ({ root, manifest }: Version, path: string) => join(root, manifest.exports[path].types);
    const from = (version: Version, path: string) =>
      JSON.stringify(declarations(version, path).replace(/d\.ts$/, "js"));
    const imports = modules.map((path, place) => {
      const names = exportedBy(readFileSync(declarations(release, path), "utf8"));
      expect(names).not.toEqual([]);
      return `import type { ${names.map((name) => `${name} as ${name}${place}`)} } from ${from(today, path)};`;
    });
    const program = join(temporaryFolder(), "program.mts");
    writeFileSync(
      program,
      `${imports.join("\n")}
      import type * as Released from ${from(release, ".")};
      import type * as Today from ${from(today, ".")};
      declare const props: Released.SonglakeProps;
      declare const prop: keyof Released.SonglakeProps;
      declare const member: keyof Released.Songlake;
      declare const bucket: keyof Released.Songlake["buckets"];
      export const kept: [Today.SonglakeProps, keyof Today.SonglakeProps, keyof Today.Songlake] = [props, prop, member];
      export const keptBucket: keyof Today.Songlake["buckets"] = bucket;`,
    );
    const flags = ["--ignoreConfig", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
    expect(await today.output(["node_modules/typescript/bin/tsc", ...flags, program])).toBe("");
  });

  it.each(Object.keys(APPS))(
    "loses no bucket, database, table, workgroup or export when %s is deployed again",
    async (name) => {
      const [was, is] = await both(versions, (version) => synthesise(version, APPS[name](version)));
      const types = Object.values(was).flatMap(({ Resources }) => Object.values(Resources).map(({ Type }) => Type));
      expect(types).toEqual(expect.arrayContaining(STATEFUL_TYPES));
      expect(lostResources(was, is)).toEqual([]);
      // The data's stack is updated first, while the released compute stack still imports from it.
      const exportsOf = (templates: object) =>
        Object.values(templates).flatMap(({ Outputs = {} }) =>
          Object.values<Properties>(Outputs).filter(({ Export }) => Export),
        );
      expect(exportsOf(was)).toHaveLength(Object.keys(was).length > 1 ? 10 : 0);
      expect(exportsOf(is)).toEqual(expect.arrayContaining(exportsOf(was)));
      const workGroupsOf = (templates: Templates) =>
        Object.entries(templates).flatMap(([stack, { Resources }]) =>
          Object.entries(Resources).flatMap(([id, { Type, Properties }]) =>
            Type === "AWS::Athena::WorkGroup" ? `${stack}/${id}/${Properties.Name}` : [],
          ),
        );
      expect(workGroupsOf(is)).toEqual(expect.arrayContaining(workGroupsOf(was)));
    },
  );
});
