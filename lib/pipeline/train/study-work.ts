import type { Lake } from "../../lake/lake.ts";
import { LakeData } from "../../lake/lake-data.ts";
import type { PublishedSource } from "../../lake/manifest.ts";
import type { ParallelWork } from "../../ml/parallel.ts";
import { completeHere, type Draft } from "../../studies/new-model.ts";
import type { StudyOutcome, TrainingRequest } from "../../studies/study.ts";
import { trainStudy } from "../../studies/train-study.ts";
import { isRunning, updateJob } from "../jobs/job.ts";
import { metered, sumUsage } from "../jobs/usage.ts";
import { type DraftRecord, storeDraft } from "./drafts.ts";

export interface StudyTask {
  study: string;
  request: Omit<TrainingRequest, "studies">;
  /** A later study reads its tables, so its pass cannot wait for Apply. */
  isNeeded: boolean;
}

interface Wave {
  job: string;
  sources: PublishedSource[];
  tasks: StudyTask[];
}

/** Fits one study a piece, and records in the job how it went. */
export function studyWork(lake: Lake): ParallelWork<Wave, void> {
  return {
    name: "studies",
    prepare:
      ({ job, sources, tasks }) =>
      async (piece) => {
        const { study, request, isNeeded } = tasks[piece];
        await updateJob(lake.buckets, job, isRunning, ({ fitting }) => void fitting?.started.push(study));
        const { result, usage } = await metered(lake, (lake) =>
          trainStudy(
            lake,
            new LakeData(lake.buckets, { sources }),
            study,
            request,
            (draft: Draft): Promise<StudyOutcome | DraftRecord> =>
              isNeeded || !draft.slices ? completeHere(lake.buckets, draft) : storeDraft(lake.buckets, draft),
          ),
        );
        await updateJob(lake.buckets, job, isRunning, (current) => {
          if (current.fitting?.ended.includes(study)) return;
          current.fitting?.ended.push(study);
          current.usage.train = sumUsage([current.usage.train, { ...usage, tasks: 0, seconds: 0 }]);
          current.fitUsage = { ...current.fitUsage, [study]: usage };
          if ("slices" in result) current.drafts = [...(current.drafts ?? []), result];
          // A second try finds the model that the first one trained.
          else if (result.status !== "unchanged" || result.version !== current.studies[study]?.version) {
            current.studies[study] = result;
          }
        });
      },
  };
}
