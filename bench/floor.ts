import { join } from "node:path";
import type { Bench } from "./bench.ts";
import { measure } from "./measure.ts";

/** Reads, compresses and writes a file and does nothing else, in so many processes, each on its share. */
export async function runFloor(
  bench: Bench,
  corpus: string,
  folder: string,
  shares: number,
): Promise<{ seconds: number }> {
  const floor = await bench.program("floor");
  const runs = Array.from({ length: shares }, (_, share) =>
    measure([...floor, corpus, join(folder, `${share}.snappy`), `${share}`, `${shares}`]),
  );
  return { seconds: Math.max(...(await Promise.all(runs)).map((run) => run.seconds)) };
}
