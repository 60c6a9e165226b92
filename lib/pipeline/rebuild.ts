import type { Lake } from "../lake/lake.ts";
import type { Upload } from "../lake/landing.ts";
import { allVersions, digest, type PublishedSource, readManifest, updateManifest } from "../lake/manifest.ts";
import { readModelPointers } from "../lake/model-pointers.ts";
import { damagedSources } from "../lake/parts.ts";
import { studyNames } from "../studies/index.ts";
import { UPLOAD_LOST, uploadOf } from "./check.ts";
import type { JobTask } from "./jobs/job.ts";
import { studiesOf } from "./options.ts";
import { recoverDocuments, unloadedUploads } from "./recover.ts";
import { isNamed, noSuchSource, spelledAsLanded } from "./source-names.ts";
import { storedTables } from "./tables.ts";

type Task = Omit<JobTask, "id"> & { upload: Upload };

export interface RebuildPlan {
  /** One for each upload to read. */
  tasks: Task[];
  /** Those that have a model, and those that the uploads asked for. */
  studies: string[];
  /** What cannot be rebuilt, and why. */
  failures: string[];
  notes: string[];
}

/** Recovers the lake's documents, and says which uploads to read again: for one source or archive, or for all. */
export async function planRebuild(lake: Lake, given?: string): Promise<RebuildPlan> {
  const notes = await recoverDocuments(lake);
  const manifest = await readManifest(lake.buckets);
  const name = given === undefined ? undefined : spelledAsLanded(manifest, given);
  const isChosen = name === undefined ? (): boolean => true : isNamed(name);
  const unloaded = (await unloadedUploads(lake, manifest)).filter(({ key }) => name === undefined || key === name);
  if (name !== undefined && unloaded.length === 0 && !allVersions(manifest).some(isChosen))
    throw noSuchSource(name, manifest);
  const earlier = manifest.earlier.map(({ source }) => source).filter(isChosen);
  const damaged = await damagedSources(lake.buckets, earlier, storedTables(earlier), true);

  const byUpload = new Map<string, Task & Required<Pick<Task, "rebuilds">>>();
  const failures: string[] = [];
  const lost: PublishedSource[] = [];
  for (const source of [...manifest.sources.filter(isChosen), ...damaged.keys()]) {
    const key = digest(source.uploadKey, source.uploadVersion, damaged.has(source) && source.run);
    const upload = byUpload.get(key)?.upload ?? (await intactUploadOf(lake, source));
    const rebuilds = [...(byUpload.get(key)?.rebuilds ?? []), { source: source.name, run: source.run }];
    if (upload) byUpload.set(key, { upload, rebuilds });
    else if (damaged.has(source)) lost.push(source);
    else failures.push(`${source.name}: ${UPLOAD_LOST}`);
  }
  if (lost.length > 0) await forget(lake, lost);
  notes.push(
    ...lost.map(
      ({ name, run }) => `${name}: its earlier version of run ${run} is damaged, as is its upload, and is given up.`,
    ),
  );

  const tasks: Task[] = [...byUpload.values(), ...unloaded.map((upload) => ({ upload }))];
  const settings = await lake.settings();
  const names = await studyNames(lake.buckets);
  const wanted = new Set([
    ...Object.keys((await readModelPointers(lake.buckets)).current),
    ...[...byUpload.values()].flatMap(({ upload }) => studiesOf(upload, settings, names)),
  ]);
  const studies = names.filter((study) => wanted.has(study));
  // The options of an upload that was never loaded may be faulty, which its own job reports.
  return {
    tasks: tasks.map((task) => (task.rebuilds ? { ...task, training: { studies } } : task)),
    studies,
    failures,
    notes,
  };
}

/** Rows made of other bytes would take the place of the right ones, and pass for the file's. */
async function intactUploadOf(lake: Lake, source: PublishedSource): Promise<Upload | undefined> {
  const upload = await uploadOf(lake, source);
  return upload && !(await lake.landing.hasChanged?.(upload)) ? upload : undefined;
}

async function forget({ buckets }: Lake, versions: PublishedSource[]): Promise<void> {
  await updateManifest(buckets, async (manifest) => ({
    ...manifest,
    earlier: manifest.earlier.filter(({ source }) => !versions.some(({ run }) => run === source.run)),
  }));
}
