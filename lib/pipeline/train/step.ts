import { messageOf } from "../../errors.ts";
import type { Lake } from "../../lake/lake.ts";
import { LakeData } from "../../lake/lake-data.ts";
import { readManifest } from "../../lake/manifest.ts";
import { syncCatalog } from "../../lake/snapshot.ts";
import { trainStudy } from "../../studies/train-study.ts";
import { isRunning, type Job, updateJob } from "../jobs/job.ts";
import { runStage } from "../jobs/stages.ts";
import { trainingRequestOf } from "../options.ts";
import { MODEL_TABLES } from "../tables.ts";
import { jobTask } from "../task.ts";

export const task = jobTask(trainStep);

async function trainStep(lake: Lake, id: string): Promise<void> {
  try {
    await runStage(lake, id, "train", async (job, lake) => {
      await trainStudies(lake, job);
      await syncCatalog(lake, MODEL_TABLES);
      // An earlier try's error must not be taken for the cause if a later stage fails.
      return (current) => {
        current.trainingError = undefined;
      };
    });
  } catch (error) {
    await updateJob(lake.buckets, id, isRunning, (job) => {
      job.trainingError = messageOf(error);
    });
    throw error;
  }
}

/** One after another. A study that fails keeps its previous model and does not stop the others. */
async function trainStudies(lake: Lake, job: Job): Promise<void> {
  const request = await trainingRequestOf(lake, job);
  const data = new LakeData(lake.buckets, await readManifest(lake.buckets));
  for (const name of request?.studies ?? []) {
    const outcome = await trainStudy(lake, data, name, request);
    // A second try finds the model that the first one trained.
    if (outcome.status === "unchanged" && outcome.version === job.studies[name]?.version) continue;
    await updateJob(lake.buckets, job.id, isRunning, (current) => {
      current.studies[name] = outcome;
    });
  }
}
