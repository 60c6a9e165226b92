import { RULES_REVISION } from "../datasets/revision.ts";
import { InputError, messageOf, UsageError } from "../errors.ts";
import { saidOnce } from "../figures.ts";
import { encodingCalled } from "../formats/encodings/names.ts";
import type { Upload } from "../lake/landing.ts";
import { readSnapshot } from "../lake/snapshot.ts";
import type { Job } from "../pipeline/jobs/job.ts";
import { runsOf } from "../pipeline/jobs/runs.ts";
import { resubmit, submitBatch } from "../pipeline/jobs/submit.ts";
import { toMetadata } from "../pipeline/options.ts";
import { checkOwnTableName } from "../pipeline/tables.ts";
import { STUDY_NAMES, studyNames, unknownStudy } from "../studies/index.ts";
import { BOOLEAN, checkOptions, HEADER_RULES, listOf, NAME, type Rule, TEXT, wholeNumber } from "./arguments.ts";
import { inBatches } from "./batches.ts";
import { type Call, untilAborted } from "./calls.ts";
import { RunError } from "./errors.ts";
import { follow, followOwn } from "./follow.ts";
import { findInputs, type Incoming, type Input } from "./inputs.ts";
import { findJob } from "./runs.ts";
import type { CallOptions, Run, RunInput, RunOptions, Studies } from "./types.ts";

const LANDING_EVENT_MS = 100;

export const STUDIES: Rule = {
  expected: 'an array of the studies\' names, "all" or "none"',
  accepts: (value) => value === "all" || value === "none" || listOf(TEXT).accepts(value),
};

/** Lands the inputs, starts their jobs together so that one training covers them all, and follows them to their end. */
export async function run(call: Call, inputs: readonly RunInput[], options: RunOptions): Promise<{ runs: Run[] }> {
  checkOptions(options, {
    ...HEADER_RULES,
    studies: STUDIES,
    as: TEXT,
    drop: listOf(NAME),
    table: TEXT,
    dryRun: BOOLEAN,
    strict: BOOLEAN,
    rangeBytes: wholeNumber(1),
  });
  if (options.table !== undefined) {
    checkOwnTableName(options.table);
    if (options.map ?? options.rowPer)
      throw new UsageError("--table keeps a file's columns and rows as they are, so it takes no --map or --row-per.");
  }
  const studies = chosenStudies(options.studies, await studyNames(call.lake.buckets));
  const chosen = { ...options, encoding: encodingCalled(options.encoding), studies: options.dryRun ? [] : studies };
  const metadata = toMetadata(chosen);
  if (options.strict && !options.dryRun) await requireDeployed(call, "--strict");
  // Nothing lands in a lake that has lost its manifest.
  await readSnapshot(call.lake.buckets);
  const found = await findInputs(call, inputs, options.as, chosen);
  // On AWS the bucket's own event starts a job for each upload.
  const loadAll = (call: Call): ReturnType<typeof load> =>
    (options.table ? loadInTurn : load)(call, call.laptop ? inBatches(found) : found.map((one) => [one]), metadata);
  if (!options.dryRun) return runsUnlessFailed(call, ...(await loadAll(call)));
  const { onTemporaryLake } = await import("./dry-run.ts");
  const [jobs, notLanded] = await onTemporaryLake(call, loadAll);
  const runs = jobs.flatMap(runsOf).map((run) => ({ ...run, published: false }));
  return unlessFailed(
    runs,
    runs.flatMap(({ error }) => error ?? []),
    notLanded,
  );
}

/** For one table: each file's columns take the types that the files before it have set. */
async function loadInTurn(...[call, batches, metadata]: Parameters<typeof load>): ReturnType<typeof load> {
  const jobs: Job[] = [];
  try {
    for (const batch of batches) {
      const [loaded, notLanded] = await load(call, [batch], metadata);
      jobs.push(...loaded);
      if (notLanded) throw notLanded;
    }
    return [jobs, undefined];
  } catch (error) {
    if (call.signal.aborted || jobs.length === 0) throw error;
    return [jobs, error];
  }
}

/** Also returns why an input could not be landed after others had been. */
async function load(
  call: Call,
  batches: Input[][],
  metadata: Record<string, string>,
): Promise<[jobs: Job[], notLanded: unknown]> {
  const landed: Upload[][] = batches.map(() => []);
  let notLanded: unknown;
  try {
    for (const [at, batch] of batches.entries())
      for (const input of batch) landed[at].push(await land(call, await input.open(), metadata));
    call.signal.throwIfAborted();
  } catch (error) {
    const uploads = landed.flat();
    // On AWS the bucket's own event starts their jobs. On a laptop nothing would.
    if (call.signal.aborted && call.laptop) {
      for (const { key, version } of uploads) await call.lake.landing.delete(key, version);
    }
    if (call.signal.aborted || uploads.length === 0) throw error;
    notLanded = error;
  }
  // A deployed lake's trigger may be minutes away. It gives the job the same name, so only one of the two starts it.
  const jobs = await Promise.all(landed.flatMap((batch) => (batch.length > 0 ? submitBatch(call.lake, batch) : [])));
  return [await followOwn(call, jobs), notLanded];
}

export async function retry(call: Call, id: string, options: CallOptions): Promise<{ runs: Run[] }> {
  checkOptions(options, {});
  const job = await findJob(call, id);
  if (!job.upload) throw new InputError(`${id} was a training, not a run. Start another with: songlake train STUDY`);
  if (job.state === "succeeded") call.warn(`Run ${id} did not fail, so there is nothing to finish.`);
  if (job.state === "running") call.warn(`Run ${id} is still going. Following it.`);
  const current = await resubmit(call.lake, job.id);
  return runsUnlessFailed(call, await (current.attempt > job.attempt ? followOwn : follow)(call, [current]));
}

/** A stack's functions are those of its last deploy, and would pass over what they do not know. */
export async function requireDeployed({ lake, laptop }: Call, feature: string): Promise<void> {
  if (laptop) return;
  const { deployedRules = RULES_REVISION } = await lake.settings();
  if (deployedRules >= RULES_REVISION) return;
  throw new InputError(`The stack runs an earlier Songlake, and ${feature} needs this one. Update it with: cdk deploy`);
}

/** Undefined leaves the choice to the lake. */
export function chosenStudies(studies: Studies | undefined, known = STUDY_NAMES): string[] | undefined {
  if (studies === undefined) return undefined;
  const names = [studies].flat();
  if (names.join() === "none") return [];
  if (names.join() === "all") return known;
  const problem = unknownStudy(names, known);
  if (problem) throw new UsageError(problem);
  return [...new Set(names)];
}

async function land(
  { lake, laptop, signal, emit }: Call,
  { name, size, body }: Incoming,
  metadata: Record<string, string>,
): Promise<Upload> {
  signal.throwIfAborted();
  if (size) laptop?.prepareFor(size);
  async function* withProgress(): AsyncGenerator<Uint8Array> {
    const tell = (bytes: number): void =>
      emit({ type: "landing", source: name, bytes, ...(size !== undefined && { totalBytes: size }) });
    let bytes = 0;
    let toldAt = performance.now();
    tell(bytes);
    for await (const chunk of untilAborted(body, signal)) {
      bytes += chunk.length;
      if (performance.now() - toldAt > LANDING_EVENT_MS) {
        toldAt = performance.now();
        tell(bytes);
      }
      yield chunk;
    }
    tell(bytes);
  }
  try {
    return await lake.landing.put(name, withProgress(), metadata, size, signal);
  } catch (cause) {
    if (cause instanceof Error && "syscall" in cause)
      throw new Error(`${name}: it was not landed. ${messageOf(cause)}`, { cause });
    throw cause;
  }
}

export function runsUnlessFailed(call: Call, jobs: Job[], notLanded?: unknown): { runs: Run[] } {
  const runs = jobs.flatMap(runsOf);
  const failures = jobs.flatMap((job) => runsOf(job).flatMap((run) => (run.error ? [failureOf(call, job, run)] : [])));
  return unlessFailed(runs, failures, notLanded);
}

function unlessFailed(runs: Run[], failures: string[], notLanded: unknown): { runs: Run[] } {
  const said = saidOnce(
    failures.map((failure) => {
      const source = runs.find((run) => failure.startsWith(`${run.source}: `))?.source;
      return source === undefined ? { message: failure } : { source, message: failure.slice(source.length + 2) };
    }),
  );
  if (notLanded) throw new RunError([...said, messageOf(notLanded)].join("\n"), runs, { cause: notLanded });
  if (said.length > 0) throw new RunError(said.join("\n"), runs);
  return { runs };
}

function failureOf({ lakeFlag }: Call, job: Job, run: Run): string {
  if (job.runs.some(({ id, outcome }) => id === run.id && outcome === "refused")) return `${run.error}`;
  const tables = run.published ? "Its rows are published." : "The tables are as they were.";
  return `${run.source}: ${run.error}\n${tables} To finish the run: songlake retry ${run.id}${lakeFlag}`;
}
