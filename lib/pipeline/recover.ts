import pLimit from "p-limit";
import { duplicates } from "../datasets/rejects.ts";
import { listed, plural } from "../figures.ts";
import { isNoData } from "../formats/extensions.ts";
import type { Lake } from "../lake/lake.ts";
import type { Upload } from "../lake/landing.ts";
import {
  emptyManifest,
  jobOfRun,
  MANIFEST,
  type Manifest,
  type PublishedSource,
  storedRuns,
  touchUpload,
} from "../lake/manifest.ts";
import { finishedModels, type ModelPointers, POINTERS } from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import { partSizes } from "../lake/parts.ts";
import { tableFolder } from "../lake/table.ts";
import { renewSource, switchSources } from "../lake/versions.ts";
import { mendHistory } from "../studies/history.ts";
import { pointerTo, readCard, studyOf } from "../studies/model-store.ts";
import { lostRecords, mendRecord, mendRunsTable } from "./jobs/history.ts";
import { findJob, type Job, listJobIds, type RunRecord } from "./jobs/job.ts";
import { type Load, loadsOf } from "./jobs/loads.ts";
import { isFolderMarker, jobOfUpload } from "./jobs/submit.ts";
import { isDryRun } from "./options.ts";
import { MODEL_TABLES, tablesOf } from "./tables.ts";

const READS_AT_ONCE = 16;

/** Puts back the lake's documents that are missing or damaged, and says what it did. It deletes no rows. */
export async function recoverDocuments(lake: Lake): Promise<string[]> {
  const { buckets } = lake;
  const notes: string[] = [];
  let note = "";
  const hadNoManifest = await MANIFEST.recover(buckets.cleaned, async (copy) => {
    note = copy
      ? "The manifest was recovered from its copy."
      : "The manifest had no copy, and was made again from the records of the runs. They know of no rollback, of no removal in the last day and of no settings, so look through: songlake sources";
    return copy ?? manifestFromJobs(lake);
  });
  if (hadNoManifest) notes.push(note);
  if (await POINTERS.recover(buckets.models, async (copy) => copy ?? pointersFromFiles(buckets))) {
    notes.push("The list of the current models was recovered.");
  }
  const lost = await lostRecords(buckets, []);
  for (const id of lost) await mendRecord(buckets, id);
  if (lost.length > 0) notes.push(`The details of ${plural(lost.length, "job")} were lost with their records.`);
  await mendRunsTable(buckets, true);
  const versions = await mendHistory(buckets);
  if (versions.length > 0) notes.push(`The figures of ${listed(versions)} were lost from model_history.`);
  return notes;
}

/** Of each key that the manifest does not know, the newest version that was not refused and is not being loaded. */
export async function unloadedUploads({ landing, buckets }: Lake, manifest: Manifest): Promise<Upload[]> {
  const known = new Set(manifest.uploads.map(({ key }) => key));
  const unknown = (await landing.keys()).filter((key) => !known.has(key) && !isFolderMarker(key));
  const firstLoads = (unknown.length > 0 ? await readJobs(buckets) : [])
    .filter(({ id, upload, batch }) => batch || (upload && id === jobOfUpload(upload)))
    .flatMap(loadsOf);
  const loads = new Map(firstLoads.map((load) => [jobOfUpload(load.upload), load]));
  const uploads: Upload[] = [];
  for (const key of unknown) {
    for (const version of await landing.versions(key)) {
      const load = loads.get(jobOfUpload({ key, version }));
      const upload = load && !load.runs.some(isInTables) ? undefined : await landing.head(key, version);
      if (!upload || isDryRun(upload) || (!load && isNoData(key))) continue;
      uploads.push(upload);
      break;
    }
  }
  return uploads;
}

/** Plays the jobs through again, in their order, with the runs whose rows or upload are still there. */
async function manifestFromJobs({ landing, buckets }: Lake): Promise<Manifest | undefined> {
  const stored = new Set(await storedRuns(buckets.cleaned));
  const jobs = await readJobs(buckets);
  const manifest = emptyManifest();
  for (const load of jobs.flatMap(loadsOf).filter(({ runs }) => runs.some(isInTables))) {
    const { upload } = load;
    const isLanded = (await landing.head(upload.key, upload.version)) !== undefined;
    // An archive stays when one of its members is removed, so its being there says nothing of them.
    const isLeft = (run: RunRecord): boolean => stored.has(run.id) || (isLanded && run.source === upload.key);
    const published = load.runs.filter((run) => run.outcome === "published" && isLeft(run));
    replay(
      manifest,
      load,
      published.map((run) => sourceOf(load, run)),
    );
  }
  const recorded = new Set(jobs.flatMap(({ id, upload }) => (upload ? [id] : [])));
  const unclaimed = [...stored].filter((run) => !recorded.has(jobOfRun(run)));
  const keys = new Map<string, string>();
  for (const key of unclaimed.length > 0 ? await landing.keys() : []) {
    for (const version of await landing.versions(key)) keys.set(jobOfUpload({ key, version }), key);
  }
  manifest.unclaimed = unclaimed.map((run) => ({ run, key: keys.get(jobOfRun(run)) }));
  return manifest.sources.length + unclaimed.length > 0 ? manifest : undefined;
}

/** Those whose records are whole, the oldest first. */
async function readJobs(buckets: Buckets): Promise<Job[]> {
  const records = await pLimit(READS_AT_ONCE).map(await listJobIds(buckets), (id) => findJob(buckets, id));
  return records.filter((job) => job !== undefined).sort((a, b) => a.startedAt - b.startedAt);
}

function replay(manifest: Manifest, load: Load, sources: PublishedSource[]): void {
  const { key, version } = load.upload;
  const change = { id: load.id, models: [] };
  const coming: PublishedSource[] = [];
  for (const source of sources) {
    const before = manifest.sources.find(({ name }) => name === source.name);
    if (load.rebuilds && before?.uploadVersion === version) renewSource(manifest, change, before, source);
    else if (!load.rebuilds || !before) coming.push(source);
  }
  const ofKey = manifest.sources.filter(({ uploadKey }) => uploadKey === key && !load.rebuilds);
  for (const source of ofKey) {
    if (load.runs.some((run) => run.source === source.name && run.outcome === "unchanged"))
      source.uploadVersion = version;
  }
  switchSources(
    manifest,
    change,
    coming,
    ofKey.filter(({ name }) => !load.runs.some((run) => run.source === name)),
  );
  if (manifest.sources.some(({ uploadKey }) => uploadKey === key)) {
    touchUpload(manifest, key, { version, ...(coming.length > 0 && { change: load.id }) });
  }
}

/** With no fingerprint and no rules, so that it is read again. An own table's columns come back with that. */
function sourceOf({ upload, startedAt }: Load, run: RunRecord): PublishedSource {
  return {
    name: run.source,
    uploadKey: upload.key,
    uploadVersion: upload.version,
    uploadedAt: startedAt,
    run: run.id,
    kind: run.kind,
    table: run.table ? { name: run.table, columns: [] } : undefined,
    // The first release recorded no columns, and did not list the duplicates.
    tables: tablesOf(run).filter((name) => run.columns || name !== duplicates.name),
    fingerprint: "",
    rows: run.rows,
    columns: run.columns,
    nulled: run.nulled,
    warnings: run.warnings,
  };
}

function isInTables({ outcome }: RunRecord): boolean {
  return outcome === "published" || outcome === "unchanged";
}

/** Each study's newest model, with no fingerprint, so that it is trained again. */
async function pointersFromFiles(buckets: Buckets): Promise<ModelPointers | undefined> {
  const { models } = buckets;
  const pointers: ModelPointers = { current: {}, earlier: [] };
  const versions = await finishedModels(models);
  for (const [study, version] of new Map(versions.map((version) => [studyOf(version), version]))) {
    const listings = await Promise.all(MODEL_TABLES.map((table) => models.sizes(tableFolder(table, version))));
    const parts = MODEL_TABLES.flatMap(({ name }, at) =>
      listings[at].size > 0 ? [[name, partSizes(listings[at])]] : [],
    );
    const { slices, definition } = (await readCard(buckets, version)) ?? {};
    pointers.current[study] = pointerTo(version, Object.fromEntries(parts), slices, "");
    if (definition) pointers.own = { ...pointers.own, [study]: definition };
  }
  return versions.length > 0 ? pointers : undefined;
}
