import type { Lake, LakeSettings } from "../../lake/lake.ts";
import { allVersions, digest, type Manifest, type PendingRemoval, updateManifest } from "../../lake/manifest.ts";
import { type EarlierModel, readModelPointers, updateModelPointers } from "../../lake/model-pointers.ts";
import type { Buckets } from "../../lake/objects.ts";
import { expiryOf } from "../../lake/versions.ts";
import { readCard } from "../../studies/model-store.ts";
import type { ModelCard } from "../../studies/study.ts";
import type { Job } from "../jobs/job.ts";
import { observeJobIfAny } from "../jobs/observe.ts";
import { hasExpired, jobOfUpload } from "../jobs/submit.ts";

/** Per study. A model can be as large as its lake, and a rollback trains again what is not kept. */
const MOST_EARLIER_MODELS = 7;

/** Whether a query that began before this time may still be running. */
export function isInGrace({ graceSeconds }: LakeSettings, time: number): boolean {
  return Date.now() - time < graceSeconds * 1000;
}

/** Takes the versions whose time is up out of the manifest. After that no rollback can choose them, and they can go. */
export async function expireVersions(
  buckets: Buckets,
  settings: LakeSettings,
): Promise<{ manifest: Manifest; expired: string[] }> {
  let expired: string[] = [];
  const manifest = await updateManifest(buckets, async (manifest) => {
    const old = manifest.earlier.filter(({ retiredAt }) => expiryOf(retiredAt, settings) <= Date.now());
    expired = old.map(({ source }) => source.run);
    return old.length > 0
      ? { ...manifest, earlier: manifest.earlier.filter((kept) => !old.includes(kept)) }
      : undefined;
  });
  return { manifest, expired };
}

/**
 * Keeps each study's current model, the one before it, those that a rollback would bring back and, of a study that
 * predicts, its earlier fits. One that learnt from a source which is gone for good goes too. Returns the folders
 * that stay.
 */
export async function pruneModels(buckets: Buckets, settings: LakeSettings, manifest: Manifest): Promise<Set<string>> {
  const { current, earlier } = await readModelPointers(buckets);
  const forRollback = new Set(manifest.earlier.flatMap(({ models }) => models));
  const names = new Set(allVersions(manifest).map(({ name }) => name));
  const removedNames = new Set(manifest.removals.flatMap(({ names }) => names));
  const removed = new Set<string>();
  const staying = new Map<string, number>();
  const expired: EarlierModel[] = [];
  for (const model of earlier) {
    const newer = staying.get(model.study) ?? 0;
    const card = await readCard(buckets, model.version);
    const hasSuccessor = model.study in current;
    const isOfUse =
      forRollback.has(model.version) || (hasSuccessor && card && isFitToCompare(card))
        ? newer < MOST_EARLIER_MODELS
        : newer === 0 && hasSuccessor;
    if (card?.inputs.some(({ source }) => removedNames.has(source))) removed.add(model.version);
    const isOfKeptRows = !model.isRemoved && card?.inputs.every(({ source }) => names.has(source));
    if (isOfUse && isOfKeptRows) staying.set(model.study, newer + 1);
    else if (!isInGrace(settings, model.retiredAt)) expired.push(model);
  }
  const isExpired = (model: EarlierModel): boolean =>
    expired.some(({ version, retiredAt }) => version === model.version && retiredAt === model.retiredAt);
  // A rollback may have made one of them current since.
  const standing = await updateModelPointers(buckets, (pointers) => {
    if (expired.length + removed.size === 0) return undefined;
    for (const model of pointers.earlier) if (removed.has(model.version)) model.isRemoved = true;
    return { ...pointers, earlier: pointers.earlier.filter((model) => !isExpired(model)) };
  });
  const pointers = [...Object.values(standing.current), ...standing.earlier.flatMap(({ pointer }) => pointer ?? [])];
  return new Set([
    ...[...pointers, ...standing.earlier].map(({ version }) => version),
    ...pointers.flatMap(({ slices = [] }) => slices.map(({ folder }) => folder)),
  ]);
}

/** Whether `models --use` is worth having it for. One that only took in new rows is its fit over again. */
function isFitToCompare({ models, fittedAs }: ModelCard): boolean {
  return !fittedAs && models.some(({ role }) => role === "trivial");
}

/**
 * Deletes the versions of each key that no kept source was read from: those before the last that was applied, unless a
 * job is still reading them, and later ones that were refused long ago. The newest is the user's own object, and stays.
 * `working` are the jobs that have working files.
 */
export async function pruneLanding(
  lake: Lake,
  settings: LakeSettings,
  manifest: Manifest,
  working: readonly Job[],
): Promise<void> {
  // No upload's key and version name the job of a batch.
  const batches = new Map(working.flatMap((job) => job.batch?.map((upload) => [jobOfUpload(upload), job]) ?? []));
  const kept = new Set(allVersions(manifest).map(({ uploadKey, uploadVersion }) => digest(uploadKey, uploadVersion)));
  for (const { key, version: applied, changedAt } of manifest.uploads) {
    if (isInGrace(settings, changedAt)) continue;
    const newestFirst = await lake.landing.versions(key);
    const position = newestFirst.indexOf(applied);
    for (const [at, version] of newestFirst.entries()) {
      if (position < 0 || at === 0 || at === position || kept.has(digest(key, version))) continue;
      const id = jobOfUpload({ key, version });
      const job = batches.get(id) ?? (await observeJobIfAny(lake, id));
      const isBeingRead = job && !job.loaded && job.state === "running";
      const wasRefused = job?.runs.every(({ outcome }) => outcome === "refused") && hasExpired(job);
      if (at < position ? wasRefused : !isBeingRead) await lake.landing.delete(key, version);
    }
  }
}

/** Forgets those of these removals whose rows no current model has learnt from. */
export async function endRemovals(buckets: Buckets, removals: readonly PendingRemoval[]): Promise<void> {
  if (removals.length === 0) return;
  const { current } = await readModelPointers(buckets);
  const cards = await Promise.all(Object.values(current).map(({ version }) => readCard(buckets, version)));
  const learnt = new Set(cards.flatMap((card) => card?.inputs.map(({ source }) => source) ?? []));
  const ended = new Set(
    removals.filter(({ names }) => !names.some((name) => learnt.has(name))).map((ended) => digest(ended)),
  );
  await updateManifest(buckets, async (manifest) => ({
    ...manifest,
    removals: manifest.removals.filter((removal) => !ended.has(digest(removal))),
  }));
}
