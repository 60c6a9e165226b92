import { exec } from "node:child_process";
import { delimiter, dirname } from "node:path";
import { promisify } from "node:util";

/** A shell as a user has it: without what npm and vitest add to this process's environment. */
export function shellIn(cwd: string, nodeFolder = dirname(process.execPath)) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|VITEST|NODE_ENV)/.test(name),
  );
  const paths = `${process.env.PATH}`.split(delimiter).filter((path) => !path.includes("node_modules"));
  const env = { ...Object.fromEntries(inherited), PATH: [nodeFolder, ...paths].join(delimiter) };
  return async (command: string) => (await promisify(exec)(command, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}
