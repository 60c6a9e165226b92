import { cpSync } from "node:fs";
import { join } from "node:path";
import type { testCli } from "../support/cli.ts";
import { testLake, withoutReport } from "../support/lake.ts";

/** Gives a command the lake that `songlake run` would. This process has the code loaded, so it takes far less time. */
export async function load(cli: ReturnType<typeof testCli>, name: string, content: string, studies: string[] = []) {
  const lake = testLake({ intercept: withoutReport });
  const run = await lake.run(name, content, { studies });
  if (run.status !== "succeeded") throw new Error(run.error);
  cpSync(lake.folder, join(cli.folder, "lake"), { recursive: true });
  return run;
}
