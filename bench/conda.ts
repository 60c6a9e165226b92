import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** Where the checks and the benchmark keep what they install. */
export const TOOLS = process.env.SONGLAKE_TOOLS ?? join(homedir(), ".cache", "songlake");

/** Installs programs from conda-forge for a benchmark or a test, once, and returns their prefix. */
export function installFromConda(name: string, packages: string[]): string {
  const prefix = join(TOOLS, name);
  // The history is written last, so an installation that was cut short has none.
  if (existsSync(join(prefix, "conda-meta", "history"))) return prefix;
  console.error(`Installing ${name} in ${prefix}`);
  rmSync(prefix, { recursive: true, force: true });
  const args = ["create", "-qy", "-p", prefix, "-c", "conda-forge", ...packages];
  const { error, status } = spawnSync("micromamba", args, { stdio: ["ignore", "ignore", "inherit"] });
  if (error) throw new Error(`${name} is installed with micromamba, which is not on the PATH.`, { cause: error });
  if (status !== 0) throw new Error(`micromamba could not install ${name}.`);
  return prefix;
}
