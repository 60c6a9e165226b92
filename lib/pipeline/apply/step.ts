import { messageOf } from "../../errors.ts";
import { readDisposable, writeDocument } from "../../lake/documents.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Buckets } from "../../lake/objects.ts";
import { openPass } from "../../studies/new-model.ts";
import type { PlannedSlice } from "../../studies/slices.ts";
import { runStage } from "../jobs/stages.ts";
import { type ShardRequest, shardTask, shareOf } from "../task.ts";
import { draftKey, readDraftFile, type SliceTask, type StoredDraft, sliceTasksOf } from "../train/drafts.ts";

export const task = shardTask(applyStep);

async function applyStep(lake: Lake, request: ShardRequest): Promise<void> {
  await runStage(lake, request.job, "apply", async (job, { buckets }) => {
    await makeSlices(buckets, shareOf(sliceTasksOf(job), request));
    return undefined;
  });
}

/** A slice that fails leaves its error for Gather, and does not stop the other studies'. A retry passes over those that are made. */
async function makeSlices(buckets: Buckets, tasks: readonly SliceTask[]): Promise<void> {
  const failures = new Map<string, unknown>();
  let open: { version: string; apply: Awaited<ReturnType<typeof openPass>> } | undefined;
  for (const { draft, slice } of tasks) {
    const { version } = draft;
    if (failures.has(version) || (await readDisposable(buckets.models, draftKey(version, "made", slice)))) continue;
    try {
      if (open?.version !== version) {
        const stored = await readDraftFile<StoredDraft>(buckets, draftKey(version, "draft"));
        open = { version, apply: await openPass(buckets, stored) };
      }
      const made = await open.apply(
        await readDraftFile<PlannedSlice>(buckets, draftKey(version, "plan", slice)),
        slice,
      );
      await writeDocument(buckets.models, draftKey(version, "made", slice), made);
    } catch (error) {
      failures.set(version, error);
      await writeDocument(buckets.models, draftKey(version, "error", slice), { message: messageOf(error) });
    }
  }
  for (const error of failures.values()) throw error;
}
