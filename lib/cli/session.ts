import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { LakeClient, LakeLocation } from "../api/types.ts";
import { clearProgress, warn } from "./terminal.ts";

/** The flags that every command takes, and `--workers` where it has that. */
export interface SessionFlags {
  lake: string;
  stack?: string;
  json?: boolean;
  workers?: number;
}

export interface Session {
  readonly lake: LakeClient;
  readonly json: boolean;
  /** The lake's folder, or undefined for a deployed stack. */
  readonly folder: string | undefined;
  /** What to add to a command that is suggested to the user, so that it reaches the same lake. */
  readonly lakeFlag: string;
}

export async function withSession(
  { lake: dir, stack, json = false, workers }: SessionFlags,
  createsLake: boolean,
  command: (session: Session) => Promise<void>,
): Promise<void> {
  const [{ openLake }, { lakeFlagOf }] = await Promise.all([import("../api/index.ts"), import("../api/location.ts")]);
  const location: LakeLocation = stack === undefined ? { dir: dir || ".", workers } : { stack };
  const folder = stack === undefined ? resolve(dir) : undefined;
  const lake = await openLake(location);
  if (folder && !createsLake && !existsSync(folder)) {
    warn(`There is no lake in ${dir} yet. Load a file with: songlake run FILE`);
  }
  try {
    await command({ lake, json, folder, lakeFlag: lakeFlagOf(location) });
  } finally {
    clearProgress();
    await lake.close();
  }
}
