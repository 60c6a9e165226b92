import type { Lake } from "../../lake/lake.ts";
import { readLease, updateLease } from "../claim-training/lease.ts";
import { executionName, type Job } from "../jobs/job.ts";
import { runsOf, sharedFailure } from "../jobs/runs.ts";
import { recordRuns } from "../jobs/runs-table.ts";
import { enterStage, runStage } from "../jobs/stages.ts";
import { jobTask } from "../task.ts";
import { sweep } from "./sweep.ts";

/** A Fail state's cause may be 32,768 characters long; the job's record has the whole. */
const LONGEST_CAUSE = 4000;

export const task = jobTask(finishStep);

async function finishStep(lake: Lake, id: string): Promise<{ failed: boolean; cause: string }> {
  const finished = await runStage(lake, id, "finish", async (job, lake) => {
    const execution = executionName(job);
    if ((await readLease(lake.buckets)).holder?.execution === execution) {
      await sweep(lake, execution);
      await updateLease(lake.buckets, async ({ round, holder, finished }) => {
        if (holder?.execution !== execution) return undefined;
        return { round, finished: job.training?.settings ? finished : { round, studies: job.studies } };
      });
    }
    // The table first: whoever sees the job end can then query its runs.
    end(job);
    await recordRuns(lake.buckets, job);
    await lake.announce?.("Run finished", runsOf(job));
    return (current) => {
      end(current);
      // As the table has them, since either may be made again from the other.
      current.seconds = job.seconds;
    };
  });
  return { failed: finished.state === "failed", cause: causesOf(finished).join("\n").slice(0, LONGEST_CAUSE) };
}

function end(job: Job): void {
  enterStage(job, "finish");
  job.state = causesOf(job).length > 0 ? "failed" : "succeeded";
}

function causesOf(job: Job): string[] {
  return [...job.runs.map((run) => run.error), sharedFailure(job)].filter((cause) => cause !== undefined);
}
