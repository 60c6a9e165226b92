import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { InputError, UsageError } from "../errors.ts";
import { shellWord } from "../figures.ts";
import type { Lake } from "../lake/lake.ts";
import type { Laptop } from "../runner/laptop.ts";
import { checkFields, NAME, wholeNumber } from "./arguments.ts";
import { DEFAULT_LAKE } from "./defaults.ts";
import type { LakeLocation } from "./types.ts";

/** A lake, wherever it is. */
export interface Connection {
  readonly lake: Lake;
  /** Undefined for a stack, whose jobs AWS runs. */
  readonly laptop?: Laptop;
  /** What to add to a command that a message suggests, so that it reaches the same lake. */
  readonly lakeFlag: string;
}

/** More workers than this rarely help a laptop, and each holds a range in memory. */
const MOST_WORKERS_BY_DEFAULT = 8;

export async function connect(location: LakeLocation): Promise<Connection> {
  checkFields<object>("The location", location, { dir: NAME, stack: NAME, workers: wholeNumber(1) });
  if ((location.dir === undefined) === (location.stack === undefined)) {
    throw new UsageError(
      'Give exactly one of: a folder, as in { dir: "./lake" }; a stack, as in { stack: "songlake" }.',
    );
  }
  const lakeFlag = lakeFlagOf(location);
  if (location.stack !== undefined) {
    const { connectToStack } = await import("../lake/aws/index.ts");
    return { lake: await connectToStack(location.stack), lakeFlag };
  }
  const folder = resolve(location.dir);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new InputError(`${location.dir} is a file, and --lake names a folder.`);
  }
  const [{ createLaptop }, { stagingOf }] = await Promise.all([
    import("../runner/laptop.ts"),
    import("../lake/local/folder-store.ts"),
  ]);
  await stagingOf(folder).sweep();
  const threads = location.workers ?? defaultWorkers();
  const laptop = createLaptop({ folder, threads });
  return { lake: laptop.lake, laptop, lakeFlag };
}

export function defaultWorkers(): number {
  return Math.min(MOST_WORKERS_BY_DEFAULT, availableParallelism());
}

export function lakeFlagOf({ dir, stack }: LakeLocation): string {
  if (stack !== undefined) return ` --stack ${shellWord(stack)}`;
  return dir === DEFAULT_LAKE ? "" : ` --lake ${shellWord(dir)}`;
}
