import type { Lake } from "../../lake/lake.ts";
import { jobOfRun } from "../../lake/manifest.ts";
import { syncCatalog, syncOwnTables } from "../../lake/snapshot.ts";
import { TABLES } from "../tables.ts";
import { executionName, findJob, isRunning, type Job, updateJob } from "./job.ts";
import { failure } from "./observe.ts";
import { runsOf } from "./runs.ts";
import { recordRuns } from "./runs-table.ts";
import { enterStage } from "./stages.ts";

/**
 * Ends the job of an execution that failed, timed out or was stopped, unless it has moved on. Returns the job's id.
 * `reported` is the cause in an event that says so, which may come while the execution is still described as running.
 */
export async function recordFailure(lake: Lake, execution: string, reported?: string): Promise<string> {
  const id = jobOfRun(execution);
  const status = await lake.executions.status(execution);
  const cause = status?.state === "failed" ? status.cause : reported;
  if (cause === undefined || !(await findJob(lake.buckets, id))) return id;
  const fail = await failure(lake.buckets, cause);
  const isCurrent = (job: Job): boolean => isRunning(job) && executionName(job) === execution;
  const job = await updateJob(lake.buckets, id, isCurrent, (current) => {
    enterStage(current, current.stage);
    fail(current);
  });
  if (job.state !== "failed") return id;
  await recordRuns(lake.buckets, job);
  // A job without an error of its own reached Finish, which has announced it.
  if (job.error && executionName(job) === execution) await lake.announce?.("Run finished", runsOf(job));
  // It may have moved a pointer and then failed before the catalog had followed.
  await syncCatalog(lake, TABLES);
  await syncOwnTables(lake);
  return id;
}
