import { InputError } from "../errors.ts";
import { readManifest } from "../lake/manifest.ts";
import { submitJob } from "../pipeline/jobs/submit.ts";
import { planRebuild } from "../pipeline/rebuild.ts";
import { check, checkOptions, TEXT } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { followOwn } from "./follow.ts";
import { refresh } from "./refresh.ts";
import { requireDeployed, runsUnlessFailed } from "./run.ts";
import type { CallOptions, Run } from "./types.ts";

export async function rebuild(call: Call, source: string | undefined, options: CallOptions): Promise<{ runs: Run[] }> {
  if (source !== undefined) check("The source", source, TEXT);
  checkOptions(options, {});
  await requireDeployed(call, "rebuild");
  const { tasks, studies, failures, notes } = await planRebuild(call.lake, source);
  for (const note of notes) call.warn(note);
  call.signal.throwIfAborted();
  // Together, so that one training covers them all.
  const jobs = await followOwn(call, await Promise.all(tasks.map((task) => submitJob(call.lake, task))));
  const hasTrained = jobs.some(({ training, runs }) => training && runs.some(({ outcome }) => outcome !== "refused"));
  const isInUse = (await readManifest(call.lake.buckets)).uploads.length > 0;
  if (!hasTrained && isInUse) {
    // What could not be rebuilt is likely the cause of a failure here, and is the better thing to say.
    await refresh(call, studies, "The lake is rebuilt").catch((error) => failures.length > 0 || Promise.reject(error));
  }
  return runsUnlessFailed(call, jobs, failures.length > 0 ? new InputError(failures.join("\n")) : undefined);
}
