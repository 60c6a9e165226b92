import type { Lake } from "../../lake/lake.ts";
import { type Manifest, type PublishedSource, updateManifest } from "../../lake/manifest.ts";
import { readModelPointers } from "../../lake/model-pointers.ts";
import { syncCatalog, syncOwnTables } from "../../lake/snapshot.ts";
import { type Job, type RunRecord, superseded } from "../jobs/job.ts";
import { type Load, loadsOf } from "../jobs/loads.ts";
import { readReceipts } from "../jobs/receipts.ts";
import { runsOf } from "../jobs/runs.ts";
import { enterStage, runStage } from "../jobs/stages.ts";
import { sumUsage } from "../jobs/usage.ts";
import { fromMetadata, isDryRun } from "../options.ts";
import { scratchFolder } from "../scratch.ts";
import { SOURCE_TABLES } from "../tables.ts";
import { jobTask } from "../task.ts";
import { describeSource, filledShares } from "./describe.ts";
import { isOutdated } from "./precedence.ts";
import { applyUpload, isApplied, type Offer, settleRuns } from "./replace.ts";

const DRY_RUN = "This was a dry run, so these rows were not published.";

export const task = jobTask(publishStep);

async function publishStep(lake: Lake, id: string): Promise<void> {
  const { loaded } = await runStage(lake, id, "publish", async (job, lake) => {
    const extracted = job.loaded ? [] : job.runs.filter((run) => run.outcome === "pending");
    const receipts = await Promise.all(extracted.map((run) => readReceipts(lake.buckets, "extract", run)));
    const runs = job.loaded ? job.runs : await publish(lake, job);
    await syncCatalog(lake, SOURCE_TABLES);
    await syncOwnTables(lake);
    const published = runs.filter(({ outcome }) => !job.loaded && outcome === "published");
    if (published.length > 0) await lake.announce?.("Source published", runsOf({ ...job, runs: published }));
    return (current) => {
      if (receipts.length > 0) current.usage.extract = sumUsage(receipts.flat().map(({ usage }) => usage));
      current.runs = runs;
      current.loaded = true;
      enterStage(current, "wait");
    };
  });
  if (loaded) await lake.buckets.cleaned.deleteFolder(scratchFolder(id));
}

/** Points the manifest at all of a job's sources in one write. */
async function publish(lake: Lake, job: Job): Promise<RunRecord[]> {
  if (job.runs.every(isRefused)) return job.runs;
  const { buckets } = lake;
  const settings = await lake.settings();
  const models = Object.values((await readModelPointers(buckets)).current).map(({ version }) => version);
  const offers: Offer[] = [];
  for (const load of loadsOf(job).map(withheldIfDry)) {
    const sources: PublishedSource[] = [];
    for (const run of load.runs) if (run.outcome === "pending") sources.push(await describeSource(buckets, load, run));
    // A rebuild reads what the lake has accepted already. A refused upload's options may be unreadable.
    const strict =
      !job.rebuilds && !load.runs.every(isRefused) && (fromMetadata(load.upload.metadata).strict ?? settings.strict);
    offers.push({ load, sources, strict, models });
  }
  let runs: RunRecord[] = [];
  await updateManifest(buckets, async (manifest) => {
    let isChanged = false;
    runs = [];
    for (const offer of offers) {
      const isDue = await isToBeApplied(lake, manifest, offer);
      for (const before of isDue ? manifest.sources : []) {
        if (offer.sources.some(({ name }) => name === before.name))
          before.filled ??= await filledShares(buckets, before);
      }
      const settled = settleRuns(manifest, offer, isDue ? applyUpload(manifest, offer) : undefined);
      isChanged ||= isDue && !settled.every(isRefused);
      runs.push(...settled);
    }
    return isChanged ? manifest : undefined;
  });
  return runs;
}

function withheldIfDry(load: Load): Load {
  if (!isDryRun(load.upload)) return load;
  return { ...load, runs: load.runs.map((run) => (run.outcome === "pending" ? superseded(run, DRY_RUN) : run)) };
}

async function isToBeApplied({ landing }: Lake, manifest: Manifest, { load }: Offer): Promise<boolean> {
  if (load.runs.every(isRefused) || load.runs.some(({ outcome }) => outcome === "superseded")) return false;
  return !isApplied(manifest, load) && !(await isOutdated(landing, manifest, load.upload, load.rebuilds));
}

function isRefused({ outcome }: RunRecord): boolean {
  return outcome === "refused";
}
