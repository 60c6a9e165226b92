import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../errors.ts";
import type { Lake } from "../lake/lake.ts";
import { clearProgress, warn } from "./terminal.ts";

/** The flags that every command takes, and `--workers` where it has that. */
export interface SessionFlags {
  lake: string;
  stack?: string;
  json?: boolean;
  workers?: number;
}

export interface Session {
  readonly lake: Lake;
  readonly json: boolean;
  /** The lake's folder, or undefined for a deployed stack. */
  readonly folder: string | undefined;
  /** What to add to a command that is suggested to the user, so that it reaches the same lake. */
  readonly lakeFlag: string;
  /** On a laptop: gets the workers ready for an upload of this size. */
  prepareFor?(bytes: number): void;
  /** Waits until a running job is worth another look. */
  pause(): Promise<void>;
}

export const DEFAULT_LAKE = "./lake";

/** More workers than this rarely help a laptop, and each holds a range in memory. */
const MOST_WORKERS_BY_DEFAULT = 8;

/** On a laptop each look takes time from the workers, and the end of a job cuts the wait short. */
const POLL_MS = { laptop: 250, aws: 1000 };

export async function withSession(
  flags: SessionFlags,
  createsLake: boolean,
  command: (session: Session) => Promise<void>,
): Promise<void> {
  const json = flags.json === true;
  try {
    if (flags.stack !== undefined) {
      const { connectToStack } = await import("../lake/aws/index.ts");
      const lakeFlag = ` --stack ${shellWord(flags.stack)}`;
      const lake = await connectToStack(flags.stack);
      return await command({ lake, json, folder: undefined, lakeFlag, pause: () => sleep(POLL_MS.aws) });
    }
    const folder = resolve(flags.lake);
    const found = statSync(folder, { throwIfNoEntry: false });
    if (found && !found.isDirectory()) throw new InputError(`${flags.lake} is a file, and --lake names a folder.`);
    if (!found && !createsLake) warn(`There is no lake in ${flags.lake} yet. Load a file with: songlake run FILE`);
    const { openLaptopLake } = await import("../runner/laptop.ts");
    const threads = flags.workers ?? Math.min(MOST_WORKERS_BY_DEFAULT, availableParallelism());
    const { lake, prepareFor, pause, close } = await openLaptopLake({ folder, threads });
    const lakeFlag = flags.lake === DEFAULT_LAKE ? "" : ` --lake ${shellWord(flags.lake)}`;
    await command({ lake, json, folder, lakeFlag, prepareFor, pause: () => pause(POLL_MS.laptop) }).finally(close);
  } finally {
    clearProgress();
  }
}

function shellWord(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
