import type { Lake } from "../../lake/lake.ts";
import type { Manifest } from "../../lake/manifest.ts";
import { type ModelPointers, updateModelPointers } from "../../lake/model-pointers.ts";
import type { Zone } from "../../lake/objects.ts";
import { readSnapshot, syncCatalog, syncOwnTables } from "../../lake/snapshot.ts";
import { isHeld, readLease } from "../claim-training/lease.ts";
import { executionName, findJob, type Job } from "../jobs/job.ts";
import { observeJob } from "../jobs/observe.ts";
import { recordFailure } from "../jobs/record-failure.ts";
import { hasExpired, jobOfUpload } from "../jobs/submit.ts";
import { isOutdated } from "../publish/precedence.ts";
import { jobOfRun, SCRATCH } from "../scratch.ts";
import { MODEL_FOLDERS, RUN_FOLDERS, TABLES } from "../tables.ts";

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
  // its job or the lease was read, or is in the snapshot if it was ever to be.
  const scratch = await foldersUnder(lake, [{ zone: "cleaned", name: SCRATCH.slice(0, -1) }]);
  const runs = await foldersUnder(lake, RUN_FOLDERS);
  const models = await foldersUnder(lake, MODEL_FOLDERS);
  const lease = await readLease(lake.buckets);
  const isBusy = lease.holder?.execution !== own && (await isHeld(lake, lease));
  const published = new Set((await readSnapshot(lake.buckets)).manifest.sources.map(({ run }) => run));
  const jobs = await jobsOf(lake, [...scratch, ...runs.filter(({ owner }) => !published.has(owner))]);
  const snapshot = await readSnapshot(lake.buckets);
  await syncCatalog(lake, TABLES);
  await syncOwnTables(lake);
  if (isBusy || (await readLease(lake.buckets)).round !== lease.round) return { deleted: 0 };

  for (const { run } of snapshot.manifest.sources) published.add(run);
  const keptModels = await pruneModels(lake, snapshot.models);
  const unfinished = new Set<string>();
  for (const job of jobs.values()) if (await mayStillPublish(lake, job, snapshot.manifest)) unfinished.add(job.id);
  const isWanted = (run: string): boolean => {
    const job = jobs.get(jobOfRun(run));
    return published.has(run) || unfinished.has(jobOfRun(run)) || isInGrace(lake, snapshot.manifest, job?.upload?.key);
  };
  const garbage = [
    ...scratch.filter(({ owner }) => !unfinished.has(owner)),
    ...runs.filter(({ owner }) => !isWanted(owner)),
    ...models.filter(({ owner }) => !keptModels.has(owner)),
  ];
  for (const { zone, prefix } of garbage) await lake.buckets[zone].deleteFolder(prefix);
  await pruneLanding(lake, snapshot.manifest);
  return { deleted: garbage.length };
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
  return job.state === "running" || !(hasExpired(job) || (await isOutdated(lake.landing, manifest, job.upload)));
}

function isInGrace(lake: Lake, manifest: Manifest, uploadKey: string | undefined): boolean {
  return manifest.uploads.some(({ key, changedAt }) => key === uploadKey && isRecent(lake, changedAt));
}

function isRecent(lake: Lake, time: number): boolean {
  return Date.now() - time < lake.settings.graceSeconds * 1000;
}

/** Keeps each study's current model and the one before it. Returns the versions that stay. */
async function pruneModels(lake: Lake, { current, earlier }: ModelPointers): Promise<Set<string>> {
  const expired = new Set(
    earlier
      .filter(({ study }, index) => !(study in current) || earlier.findIndex((model) => model.study === study) < index)
      .filter(({ retiredAt }) => !isRecent(lake, retiredAt))
      .map(({ version }) => version),
  );
  if (expired.size > 0) {
    await updateModelPointers(lake.buckets, (pointers) => ({
      ...pointers,
      earlier: pointers.earlier.filter(({ version }) => !expired.has(version)),
    }));
  }
  const versions = [...Object.values(current), ...earlier].map(({ version }) => version);
  return new Set(versions.filter((version) => !expired.has(version)));
}

/** Deletes the versions of each key that are older than the one in the tables, unless a job is still reading them. */
async function pruneLanding(lake: Lake, manifest: Manifest): Promise<void> {
  for (const { key, version, changedAt } of manifest.uploads) {
    if (isRecent(lake, changedAt)) continue;
    const newestFirst = await lake.landing.versions(key);
    const position = newestFirst.indexOf(version);
    for (const older of position < 0 ? [] : newestFirst.slice(position + 1)) {
      const id = jobOfUpload({ key, version: older });
      const job = (await findJob(lake.buckets, id)) && (await observeJob(lake, id));
      if (!job || job.loaded || job.state !== "running") await lake.landing.delete(key, older);
    }
  }
}
