import type { Upload } from "../../lake/landing.ts";
import type { Job, JobTask } from "./job.ts";

/** What a job does with one of its uploads. Each is published, refused and rolled back without regard to the others. */
export interface Load extends Pick<Job, "rebuilds" | "runs" | "startedAt"> {
  /** The job's own id, or in a batch that and a number. It is the id of the upload's run, or begins those of its members. */
  id: string;
  upload: Upload;
}

/** Each upload of a job with the id of its load. */
export function uploadsOf({ id, upload, batch }: JobTask): Pick<Load, "id" | "upload">[] {
  if (batch) return batch.map((upload, at) => ({ id: `${id}-${at + 1}`, upload }));
  return upload ? [{ id, upload }] : [];
}

export function loadsOf(job: Job): Load[] {
  const { rebuilds, startedAt } = job;
  return uploadsOf(job).map(({ id, upload }) => {
    return { id, upload, rebuilds, startedAt, runs: job.runs.filter((run) => isRunOf(id, run.id)) };
  });
}

/** None once the job's rows are loaded. */
export function pendingLoads(job: Job): Load[] {
  return job.loaded ? [] : loadsOf(job);
}

export function uploadOfRun(job: JobTask, run: string): Upload | undefined {
  return uploadsOf(job).find(({ id }) => isRunOf(id, run))?.upload;
}

export function isRunOf(load: string, run: string): boolean {
  return run.startsWith(load) && (run.length === load.length || run[load.length] === "-");
}
