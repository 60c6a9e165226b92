import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { TOOLS } from "./conda.ts";

/** The commit of every release, oldest first. */
export const RELEASES: readonly string[] = ["1f1c524"];

const REPOSITORY = fileURLToPath(new URL("..", import.meta.url));

/** Builds a commit of this repository with the packages of its own lockfile, once, and returns its folder. */
export function buildRelease(commit: string): string {
  const hash = resolveCommit(commit);
  const folder = join(TOOLS, `release-${hash}`);
  if (existsSync(folder)) return folder;
  console.error(`Building release ${commit} in ${folder}`);
  mkdirSync(TOOLS, { recursive: true });
  // The folder gets its name last, so a build that was cut short is never taken for a whole one.
  const unfinished = mkdtempSync(`${folder}-unfinished-`);
  try {
    const archive = execFileSync("git", ["archive", hash], { cwd: REPOSITORY, maxBuffer: Number.POSITIVE_INFINITY });
    execFileSync("tar", ["-x"], { cwd: unfinished, input: archive });
    // Its `prepare` script is the build.
    execFileSync("npm", ["ci", "--prefix", unfinished, "--include=dev", "--no-audit", "--no-fund"], {
      cwd: unfinished,
      stdio: ["ignore", "ignore", "inherit"],
    });
    // Another process may have built it meanwhile.
    if (!existsSync(folder)) renameSync(unfinished, folder);
  } finally {
    rmSync(unfinished, { recursive: true, force: true });
  }
  return folder;
}

function resolveCommit(commit: string): string {
  const args = ["rev-parse", "--verify", "--quiet", `${commit}^{commit}`];
  const { status, stdout } = spawnSync("git", args, { cwd: REPOSITORY, encoding: "utf8" });
  if (status === 0) return stdout.trim();
  throw new Error(
    `Release ${commit} is built from git history, and this checkout does not have that commit.\n` +
      "In a shallow clone, fetch it with: git fetch --unshallow",
  );
}
