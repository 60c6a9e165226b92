import type { Lake } from "../lib/lake/lake.ts";
import type { Task } from "../lib/pipeline/task.ts";

export type Handler = (event: unknown) => Promise<unknown>;

let lake: Lake | undefined;

/** Runs a task on the lake that the environment names, and logs one structured line that names the run. */
export function handlerOf(task: Task): Handler {
  return async (event) => {
    // The SDK stays in chunks of its own, so that the size of what a function imports is that of its own code.
    const [{ lakeFromEnvironment }, { logger }] = await Promise.all([
      import("../lib/lake/aws/index.ts"),
      import("../lib/lake/aws/logger.ts"),
    ]);
    const { job, run = job, range } = event as { job?: string; run?: string; range?: number };
    const start = performance.now();
    logger.resetKeys();
    logger.appendKeys({ run, range });
    try {
      lake ??= lakeFromEnvironment();
      const result = await task(lake, event);
      logger.info("Task done", {
        ...(Array.isArray(result) ? {} : (result as object)),
        ms: Math.round(performance.now() - start),
      });
      return result;
    } catch (error) {
      logger.error("Task failed", error as Error);
      throw error;
    }
  };
}
