import type { Lake } from "../lake/lake.ts";
import { LakeData } from "../lake/lake-data.ts";
import type { ParallelWork } from "../ml/parallel.ts";

/** All that `inParallel` can hand to another thread, by name. */
export const PARALLEL_WORK: Record<string, (lake: Lake) => Promise<ParallelWork<never, unknown>>> = {
  forest: async () => (await import("../ml/trees/learners.ts")).FOREST_TREES,
  covers: async (lake) => (await import("../studies/works/index.ts")).coversWork(dataIn(lake)),
  signatures: async (lake) => (await import("../studies/works/signatures.ts")).signatureWork(dataIn(lake)),
  studies: async (lake) => (await import("../pipeline/train/study-work.ts")).studyWork(lake),
};

function dataIn({ buckets }: Lake): (sources: LakeData["sources"]) => LakeData {
  return (sources) => new LakeData(buckets, { sources });
}
