import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { defineConfig, type Plugin } from "vitest/config";

/** Vite would put a style sheet through its own pipeline, so the name that it sees ends otherwise. */
const CSS_AS_TEXT = ".css.text";

/** Loads .sql, .css, .wasm and .bin files as the build does. */
const assets: Plugin = {
  name: "songlake-assets",
  enforce: "pre",
  resolveId(source, importer) {
    return importer && source.endsWith(".css") ? join(dirname(importer), source.replace(/\.css$/, CSS_AS_TEXT)) : null;
  },
  load(id) {
    if (id.endsWith(CSS_AS_TEXT)) return asModule(readFileSync(id.replace(CSS_AS_TEXT, ".css"), "utf8"));
    const encoding = /\.(wasm|bin)$/.test(id) ? "base64" : id.endsWith(".sql") ? "utf8" : undefined;
    return encoding && asModule(readFileSync(id, encoding));
  },
};

function asModule(text: string): string {
  return `export default ${JSON.stringify(text)};`;
}

/** Tests that take long or need more than npm are told by their ending, and each kind has its own npm script. */
const KINDS = ["faults", "compat", "shared", "browser", "emulation", "package"];

/** One comparison with a release may start the command a hundred times, or train every study twice. */
const COMPAT_TIMEOUTS = { testTimeout: 600_000, hookTimeout: 600_000 };

const UNIT_TESTS = readdirSync(join(import.meta.dirname, "test"), { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".test.ts") && !KINDS.some((kind) => file.endsWith(`.${kind}.test.ts`)))
  .map((file) => `test/${file.replaceAll("\\", "/")}`);

/** A mock cannot replace a module that another file has loaded, so these get a process each. */
const MOCKING_TESTS = UNIT_TESTS.filter((file) =>
  /\bvi\.(mock|doMock)\(/.test(readFileSync(join(import.meta.dirname, file), "utf8")),
);

export default defineConfig({
  plugins: [assets],
  test: {
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/setup.ts",
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // Nothing that a test starts can reach AWS, Kaggle or Genius: port 9 on loopback answers no one.
    env: {
      AWS_ACCESS_KEY_ID: "test",
      AWS_SECRET_ACCESS_KEY: "test",
      AWS_REGION: "us-east-1",
      AWS_ENDPOINT_URL: "http://127.0.0.1:9",
      AWS_EC2_METADATA_DISABLED: "true",
      CDK_DISABLE_CLI_TELEMETRY: "true",
      CDK_DISABLE_VERSION_CHECK: "true",
      CDK_NOTICES: "false",
      SONGLAKE_KAGGLE_URL: "http://127.0.0.1:9",
      SONGLAKE_GENIUS_API_URL: "http://127.0.0.1:9",
      SONGLAKE_GENIUS_WEB_URL: "http://127.0.0.1:9",
    },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: UNIT_TESTS,
          exclude: MOCKING_TESTS,
          // A process for each file would load and compile the same code over a hundred times.
          isolate: false,
          // Node would parse the machine's certificates at every start of the command, and no test speaks TLS.
          env: { NODE_EXTRA_CA_CERTS: "" },
        },
      },
      { extends: true, test: { name: "unit-with-mocks", include: MOCKING_TESTS } },
      ...KINDS.map((kind) => ({
        extends: true as const,
        test: { name: kind, include: [`test/**/*.${kind}.test.ts`], ...(kind === "compat" && COMPAT_TIMEOUTS) },
      })),
    ],
  },
});
