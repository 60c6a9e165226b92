import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The path of something that was built with the package, so that synthesis needs neither a bundler nor Docker. */
export function built(name: "lambdas" | "api" | "training" | "check-settings.js"): string {
  const root = dirname(createRequire(import.meta.url).resolve("songlake/package.json"));
  const path = join(root, "dist", name);
  if (!existsSync(path)) throw new Error(`${path} is missing. Run \`npm run build\` in ${root}.`);
  return path;
}
