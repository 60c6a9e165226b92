import { messageOf } from "../../errors.ts";
import type { Lake } from "../../lake/lake.ts";
import { readManifest } from "../../lake/manifest.ts";
import { syncCatalog } from "../../lake/snapshot.ts";
import { inParallel } from "../../ml/parallel.ts";
import { findStudy, STUDY_NAMES, studyOfModel } from "../../studies/index.ts";
import type { TrainingRequest } from "../../studies/study.ts";
import { isRunning, type Job, updateJob } from "../jobs/job.ts";
import { runStage } from "../jobs/stages.ts";
import { trainingRequestOf } from "../options.ts";
import { MODEL_TABLES } from "../tables.ts";
import { jobTask } from "../task.ts";
import { type StudyTask, studyWork } from "./study-work.ts";

export const task = jobTask(trainStep);

async function trainStep(lake: Lake, id: string): Promise<void> {
  try {
    await runStage(lake, id, "train", async (job) => {
      // Each study counts its own requests.
      await trainStudies(lake, job);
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

/** Side by side, on the cores that are idle. A study that fails keeps its previous model and does not stop the others. */
async function trainStudies(lake: Lake, job: Job): Promise<void> {
  const request = await trainingRequestOf(lake, job);
  if (!request) return;
  const { sources } = await readManifest(lake.buckets);
  const needs = await needsOf(lake, request);
  const needed = new Set([...needs.values()].flat());
  // A second try leaves alone what the first one fitted.
  const tasks = [...new Set([...request.studies, ...needed])]
    .filter((study) => !job.drafts?.some((draft) => draft.study === study))
    .map(
      (study): StudyTask => ({
        study,
        request: request.studies.includes(study) ? request : {},
        isNeeded: needed.has(study),
      }),
    );
  await updateJob(lake.buckets, job.id, isRunning, (current) => {
    current.fitting = { studies: tasks.map(({ study }) => study), started: [], ended: [] };
  });
  // The last studies take longest and use one core each. The first ones can spread their trees over the cores that come free.
  const first = tasks.filter(({ study }) => !needs.has(study)).reverse();
  for (const wave of [first, tasks.filter(({ study }) => needs.has(study))]) {
    if (wave.length === 0) continue;
    await inParallel(studyWork(lake), { job: job.id, sources, tasks: wave }, wave.length);
    await syncCatalog(lake, MODEL_TABLES);
  }
  if (tasks.length === 0) await syncCatalog(lake, MODEL_TABLES);
}

/** For each study that reads the tables of others, those others. Only the user's own do. */
async function needsOf(
  { buckets }: Lake,
  { studies, definition }: TrainingRequest,
): Promise<Map<string, readonly string[]>> {
  const needs = new Map<string, readonly string[]>();
  for (const name of studies.filter((name) => !STUDY_NAMES.includes(name))) {
    // One that cannot be loaded fails in its turn, with the reason.
    const study = await (definition ? studyOfModel({ study: name, definition }) : findStudy(buckets, name)).catch(
      () => undefined,
    );
    if (study?.after?.length) needs.set(name, study.after);
  }
  return needs;
}
