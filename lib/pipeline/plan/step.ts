import type { ByteSource } from "../../bytes.ts";
import type { Cuts } from "../../csv/boundaries.ts";
import type { Layout } from "../../datasets/file-layout.ts";
import { surveyFile } from "../../datasets/survey.ts";
import { fileColumns } from "../../datasets/unstored.ts";
import { InputError, messageOf } from "../../errors.ts";
import { formatFor } from "../../formats/index.ts";
import { inputOf } from "../../formats/input.ts";
import { createDocument, FORMAT_VERSION } from "../../lake/documents.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Upload } from "../../lake/landing.ts";
import type { Kind } from "../../lake/manifest.ts";
import { digest, type Manifest, type PublishedSource, updateManifest } from "../../lake/manifest.ts";
import { unknownStudy } from "../../studies/index.ts";
import { newRun, pendingRanges, pendingUpload, type RunRecord } from "../jobs/job.ts";
import { enterStage, runStage } from "../jobs/stages.ts";
import { fromMetadata, type RunOptions } from "../options.ts";
import { recordIfLatest } from "../publish/precedence.ts";
import { blaming, orRefusal } from "../refusal.ts";
import { DEFAULT_RANGE_BYTES, MAX_RANGES } from "../resources.ts";
import type { TextLocation } from "../scratch.ts";
import { openText, planKey, readScratch, unpackedKey } from "../scratch.ts";
import { checkOwnTableName } from "../tables.ts";
import { jobTask, type RangeRequest } from "../task.ts";
import type { Unpacked, UnpackedSource } from "../unpack/step.ts";

export interface FilePlan extends Cuts {
  kind: Kind | null;
  /** The own table of a file that has no kind. */
  table?: string;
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

export const task = jobTask(planStep);

async function planStep(lake: Lake, id: string): Promise<RangeRequest[]> {
  const planned = await runStage(lake, id, "plan", async (job, lake) => {
    const upload = pendingUpload(job);
    // A retry keeps its plan, since the ranges that it has finished were cut by it.
    const isPlanned = job.runs.some((run) => run.ranges > 0);
    const runs = upload && !isPlanned ? await planUpload(lake, id, upload) : job.runs;
    return (current) => {
      current.runs = runs;
      enterStage(current, "clean");
    };
  });
  return pendingRanges(planned);
}

async function planUpload(lake: Lake, job: string, upload: Upload): Promise<RunRecord[]> {
  const options = await orRefusal(() => optionsOf(lake, upload));
  if ("error" in options) return [{ ...newRun(job, upload.key), outcome: "refused", ...options }];
  const { members: all } = await readScratch<Unpacked>(lake.buckets, unpackedKey(job));
  const texts = all.filter((unpacked) => "text" in unpacked);
  const unchanged = await claimUnchanged(lake, upload, texts, options);

  async function planSource(unpacked: TextSource, options: RunOptions): Promise<Partial<RunRecord>> {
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
  for (const unpacked of all) {
    const found: Partial<RunRecord> =
      "error" in unpacked ? { error: unpacked.error } : await orRefusal(() => planSource(unpacked, options));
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

async function optionsOf({ catalog }: Lake, upload: Upload): Promise<RunOptions> {
  const options = checkedOptions(upload);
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
    const problem = unknownStudy(options.studies ?? []);
    if (problem) throw new InputError(problem);
    if (options.table) checkOwnTableName(options.table);
    return options;
  } catch (error) {
    throw new InputError(`${upload.key}: ${messageOf(error)}`);
  }
}

/** Finds the sources that already hold this content and, in the same write, keeps older uploads from replacing them. */
async function claimUnchanged(
  lake: Lake,
  upload: Upload,
  texts: TextSource[],
  options: RunOptions,
): Promise<PublishedSource[]> {
  let unchanged: PublishedSource[] = [];
  await updateManifest(lake.buckets, async (manifest): Promise<Manifest | undefined> => {
    unchanged = manifest.sources.filter((source) =>
      texts.some(
        (unpacked) => unpacked.source === source.name && fingerprintOf(unpacked, options) === source.fingerprint,
      ),
    );
    return unchanged.length > 0 && (await recordIfLatest(lake.landing, manifest, upload)) ? manifest : undefined;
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
    return { kind, table: options.table, layout, warnings, ...cuts };
  });
}
