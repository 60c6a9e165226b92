import pLimit from "p-limit";
import { messageOf } from "../../errors.ts";
import { readDisposable } from "../../lake/documents.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Buckets } from "../../lake/objects.ts";
import { syncCatalog } from "../../lake/snapshot.ts";
import type { SliceRecord } from "../../studies/model-store.ts";
import { publishModel } from "../../studies/new-model.ts";
import type { StudyOutcome } from "../../studies/study.ts";
import { isRunning, updateJob } from "../jobs/job.ts";
import { runStage } from "../jobs/stages.ts";
import { MODEL_TABLES } from "../tables.ts";
import { type ShardRequest, shardTask, shareOf } from "../task.ts";
import { type DraftRecord, draftFolder, draftKey, readDraftFile, type StoredDraft } from "../train/drafts.ts";

const READS_AT_ONCE = 16;

export const task = shardTask(gatherStep);

/** Makes the drafts current. A study with a slice that was not made fails, and keeps its previous model. */
async function gatherStep(lake: Lake, request: ShardRequest): Promise<void> {
  await runStage(lake, request.job, "gather", async (job, lake) => {
    for (const draft of shareOf(job.drafts ?? [], request)) {
      if (job.studies[draft.study]?.version === draft.version) continue;
      const outcome = await gather(lake.buckets, draft).catch(
        (error): StudyOutcome => ({ status: "failed", reason: messageOf(error) }),
      );
      await updateJob(lake.buckets, job.id, isRunning, (current) => {
        current.studies[draft.study] = outcome;
      });
    }
    await syncCatalog(lake, MODEL_TABLES);
    return undefined;
  });
}

async function gather(buckets: Buckets, { version }: DraftRecord): Promise<StudyOutcome> {
  const draft = await readDraftFile<StoredDraft>(buckets, draftKey(version, "draft"));
  const slices = await pLimit(READS_AT_ONCE).map(
    draft.slices,
    (kept, slice) => kept ?? readDisposable<SliceRecord>(buckets.models, draftKey(version, "made", slice)),
  );
  if (slices.every((slice) => slice !== undefined)) return publishModel(buckets, draft, slices);
  const [key] = await buckets.models.list(`${draftFolder(version)}error/`);
  const error = key ? await readDisposable<{ message: string }>(buckets.models, key) : undefined;
  throw new Error(error?.message ?? "a task that applies its model ran out of memory or time, or could not be started");
}
