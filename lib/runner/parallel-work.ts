import type { ParallelWork } from "../ml/parallel.ts";

/** All that `inParallel` can hand to another thread, by name. */
export const PARALLEL_WORK: Record<string, () => Promise<ParallelWork<never, unknown>>> = {
  forest: async () => (await import("../ml/trees/learners.ts")).FOREST_TREES,
};
