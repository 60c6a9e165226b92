import { InputError } from "../errors.ts";
import { listed } from "../figures.ts";
import { jobOfRun } from "../lake/manifest.ts";
import { estimateInCloud } from "../pipeline/jobs/cost.ts";
import { lostRecords } from "../pipeline/jobs/history.ts";
import { type Job, listJobIds, STAGES } from "../pipeline/jobs/job.ts";
import { observeJob, observeJobs } from "../pipeline/jobs/observe.ts";
import { runsOf } from "../pipeline/jobs/runs.ts";
import { DEFAULT_CONCURRENCY } from "../pipeline/resources.ts";
import { check, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import type { JobUsage, Run, RunDetails } from "./types.ts";

export async function listRuns({ lake, lakeFlag, warn }: Call): Promise<{ runs: Run[] }> {
  const jobs = await observeJobs(lake);
  const lost = await lostRecords(lake.buckets, jobs);
  if (lost.length > 0) {
    warn(
      `Job ${listed(lost)} is left out, since its record is missing or damaged. To mend it: songlake rebuild${lakeFlag}`,
    );
  }
  return { runs: jobs.flatMap(runsOf) };
}

export async function showRuns(call: Call, id: string): Promise<{ runs: RunDetails[] }> {
  const job = await findJob(call, id);
  const { usage, estimate } = usageOf(call, job);
  const shown = runsOf(job).filter((run) => !id.includes("-") || run.id === id);
  return { runs: shown.map((run) => ({ ...run, usage, estimate })) };
}

export async function usage(call: Call, id: string): Promise<JobUsage> {
  return usageOf(call, await findJob(call, id));
}

/** The job of a run, by the run's id or the start of it. */
export async function findJob({ lake, lakeFlag }: Call, run: string): Promise<Job> {
  check("The id", run, TEXT);
  const start = jobOfRun(run);
  const matches = (await listJobIds(lake.buckets)).filter((id) => start !== "" && id.startsWith(start));
  if (matches.length > 1) throw new InputError(`${matches.length} runs start with "${run}". Give more of the id.`);
  const job = matches.length === 1 ? await observeJob(lake, matches[0]) : undefined;
  if (job && (run === start || job.runs.some(({ id }) => id === run))) return job;
  throw new InputError(`There is no run "${run}". To list them: songlake runs${lakeFlag}`);
}

function usageOf({ laptop }: Call, { usage, seconds, runs }: Job): JobUsage {
  const rows = runs.reduce((sum, run) => sum + run.rows.kept, 0);
  return {
    usage: Object.fromEntries(STAGES.flatMap((stage) => (usage[stage] ? [[stage, usage[stage]]] : []))),
    seconds,
    estimate: estimateInCloud({ usage, rows, measuredOn: laptop ? "laptop" : "aws" }, DEFAULT_CONCURRENCY),
    concurrency: DEFAULT_CONCURRENCY,
  };
}
