import type { Lake } from "../../lake/lake.ts";
import { allVersions, jobOfRun, type Manifest, readManifest, unclaimedRuns } from "../../lake/manifest.ts";
import { createModelPointers } from "../../lake/model-pointers.ts";
import type { Zone } from "../../lake/objects.ts";
import { syncCatalog, syncOwnTables } from "../../lake/snapshot.ts";
import { isHeld, readLease } from "../claim-training/lease.ts";
import { executionName, findJob, type Job } from "../jobs/job.ts";
import { uploadOfRun, uploadsOf } from "../jobs/loads.ts";
import { observeJob } from "../jobs/observe.ts";
import { recordFailure } from "../jobs/record-failure.ts";
import { hasExpired } from "../jobs/submit.ts";
import { isOutdated } from "../publish/precedence.ts";
import { SCRATCH } from "../scratch.ts";
import { MODEL_FOLDERS, RUN_FOLDERS, TABLES } from "../tables.ts";
import { endRemovals, expireVersions, isInGrace, pruneLanding, pruneModels } from "./retention.ts";

interface Folder {
  zone: Zone;
  prefix: string;
  /** The run, job or model that it belongs to. */
  owner: string;
}

/**
 * Rebuilds the catalog from the pointers, then deletes what nothing points at and nothing will. It leaves the lake alone
 * while another execution than `own` trains, since that reads the tables as they were when it began.
 */
export async function sweep(lake: Lake, own?: string): Promise<{ deleted: number }> {
  // The order of these reads is what makes deleting safe: a folder listed here was either still being written when
  // its job or the lease was read, or is in the manifest if it was ever to be.
  const scratch = await foldersUnder(lake, [{ zone: "cleaned", name: SCRATCH.slice(0, -1) }]);
  const runs = await foldersUnder(lake, RUN_FOLDERS);
  const models = await foldersUnder(lake, MODEL_FOLDERS);
  const lease = await readLease(lake.buckets);
  const isBusy = lease.holder?.execution !== own && (await isHeld(lake, lease));
  const before = await readManifest(lake.buckets);
  const kept = keptRuns(before);
  const jobs = await jobsOf(lake, [...scratch, ...runs.filter(({ owner }) => !kept.has(owner))]);
  await syncCatalog(lake, TABLES);
  await syncOwnTables(lake);
  if (isBusy || (await readLease(lake.buckets)).round !== lease.round) return { deleted: 0 };

  // Without them, every reader would have to look for models to tell a new lake from a damaged one.
  await createModelPointers(lake.buckets);
  const settings = await lake.settings();
  const { manifest, expired } = await expireVersions(lake.buckets, settings);
  for (const run of expired) kept.delete(run);
  for (const run of keptRuns(manifest)) kept.add(run);
  const keptModels = await pruneModels(lake.buckets, settings, manifest);
  const unfinished = new Set<string>();
  for (const job of jobs.values()) if (await mayStillPublish(lake, job, manifest)) unfinished.add(job.id);
  const isWanted = (run: string): boolean => {
    if (kept.has(run) || unfinished.has(jobOfRun(run))) return true;
    const job = jobs.get(jobOfRun(run));
    const key = job && uploadOfRun(job, run)?.key;
    const changedAt = manifest.uploads.find((upload) => upload.key === key)?.changedAt ?? 0;
    return isInGrace(settings, changedAt);
  };
  const garbage = [
    ...scratch.filter(({ owner }) => !unfinished.has(owner)),
    ...runs.filter(({ owner }) => !isWanted(owner)),
    ...models.filter(({ owner }) => !keptModels.has(owner)),
  ];
  for (const { zone, prefix } of garbage) await lake.buckets[zone].deleteFolder(prefix);
  await pruneLanding(lake, settings, manifest, [...jobs.values()]);
  // Only a job has brought the report up to date.
  if (own) await endRemovals(lake.buckets, before.removals);
  return { deleted: garbage.length };
}

function keptRuns(manifest: Manifest): Set<string> {
  return new Set([...allVersions(manifest).map(({ run }) => run), ...unclaimedRuns(manifest)]);
}

async function foldersUnder(lake: Lake, parents: readonly { zone: Zone; name: string }[]): Promise<Folder[]> {
  const listings = parents.map(async ({ zone, name }) =>
    (await lake.buckets[zone].folders(`${name}/`)).map((owner) => ({ zone, prefix: `${name}/${owner}/`, owner })),
  );
  return (await Promise.all(listings)).flat();
}

async function jobsOf(lake: Lake, folders: Folder[]): Promise<Map<string, Job>> {
  const jobs = new Map<string, Job>();
  for (const id of new Set(folders.map(({ owner }) => jobOfRun(owner)))) {
    const recorded = await findJob(lake.buckets, id);
    if (!recorded) continue;
    // A killed process leaves its job recorded as running.
    if (recorded.state === "running") await recordFailure(lake, executionName(recorded));
    jobs.set(id, await observeJob(lake, id));
  }
  return jobs;
}

async function mayStillPublish(lake: Lake, job: Job, manifest: Manifest): Promise<boolean> {
  if (job.loaded || !job.upload) return false;
  if (job.state === "running") return true;
  for (const { upload } of hasExpired(job) ? [] : uploadsOf(job))
    if (!(await isOutdated(lake.landing, manifest, upload, job.rebuilds))) return true;
  return false;
}
