import type { ByteSource } from "../../bytes.ts";
import type { Cuts } from "../../csv/boundaries.ts";
import type { Layout } from "../../datasets/file-layout.ts";
import { RULES_REVISION } from "../../datasets/revision.ts";
import { surveyFile } from "../../datasets/survey.ts";
import { fileColumns } from "../../datasets/unstored.ts";
import { InputError, messageOf } from "../../errors.ts";
import { formatFor } from "../../formats/index.ts";
import { inputOf } from "../../formats/input.ts";
import { createDocument, FORMAT_VERSION } from "../../lake/documents.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Upload } from "../../lake/landing.ts";
import {
  digest,
  type Kind,
  type Manifest,
  type PublishedSource,
  readManifest,
  updateManifest,
} from "../../lake/manifest.ts";
import { damagedSources } from "../../lake/parts.ts";
import { studyNames, unknownStudy } from "../../studies/index.ts";
import { newRun, pendingRanges, type RunRecord } from "../jobs/job.ts";
import { type Load, loadsOf } from "../jobs/loads.ts";
import { enterStage, runStage } from "../jobs/stages.ts";
import { fromMetadata, type RunOptions } from "../options.ts";
import { recordIfLatest } from "../publish/precedence.ts";
import { blaming, orRefusal } from "../refusal.ts";
import { DEFAULT_RANGE_BYTES, MAX_RANGES } from "../resources.ts";
import type { TextLocation } from "../scratch.ts";
import { openText, planKey, readScratch, unpackedKey } from "../scratch.ts";
import { checkOwnTableName, storedTables } from "../tables.ts";
import { jobTask, type RangeRequest } from "../task.ts";
import type { Unpacked, UnpackedSource } from "../unpack/step.ts";

export interface FilePlan extends Cuts {
  kind: Kind | null;
  /** The own table of a file that has no kind. */
  table?: string;
  /** The revision of the rules that made this plan. */
  rules?: number;
  layout: Layout;
  warnings: string[];
}

/** A file that is to be cleaned, as Plan left it for the later steps. */
export interface PlannedFile {
  run: string;
  source: string;
  text: TextLocation;
  fingerprint: string;
  plan: FilePlan;
}

type TextSource = Exclude<UnpackedSource, { error: string }>;

/** An upload whose options are sound, and what Unpack found in it. */
interface Readable extends Load {
  options: RunOptions;
  members: UnpackedSource[];
}

export const task = jobTask(planStep);

async function planStep(lake: Lake, id: string): Promise<RangeRequest[]> {
  const planned = await runStage(lake, id, "plan", async (job, lake) => {
    // A retry keeps its plan, since the ranges that it has finished were cut by it.
    const isPlanned = job.runs.some((run) => run.ranges > 0);
    const runs = job.loaded || isPlanned ? job.runs : await planLoads(lake, loadsOf(job));
    return (current) => {
      current.runs = runs;
      enterStage(current, "clean");
    };
  });
  return pendingRanges(planned);
}

async function planLoads(lake: Lake, loads: Load[]): Promise<RunRecord[]> {
  const runs = new Map(loads.map((load) => [load.id, load.runs]));
  const readable: Readable[] = [];
  for (const load of loads.filter(({ runs }) => !runs.some(({ outcome }) => outcome === "superseded"))) {
    const options = await orRefusal(() => optionsOf(lake, load.upload));
    if ("error" in options) {
      runs.set(load.id, [{ ...newRun(load.id, load.upload.key), outcome: "refused", ...options }]);
    } else {
      const members = membersToRead(load, await readScratch<Unpacked>(lake.buckets, unpackedKey(load.id)));
      readable.push({ ...load, options, members });
    }
  }
  const unchanged = await claimUnchanged(
    lake,
    readable.filter(({ rebuilds, options }) => !rebuilds && !options.dryRun),
  );
  const texts = readable.flatMap(textsOf);
  for (const load of readable) runs.set(load.id, await planUpload(lake, load, unchanged, texts));
  return [...runs.values()].flat();
}

function textsOf({ members }: Readable): TextSource[] {
  return members.filter((unpacked) => "text" in unpacked);
}

/** `texts` are all those of the job, which share its ranges. */
async function planUpload(
  lake: Lake,
  { upload, options, members }: Readable,
  unchanged: PublishedSource[],
  texts: TextSource[],
): Promise<RunRecord[]> {
  async function planSource(unpacked: TextSource): Promise<Partial<RunRecord>> {
    const { run, source, text } = unpacked;
    const same = unchanged.find(({ name }) => name === source);
    if (same)
      return {
        outcome: "unchanged",
        kind: same.kind,
        table: same.table?.name,
        rows: same.rows,
        columns: same.columns,
        nulled: same.nulled,
      };
    const maxRanges = shareOfRanges(unpacked, texts);
    const fresh = await planFile(await openText(lake, upload, text), { source, options, maxRanges });
    const file = { run, source, text, fingerprint: fingerprintOf(unpacked, options), plan: fresh };
    const { plan } = await createDocument<PlannedFile>(lake.buckets.cleaned, planKey(run), file);
    return {
      kind: plan.kind,
      table: plan.table,
      columns: fileColumns(plan.layout),
      ranges: plan.boundaries.length - 1,
      warnings: plan.warnings,
    };
  }

  const runs: RunRecord[] = [];
  for (const unpacked of members) {
    const found: Partial<RunRecord> =
      "error" in unpacked ? { error: unpacked.error } : await orRefusal(() => planSource(unpacked));
    const warnings = [...(unpacked.warnings ?? []), ...(found.warnings ?? [])];
    runs.push({
      ...newRun(unpacked.run, unpacked.source),
      ...found,
      ...(found.error && { outcome: "refused" }),
      warnings,
    });
  }
  return runs;
}

/** A rebuild reads only its own sources, so that it does not bring back a member that was removed or rolled back. */
function membersToRead({ id, upload, rebuilds }: Load, { members }: Unpacked): UnpackedSource[] {
  if (!rebuilds) return members;
  const wholeFailure = members.find((member) => "error" in member && member.source === upload.key);
  if (wholeFailure) return [wholeFailure];
  return rebuilds.map(
    ({ source }, at) =>
      members.find((member) => member.source === source) ?? {
        run: `${id}-${members.length + at + 1}`,
        source,
        error: `${source}: today's rules do not find it in its upload, so its rows stay as they are.`,
      },
  );
}

async function optionsOf({ buckets, catalog }: Lake, upload: Upload): Promise<RunOptions> {
  const options = checkedOptions(upload);
  const { studies = [] } = options;
  const problem = unknownStudy(studies) && unknownStudy(studies, await studyNames(buckets));
  if (problem) throw new InputError(`${upload.key}: ${problem}`);
  if (options.table && (await catalog.ownTables?.isTaken(options.table))) {
    throw new InputError(
      `${upload.key}: the database has a table or view ${options.table} that Songlake did not make. Choose another name.`,
    );
  }
  return options;
}

function checkedOptions(upload: Upload): RunOptions {
  try {
    const options = fromMetadata(upload.metadata);
    if (options.table) checkOwnTableName(options.table);
    return options;
  } catch (error) {
    throw new InputError(`${upload.key}: ${messageOf(error)}`);
  }
}

/**
 * Finds the sources that already hold this content, whole and by today's rules. The same write keeps older uploads from
 * replacing them.
 */
async function claimUnchanged(lake: Lake, loads: Readable[]): Promise<PublishedSource[]> {
  const fingerprints = new Map(
    loads.flatMap((load) => textsOf(load).map((unpacked) => [unpacked.source, fingerprintOf(unpacked, load.options)])),
  );
  const same = (await readManifest(lake.buckets)).sources.filter(
    ({ name, fingerprint, rules = 0 }) => fingerprints.get(name) === fingerprint && rules >= RULES_REVISION,
  );
  const damaged = await damagedSources(lake.buckets, same, storedTables(same), true);
  const whole = new Set(same.filter((source) => !damaged.has(source)).map(({ run }) => run));
  if (whole.size === 0) return [];
  let unchanged: PublishedSource[] = [];
  await updateManifest(lake.buckets, async (manifest): Promise<Manifest | undefined> => {
    unchanged = manifest.sources.filter(({ run }) => whole.has(run));
    let isChanged = false;
    for (const { upload, members } of loads) {
      const own = unchanged.filter(({ name }) => members.some(({ source }) => source === name));
      if (own.length === 0 || !(await recordIfLatest(lake.landing, manifest, upload))) continue;
      // The newer copy is the one to keep: the older may be damaged.
      for (const source of own) Object.assign(source, { uploadKey: upload.key, uploadVersion: upload.version });
      isChanged = true;
    }
    return isChanged ? manifest : undefined;
  });
  return unchanged;
}

function fingerprintOf(unpacked: TextSource, { map = {}, columns, drop, rowPer, table }: RunOptions): string {
  return digest(
    unpacked.contentId,
    Object.entries(map).sort(),
    columns,
    FORMAT_VERSION,
    ...(drop ? [{ drop: drop.toSorted() }] : []),
    ...(rowPer ? [{ rowPer }] : []),
    ...(table ? [{ table }] : []),
  );
}

/** One range each, and the rest in proportion to size. */
function shareOfRanges(unpacked: TextSource, texts: TextSource[]): number {
  const total = texts.reduce((sum, { text }) => sum + text.size, 0);
  return 1 + Math.floor((Math.max(0, MAX_RANGES - texts.length) * unpacked.text.size) / Math.max(1, total));
}

/** Tells a file's kind and form from its start, and cuts it into ranges from small reads near each cut. */
export function planFile(
  text: ByteSource,
  { source, options, maxRanges }: { source: string; options: RunOptions; maxRanges: number },
): Promise<FilePlan> {
  return blaming(source, async () => {
    const { kind, layout, start, warnings } = await surveyFile(inputOf(text), source, options);
    const { rangeBytes = DEFAULT_RANGE_BYTES } = options;
    const cuts = await formatFor(layout).cut(text, layout, { start, rangeBytes, maxRanges });
    return { kind, table: options.table, rules: RULES_REVISION, layout, warnings, ...cuts };
  });
}
