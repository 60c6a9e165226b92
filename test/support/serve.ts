import { spawn } from "node:child_process";
import { once } from "node:events";

/** Starts `songlake serve` on a free port. `script` is the command's file. */
export async function startServer(script: string, flags: string[], env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, [script, "serve", "--port", "0", "--json", ...flags], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  const [line] = await once(child.stdout, "data");
  return {
    url: JSON.parse(String(line)).url as string,
    async stop() {
      child.kill();
      await closed;
    },
  };
}
