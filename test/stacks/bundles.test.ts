import { readdirSync, readFileSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { built } from "../../lib/stacks/bundles.ts";
import { ROOT } from "../support/cli.ts";

const LAMBDAS = built("lambdas");
const deployed = [LAMBDAS, built("training"), built("api")].flatMap((folder) =>
  readdirSync(folder).map((file) => join(folder, file)),
);

function importsOf(path: string) {
  const statements = readFileSync(path, "utf8").matchAll(/(?:\bfrom|\bimport)\s*"([@\w./:-]+)";/g);
  return [...statements].map(([, name]) => name);
}

function loadedWith(path: string, loaded = new Set<string>()) {
  loaded.add(path);
  for (const name of importsOf(path).filter((name) => name.startsWith(".")))
    loadedWith(join(dirname(path), name), loaded);
  return [...loaded];
}

it("deploys JavaScript alone, which imports nothing but Node and holds no path of the machine that built it", () => {
  for (const path of deployed) {
    expect(path).toMatch(/\.js$|package\.json$/);
    // The SDK has this import only in the text of an error message.
    expect(
      importsOf(path)
        .filter((name) => name !== "@aws-sdk/signature-v4-crt")
        .filter((name) => !name.startsWith("./") && !isBuiltin(name)),
    ).toEqual([]);
    const code = readFileSync(path, "utf8");
    expect([ROOT, "aws-cdk-lib", "@duckdb", '.node"'].filter((text) => code.includes(text))).toEqual([]);
  }
});

it.each(["start", "publish", "claim-training", "summarise", "report", "finish", "record-failure", "sweep"])(
  "starts %s without the dictionaries and models that only workers need",
  (name) => {
    const bytes = loadedWith(join(LAMBDAS, `${name}.js`)).reduce((sum, path) => sum + statSync(path).size, 0);
    expect(bytes).toBeLessThan(400_000);
  },
);

it("leaves the CDK to the app that uses the construct", () => {
  const imports = loadedWith(join(ROOT, "dist/index.js")).flatMap(importsOf);
  const packages = imports
    .filter((name) => !name.startsWith(".") && !isBuiltin(name))
    .map((name) => name.split("/")[0]);
  expect(new Set(packages)).toEqual(new Set(["aws-cdk-lib", "constructs"]));
});
