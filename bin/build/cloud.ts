import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { ADOPT_BUCKETS, LAMBDA_TASKS, TRIGGERED } from "../../lib/pipeline/resources.ts";
import { BUNDLE, ROOT } from "./options.ts";

/** The module that exports each function's task. */
const TASK_MODULES: Record<string, string> = Object.fromEntries([
  ...Object.keys(LAMBDA_TASKS).map((name) => [name, `./lib/pipeline/${name}/step.ts`]),
  ...[...TRIGGERED, ADOPT_BUCKETS].map((name) => [name, `./lambdas/${name}.ts`]),
]);

/** Lambda wants a file per function that exports `handler`. They differ only in the task that they import. */
const functionEntries: Plugin = {
  name: "function-entries",
  setup(bundler) {
    bundler.onResolve({ filter: /^function:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "function" }));
    bundler.onLoad({ filter: /./, namespace: "function" }, ({ path }) => ({
      contents: `
        import { handlerOf } from "./lambdas/handler.ts";
        import { task } from "${TASK_MODULES[path]}";
        export const handler = handlerOf(task);`,
      resolveDir: ROOT,
    }));
  },
};

/** What is deployed is JavaScript and WebAssembly alone, so it is the same whichever system builds it. */
export async function buildForCloud(): Promise<void> {
  await Promise.all([
    buildDeployed("lambdas", {
      entryPoints: Object.keys(TASK_MODULES).map((name) => ({ in: `function:${name}`, out: name })),
      plugins: [...(BUNDLE.plugins ?? []), functionEntries],
    }),
    buildDeployed("api", { entryPoints: { api: "lambdas/api.ts" } }),
    // The task fetches its files one by one, so they are not split.
    buildDeployed("training", { entryPoints: { train: "bin/train.ts" }, splitting: false }),
    buildConstruct(),
  ]);
}

async function buildDeployed(name: string, options: BuildOptions): Promise<void> {
  const outdir = join(ROOT, "dist", name);
  await rm(outdir, { recursive: true, force: true });
  // Names are kept, for the stack traces in the logs.
  await build({ ...BUNDLE, outdir, minifyWhitespace: true, minifySyntax: true, lineLimit: 200, ...options });
  await writeFile(join(outdir, "package.json"), '{ "type": "module" }\n');
}

async function buildConstruct(): Promise<void> {
  await rm(join(ROOT, "dist/construct"), { recursive: true, force: true });
  await build({
    ...BUNDLE,
    entryPoints: { index: "lib/index.ts", app: "bin/app.ts", "check-settings": "bin/check-settings.ts" },
    outdir: "dist",
    chunkNames: "construct/[name]-[hash]",
    external: ["aws-cdk-lib", "constructs"],
  });
}
