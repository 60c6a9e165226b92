import type { Lake } from "../../lake/lake.ts";
import type { Upload } from "../../lake/landing.ts";
import { type PublishedSource, updateManifest } from "../../lake/manifest.ts";
import { readModelPointers } from "../../lake/model-pointers.ts";
import { syncCatalog, syncOwnTables } from "../../lake/snapshot.ts";
import { type Job, pendingUpload, type RunRecord } from "../jobs/job.ts";
import { readReceipts } from "../jobs/receipts.ts";
import { enterStage, runStage } from "../jobs/stages.ts";
import { sumUsage } from "../jobs/usage.ts";
import { fromMetadata } from "../options.ts";
import { scratchFolder } from "../scratch.ts";
import { SOURCE_TABLES } from "../tables.ts";
import { jobTask } from "../task.ts";
import { describeSource, filledShares } from "./describe.ts";
import { isOutdated } from "./precedence.ts";
import { applyUpload, isApplied, settleRuns } from "./replace.ts";

export const task = jobTask(publishStep);

async function publishStep(lake: Lake, id: string): Promise<void> {
  const { loaded } = await runStage(lake, id, "publish", async (job, lake) => {
    const upload = pendingUpload(job);
    const extracted = upload ? job.runs.filter((run) => run.outcome === "pending") : [];
    const receipts = await Promise.all(extracted.map((run) => readReceipts(lake.buckets, "extract", run)));
    const runs = upload ? await publish(lake, job, upload) : job.runs;
    await syncCatalog(lake, SOURCE_TABLES);
    await syncOwnTables(lake);
    return (current) => {
      if (receipts.length > 0) current.usage.extract = sumUsage(receipts.flat().map(({ usage }) => usage));
      current.runs = runs;
      current.loaded = true;
      enterStage(current, "wait");
    };
  });
  if (loaded) await lake.buckets.cleaned.deleteFolder(scratchFolder(id));
}

/** Points the manifest at all of an upload's sources in one write. */
async function publish(lake: Lake, job: Job, upload: Upload): Promise<RunRecord[]> {
  if (job.runs.every((run) => run.outcome === "refused")) return job.runs;
  const { buckets } = lake;
  const sources: PublishedSource[] = [];
  for (const run of job.runs)
    if (run.outcome === "pending") sources.push(await describeSource(buckets, job, upload, run));
  // A rebuild reads what the lake has accepted already.
  const strict = !job.rebuilds && (fromMetadata(upload.metadata).strict ?? (await lake.settings()).strict);
  const models = Object.values((await readModelPointers(buckets)).current).map(({ version }) => version);
  let runs = job.runs;
  await updateManifest(buckets, async (manifest) => {
    const isDue = !isApplied(manifest, job) && !(await isOutdated(lake.landing, manifest, upload, job.rebuilds));
    for (const before of isDue ? manifest.sources : []) {
      if (sources.some(({ name }) => name === before.name)) before.filled ??= await filledShares(buckets, before);
    }
    const refusals = isDue ? applyUpload(manifest, { job, upload, sources, strict, models }) : undefined;
    runs = settleRuns(manifest, job, sources, refusals);
    return isDue && runs.some(({ outcome }) => outcome !== "refused") ? manifest : undefined;
  });
  return runs;
}
