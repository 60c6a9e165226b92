import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildRelease, RELEASES } from "../../bench/releases.ts";
import { ROOT } from "../support/cli.ts";

/** A built Songlake, seen only as its users see it, since anything inside may differ between two of them. */
function versionIn(root: string) {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

  /** Runs Node in the package's folder, where "songlake" names the package itself. */
  const node = (args: string[], env: object = {}) =>
    new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
      const options = { cwd: root, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 };
      execFile(process.execPath, args, options, (error, stdout, stderr) =>
        resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
      );
    });

  async function output(args: string[], env: object = {}, expectedStatus = 0) {
    const { status, stdout, stderr } = await node(args, env);
    if (status !== expectedStatus)
      throw new Error(`In ${root}, ${args.join(" ")} ended with ${status}:\n${stderr || stdout}`);
    return stdout;
  }

  return {
    root,
    manifest,
    output,
    help: (...command: string[]) => output([manifest.bin.songlake, ...command, "--help"]),
    /** Gives the JSON of a command on this lake, and throws unless it ends with the expected status. */
    on:
      (lake: string) =>
      async (args: string[], { status = 0, env = {} } = {}) =>
        JSON.parse(await output([manifest.bin.songlake, ...args, "--lake", lake, "--json"], env, status)),
  };
}

export type Version = ReturnType<typeof versionIn>;
export type Cli = ReturnType<Version["on"]>;

export const today = versionIn(ROOT);
export const releases = RELEASES.map((commit) => ({ commit, release: versionIn(buildRelease(commit)) }));

/** Asks the release and today's code the same thing. */
export function both<Side, Answer>(sides: readonly [Side, Side], ask: (side: Side) => Promise<Answer>) {
  return Promise.all([ask(sides[0]), ask(sides[1])]);
}
