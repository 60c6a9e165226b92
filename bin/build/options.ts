import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import type { BuildOptions, Plugin } from "esbuild";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const NEW_BUFFER = '(from, encoding) => typeof from === "number" ? Buffer.alloc(from) : Buffer.from(from, encoding)';

/**
 * Two things in parquetjs-lite pass in node_modules and not in a bundle: it assigns to names that it never declares,
 * which an ES module does not allow, and it calls `new Buffer`, for which Node would print a warning on every run.
 */
const moderniseParquetjs: Plugin = {
  name: "modernise-parquetjs",
  setup(bundler) {
    bundler.onLoad({ filter: /node_modules.(parquetjs-lite|node-int64)\b.*\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8"))
        .replace(/^(?=\w+ = module\.exports\.)/gm, "var ")
        .replaceAll("new Buffer(", `(${NEW_BUFFER})(`),
    }));
  },
};

/** What every bundle shares. */
export const BUNDLE: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // A bundle turns top-level constants into variables, which hot loops would load on every turn. This inlines them.
  minifySyntax: true,
  mainFields: ["module", "main"],
  loader: { ".sql": "text", ".css": "text", ".wasm": "base64", ".bin": "base64" },
  // Bundled CommonJS packages still call require for Node's own modules.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
  plugins: [moderniseParquetjs],
  logLevel: "warning",
};
