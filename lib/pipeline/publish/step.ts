import { placedIn, type Typing } from "../../datasets/own-table.ts";
import { InputError } from "../../errors.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Upload } from "../../lake/landing.ts";
import { type Manifest, type PublishedSource, updateManifest } from "../../lake/manifest.ts";
import { ownColumnsOf } from "../../lake/own-tables.ts";
import { syncCatalog, syncOwnTables } from "../../lake/snapshot.ts";
import type { Job, RunRecord } from "../jobs/job.ts";
import { pendingUpload, superseded } from "../jobs/job.ts";
import { readReceipts } from "../jobs/receipts.ts";
import { enterStage, runStage } from "../jobs/stages.ts";
import { sumUsage } from "../jobs/usage.ts";
import type { PlannedFile } from "../plan/step.ts";
import { planKey, readScratch, scratchFolder, typingKey } from "../scratch.ts";
import { SOURCE_TABLES, tablesOf } from "../tables.ts";
import { jobTask } from "../task.ts";
import { recordIfLatest } from "./precedence.ts";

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
  const pending = job.runs.filter((run) => run.outcome === "pending");
  const sources = await Promise.all(pending.map((run) => describeSource(lake, job, upload, run)));
  let runs = job.runs;
  await updateManifest(lake.buckets, async (manifest) => {
    const isLatest = await recordIfLatest(lake.landing, manifest, upload);
    const { fitting, errors } = fitToTables(manifest, sources);
    const gone = isLatest ? replaceSources(manifest, job, upload, fitting) : [];
    runs = job.runs.map((run) => {
      const error = isLatest && errors.get(run.id);
      return error ? { ...run, outcome: "refused", error } : settle(run, manifest, sources);
    });
    runs[0].warnings = [...runs[0].warnings, ...gone.map((source) => goneWarning(source, upload))];
    return isLatest ? manifest : undefined;
  });
  return runs;
}

async function describeSource(lake: Lake, job: Job, upload: Upload, run: RunRecord): Promise<PublishedSource> {
  const { plan, fingerprint } = await readScratch<PlannedFile>(lake.buckets, planKey(run.id));
  return {
    name: run.source,
    uploadKey: upload.key,
    uploadedAt: job.startedAt,
    run: run.id,
    kind: plan.kind,
    table: plan.table ? (await readScratch<Typing>(lake.buckets, typingKey(run.id))).schema : undefined,
    tables: tablesOf(plan),
    fingerprint,
    rows: run.rows,
    columns: run.columns,
    nulled: run.nulled,
    warnings: run.warnings,
  };
}

/** Files that load side by side have not seen each other's columns. Of two that disagree, the earlier is published. */
function fitToTables(
  manifest: Manifest,
  sources: PublishedSource[],
): { fitting: PublishedSource[]; errors: Map<string, string> } {
  const fitting: PublishedSource[] = [];
  const errors = new Map<string, string>();
  let standing = manifest.sources;
  for (const source of sources) {
    const others = standing.filter(({ name }) => name !== source.name);
    try {
      const placed = {
        ...source,
        table: source.table && placedIn(source.table, ownColumnsOf(others, source.table.name)),
      };
      fitting.push(placed);
      standing = [...others, placed];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.set(source.run, `${source.name}: ${error.message}`);
    }
  }
  return { fitting, errors };
}

/** Returns the sources that an earlier version of the archive had and this one lacks. A refused member keeps its old rows. */
function replaceSources(manifest: Manifest, job: Job, upload: Upload, sources: PublishedSource[]): PublishedSource[] {
  const byName = new Map(manifest.sources.map((source) => [source.name, source]));
  const gone = manifest.sources.filter(
    (source) => source.uploadKey === upload.key && !job.runs.some((run) => run.source === source.name),
  );
  for (const source of gone) byName.delete(source.name);
  for (const source of sources) {
    const before = byName.get(source.name);
    if (before?.run !== source.run) byName.set(source.name, { ...source, replaced: before?.rows.kept ?? 0 });
  }
  manifest.sources = [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  return gone;
}

function settle(run: RunRecord, manifest: Manifest, sources: PublishedSource[]): RunRecord {
  const own = sources.find((source) => source.run === run.id);
  if (!own) return { ...run };
  const standing = manifest.sources.find((source) => source.name === run.source);
  if (standing?.run === run.id) return { ...run, outcome: "published", replaced: standing.replaced ?? 0 };
  if (standing?.fingerprint === own.fingerprint) return { ...run, outcome: "unchanged" };
  return superseded(run);
}

function goneWarning(source: PublishedSource, upload: Upload): string {
  return `${source.name} is no longer in ${upload.key}, so its rows (${source.rows.kept}) were removed.`;
}
