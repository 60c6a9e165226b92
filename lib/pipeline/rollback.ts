import { randomUUID } from "node:crypto";
import { DamageError, InputError, messageOf } from "../errors.ts";
import { plural, shellWord } from "../figures.ts";
import type { Lake } from "../lake/lake.ts";
import {
  allVersions,
  digest,
  type EarlierVersion,
  jobOfRun,
  type Manifest,
  type PublishedSource,
  readManifest,
  touchUpload,
  updateManifest,
} from "../lake/manifest.ts";
import { type ModelPointer, readModelPointers, switchModel, updateModelPointers } from "../lake/model-pointers.ts";
import { damagedSources } from "../lake/parts.ts";
import { syncCatalog, syncOwnTables } from "../lake/snapshot.ts";
import { recordOf, switchSources } from "../lake/versions.ts";
import { studyNames } from "../studies/index.ts";
import { modelDamage } from "../studies/model-store.ts";
import { expectedFingerprint } from "../studies/train-study.ts";
import { fitted } from "./publish/replace.ts";
import { isNamed, noSuchSource, spelledAsLanded } from "./source-names.ts";
import { MODEL_TABLES, SOURCE_TABLES, storedTables } from "./tables.ts";

export interface RolledBack {
  source: string;
  /** How many it has now, and had. */
  rows: number;
  replaced: number;
}

/**
 * Swaps a source with its version before, or with that of the run `to`, in one write. What it displaces becomes the
 * version before, so a second rollback undoes the first. An archive goes back as a whole, by its last change.
 */
export async function rollBackSource(lake: Lake, given: string, to?: string): Promise<RolledBack> {
  const { buckets } = lake;
  const models = Object.values((await readModelPointers(buckets)).current).map(({ version }) => version);
  const change = { id: digest(randomUUID()), models };
  const { keepDays } = await lake.settings();
  let result: RolledBack | undefined;
  await updateManifest(buckets, async (manifest) => {
    // The write may have succeeded and its answer been lost. A second swap would undo it.
    if (result && manifest.uploads.some((upload) => upload.change === change.id)) return undefined;
    const source = spelledAsLanded(manifest, given);
    if (!allVersions(manifest).some(isNamed(source))) throw noSuchSource(source, manifest);
    const rowsNow = (): number =>
      manifest.sources.filter(isNamed(source)).reduce((sum, { rows }) => sum + rows.kept, 0);
    const replaced = rowsNow();
    const { coming, leaving } =
      to === undefined ? versionsBefore(manifest, source, keepDays) : versionsOfRun(manifest, source, to);
    for (const [{ name }, problem] of await damagedSources(buckets, coming, storedTables(coming), true)) {
      throw new DamageError(
        `${name}: its earlier version is damaged, so nothing was changed: ${problem}. To mend it: songlake rebuild ${shellWord(name)}`,
      );
    }
    const [moved] = [...coming, ...leaving];
    if (moved) {
      switchSources(
        manifest,
        change,
        coming.map((version) => fittedAgain(version, manifest)),
        leaving,
      );
      touchUpload(manifest, moved.uploadKey, recordOf(manifest, change));
    }
    result = { source, rows: rowsNow(), replaced };
    return moved ? manifest : undefined;
  });
  await followSwitch(lake, (result as RolledBack).source);
  return result as RolledBack;
}

/** The rows first: on a stack, queries give the old ones until the catalog has followed. */
async function followSwitch(lake: Lake, source: string): Promise<void> {
  try {
    await syncCatalog(lake, SOURCE_TABLES);
    await syncOwnTables(lake);
    await restoreModels(lake);
    await syncCatalog(lake, MODEL_TABLES);
  } catch (cause) {
    throw new Error(
      `${source} is rolled back, but the catalog or the models have not followed. Another rollback would undo it. ` +
        `To finish it: songlake rebuild ${shellWord(source)}\n${messageOf(cause)}`,
      { cause },
    );
  }
}

interface Swap {
  coming: PublishedSource[];
  leaving: PublishedSource[];
}

function versionsBefore(manifest: Manifest, name: string, keepDays: number): Swap {
  const earlier = manifest.earlier.filter(({ source }) => isNamed(name)(source));
  const isArchive = allVersions(manifest).some((source) => source.uploadKey === name && source.name !== name);
  const upload = manifest.uploads.find(({ key }) => key === name);
  const change = upload?.change ?? earlier[0]?.retiredBy;
  const retiredThen = ({ retiredBy }: EarlierVersion): boolean => retiredBy === change;
  const coming = (isArchive ? earlier.filter(retiredThen) : earlier.slice(0, 1)).map(({ source }) => source);
  const members = isArchive ? manifest.sources.filter(({ uploadKey }) => uploadKey === name) : [];
  const leaving = members.filter((source) => source.change === change);
  const takesOutAdded = upload?.onlyAdded && leaving.length > 0 && leaving.length < members.length;
  if (coming.length === 0 && !takesOutAdded) {
    const cause =
      earlier.length > 0
        ? "Its last upload replaced none of its sources. Roll one of them back by its own name."
        : `A replaced version stays for ${plural(keepDays, "day")}.`;
    throw new InputError(`${name} has no earlier version to bring back. ${cause}`);
  }
  return { coming, leaving };
}

/** Nothing is to come if that run's versions are the current ones. */
function versionsOfRun(manifest: Manifest, name: string, to: string): Swap {
  const matches = allVersions(manifest).filter((source) => isNamed(name)(source) && source.run.startsWith(to));
  const jobs = new Set(matches.map(({ run }) => jobOfRun(run)));
  if (jobs.size !== 1) {
    const problem = jobs.size > 1 ? "several versions whose run starts with" : "no version of the run";
    throw new InputError(`${name} has ${problem} ${shellWord(to)}. To list its versions: songlake sources`);
  }
  return { coming: matches.filter((source) => !manifest.sources.includes(source)), leaving: [] };
}

function fittedAgain(version: PublishedSource, { sources }: Manifest): PublishedSource {
  try {
    return fitted(version, sources);
  } catch (cause) {
    throw new InputError(`${version.name}: its earlier version no longer fits its table: ${messageOf(cause)}`, {
      cause,
    });
  }
}

/** Makes current again each kept model that learnt from the very rows which the tables now hold. */
async function restoreModels(lake: Lake): Promise<void> {
  const { buckets } = lake;
  const [{ sources }, { current, earlier }, settings] = await Promise.all([
    readManifest(buckets),
    readModelPointers(buckets),
    lake.settings(),
  ]);
  const names = await studyNames(buckets);
  const restored = new Map<string, ModelPointer>();
  for (const { study: name, pointer } of earlier) {
    if (!pointer || restored.has(name) || !names.includes(name)) continue;
    const fingerprint = await expectedFingerprint(
      buckets,
      { study: name, version: pointer.version },
      settings,
      sources,
    );
    const isWanted = pointer.fingerprint === fingerprint && current[name]?.fingerprint !== fingerprint;
    if (isWanted && !(await modelDamage(buckets, pointer))) restored.set(name, pointer);
  }
  await updateModelPointers(buckets, (pointers) => {
    // A sweep may have let go of one since.
    const kept = [...restored].filter(([, { version }]) => pointers.earlier.some((model) => model.version === version));
    for (const [study, pointer] of kept) switchModel(pointers, study, pointer);
    return kept.length > 0 ? pointers : undefined;
  });
}
