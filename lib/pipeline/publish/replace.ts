import { placedIn } from "../../datasets/own-table.ts";
import { InputError } from "../../errors.ts";
import { count, plural } from "../../figures.ts";
import { allVersions, type Manifest, type PublishedSource, touchUpload } from "../../lake/manifest.ts";
import { ownColumnsOf } from "../../lake/own-tables.ts";
import { recordOf, renewSource, switchSources } from "../../lake/versions.ts";
import { type RunRecord, superseded } from "../jobs/job.ts";
import { isRunOf, type Load } from "../jobs/loads.ts";
import { doubtsAbout } from "./quality.ts";

export interface Offer {
  load: Load;
  /** Those that the job has cleaned. */
  sources: PublishedSource[];
  strict: boolean;
  /** The current models. */
  models: string[];
}

/** By run, why it is not published. */
type Refusals = Map<string, string>;

/** A step may be repeated, also after a rollback or a removal that it must not undo. */
export function isApplied(manifest: Manifest, load: Load): boolean {
  return (
    manifest.uploads.some((upload) => upload.job === load.id) ||
    allVersions(manifest).some(({ run }) => isRunOf(load.id, run))
  );
}

/** Puts an upload's sources in the manifest, but for those that it refuses. A refused member keeps its old rows. */
export function applyUpload(manifest: Manifest, offer: Offer): Refusals {
  const { load } = offer;
  const { upload } = load;
  const refusals: Refusals = new Map();
  const accepted = accept(manifest, offer, refusals);
  const gone = manifest.sources.filter(
    ({ uploadKey, name }) =>
      !load.rebuilds && uploadKey === upload.key && !load.runs.some((run) => run.source === name),
  );
  const objection = objectionTo(offer, accepted, gone);
  if (objection) {
    for (const { id, outcome, source } of load.runs) {
      if (outcome !== "refused" && !refusals.has(id)) refusals.set(id, `${source}: ${objection(source)}`);
    }
    return refusals;
  }
  const change = { id: load.id, models: offer.models };
  const others: PublishedSource[] = [];
  for (const source of accepted) {
    const before = predecessorOf(source, manifest, load);
    if (before && load.rebuilds)
      renewSource(manifest, change, before, { ...source, uploadVersion: before.uploadVersion });
    else if (before?.fingerprint === source.fingerprint) renewSource(manifest, change, before, source);
    else others.push(source);
  }
  switchSources(manifest, change, others, gone);
  touchUpload(manifest, upload.key, {
    ...(!load.rebuilds && { version: upload.version, job: load.id }),
    ...(others.length + gone.length > 0 && recordOf(manifest, change)),
  });
  return refusals;
}

/** The current version of its name or, for a rebuild, the very version that was read again. */
function predecessorOf({ name }: PublishedSource, manifest: Manifest, { rebuilds }: Load): PublishedSource | undefined {
  if (!rebuilds) return manifest.sources.find((source) => source.name === name);
  const run = rebuilds.find(({ source }) => source === name)?.run;
  return allVersions(manifest).find((source) => source.run === run);
}

/** Each source that may take its place, with what the quality checks found. */
function accept(manifest: Manifest, { load, sources }: Offer, refusals: Refusals): PublishedSource[] {
  const accepted: PublishedSource[] = [];
  let standing = manifest.sources;
  for (const source of sources) {
    const before = predecessorOf(source, manifest, load);
    if (load.rebuilds && !before) continue;
    if (source.rows.kept === 0 && before?.rows.kept) {
      refusals.set(source.run, `${source.name}: ${noRows(before.rows.kept)}`);
      continue;
    }
    try {
      const doubts = before ? doubtsAbout(source, before) : [];
      const isEarlier = before && !manifest.sources.includes(before);
      const placed = { ...(isEarlier ? source : fitted(source, standing)), replaced: before?.rows.kept ?? 0, doubts };
      accepted.push(placed);
      if (!isEarlier) standing = [...standing.filter((other) => other !== before), placed];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.set(source.run, `${source.name}: ${error.message} Run it again.`);
    }
  }
  return accepted;
}

/**
 * A source with the places that its own table gives its columns. Files that load side by side have not seen each
 * other's, so it throws where they disagree. The same content, read again, keeps its columns where they were.
 */
export function fitted(source: PublishedSource, standing: readonly PublishedSource[]): PublishedSource {
  if (!source.table) return source;
  const same = standing.find(({ name, fingerprint }) => name === source.name && fingerprint === source.fingerprint);
  const places = ownColumnsOf(same ? [same] : [], source.table.name).map((column) => ({ ...column, type: null }));
  const others = ownColumnsOf(
    standing.filter(({ name }) => name !== source.name),
    source.table.name,
  );
  return { ...source, table: placedIn(source.table, [...places, ...others]) };
}

/** What to tell each run, if nothing of the upload may be published. */
function objectionTo(
  { load, strict }: Offer,
  accepted: PublishedSource[],
  gone: PublishedSource[],
): ((source: string) => string) | undefined {
  const lost = gone.reduce((sum, { rows }) => sum + rows.kept, 0);
  const staying = [...accepted, ...load.runs.filter(({ outcome }) => outcome === "unchanged")];
  if (lost > 0 && staying.every(({ rows }) => rows.kept === 0)) return () => noRows(lost);
  const doubted = accepted.filter(({ doubts = [] }) => doubts.length > 0);
  if (!strict || doubted.length + gone.length === 0) return undefined;
  return (name) =>
    [
      "a quality check failed, and the run is strict, so nothing was published.",
      ...doubted.flatMap((source) =>
        (source.doubts ?? []).map((doubt) => (source.name === name ? doubt : `${source.name}: ${doubt}`)),
      ),
      ...gone.map(
        (source) => `${source.name}, with its ${plural(source.rows.kept, "row")}, is no longer in ${load.upload.key}.`,
      ),
      "To publish it all the same, run it with --no-strict.",
    ].join("\n");
}

function noRows(standing: number): string {
  return `it has no rows, so the ${plural(standing, "row")} of the version before stay${standing === 1 ? "s" : ""}. To take a source out, use: songlake remove`;
}

/** What became of each run. The manifest says so, and a repeated step therefore says the same. */
export function settleRuns(manifest: Manifest, { load, sources }: Offer, refusals?: Refusals): RunRecord[] {
  const versions = new Map(allVersions(manifest).map((source) => [source.run, source]));
  const runs = load.runs.map((run): RunRecord => {
    const error = refusals?.get(run.id);
    if (error) return { ...run, outcome: "refused", error };
    const own = sources.find((source) => source.run === run.id);
    if (!own) return { ...run };
    const published = versions.get(run.id);
    if (published) {
      const { replaced = 0, doubts = [] } = published;
      return { ...run, outcome: "published", replaced, warnings: [...run.warnings, ...doubts] };
    }
    const standing = manifest.sources.find((source) => source.name === run.source);
    return standing?.fingerprint === own.fingerprint ? { ...run, outcome: "unchanged" } : superseded(run);
  });
  const gone = manifest.earlier.filter(
    ({ retiredBy, source }) => retiredBy === load.id && !load.runs.some((run) => run.source === source.name),
  );
  runs[0].warnings = [...runs[0].warnings, ...gone.map(({ source }) => goneWarning(source))];
  return runs;
}

function goneWarning({ name, uploadKey, rows }: PublishedSource): string {
  return `${name} is no longer in ${uploadKey}, so its rows (${count(rows.kept)}) were removed.`;
}
