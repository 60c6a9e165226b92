import { rm } from "node:fs/promises";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { writeNotices } from "./notices.ts";
import { BUNDLE, ROOT } from "./options.ts";

/**
 * The interpreter imports a Lambda client and a validator. Songlake gives it a handler for every task and validates the
 * definition in its tests, so both are left out: it starts faster, and cannot call AWS.
 */
const offlineInterpreter: Plugin = {
  name: "offline-interpreter",
  setup(bundler) {
    bundler.onResolve({ filter: /^(@aws-sdk\/|asl-validator)/ }, ({ importer }) =>
      importer.includes("aws-local-stepfunctions") ? { path: "left-out", namespace: "left-out" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "left-out" }, () => ({ contents: "module.exports = {};" }));
  },
};

/** The command, the library and their worker, in chunks that load on first use so that start-up stays short. */
export async function buildCli(): Promise<void> {
  await rm(join(ROOT, "dist/chunks"), { recursive: true, force: true });
  const { metafile } = await build({
    ...BUNDLE,
    entryPoints: { songlake: "bin/songlake.ts", lake: "lib/api/index.ts", worker: "lib/runner/worker.ts" },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    external: ["@duckdb/node-api"],
    plugins: [...(BUNDLE.plugins ?? []), offlineInterpreter],
    metafile: true,
  });
  await writeNotices([...Object.keys(metafile.inputs), ...(await buildExplorer())]);
}

/** What `serve` sends to the browser. It returns the files that went in. */
async function buildExplorer(): Promise<string[]> {
  await rm(join(ROOT, "dist/explorer"), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ["lib/server/browser/main.ts"],
    outdir: "dist/explorer",
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    minify: true,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}
