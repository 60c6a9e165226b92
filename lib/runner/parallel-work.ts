import type { Lake } from "../lake/lake.ts";
import type { ParallelWork } from "../ml/parallel.ts";

/** All that `inParallel` can hand to another thread, by name. */
export const PARALLEL_WORK: Record<string, (lake: Lake) => Promise<ParallelWork<never, unknown>>> = {
  forest: async () => (await import("../ml/trees/learners.ts")).FOREST_TREES,
  studies: async (lake) => (await import("../pipeline/train/study-work.ts")).studyWork(lake),
};
