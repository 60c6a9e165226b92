import type { Progress, Stage, StageProgress } from "../api/types.ts";
import { byteSize, count } from "../figures.ts";
import { canShowProgress, showProgress, warn } from "./terminal.ts";

const STAGE_LABELS: Record<Stage, string> = {
  unpack: "Unpacking",
  plan: "Planning",
  clean: "Cleaning",
  deduplicate: "Dropping duplicates",
  extract: "Extracting features",
  publish: "Publishing",
  wait: "Waiting for other runs",
  train: "Training",
  apply: "Applying",
  gather: "Adding up",
  summarise: "Running the analyses",
  report: "Writing the report",
  finish: "Finishing",
};

/** Once is enough for a folder of many files. */
let saidQueryable = false;

/** Warnings go to standard error, and the rest to the progress bar. A command shows its own results. */
export function onProgress(event: Progress): void {
  if (event.type === "warning") warn(event.message);
  if (event.type === "stage") showStage(event);
  if (event.type === "landing") {
    const { source, bytes, totalBytes } = event;
    showProgress(`Landing ${source}: ${byteSize(bytes)}`, totalBytes ? bytes / totalBytes : undefined);
  }
  if (event.type === "lookup") {
    const { done, total, found } = event;
    showProgress(`Looked up ${count(done)} of ${count(total)}, found ${count(found)}`, done / total);
  }
}

function showStage(progress: StageProgress): void {
  const { source, position, jobs, stage, seconds, secondsLeft, studies = [], queryable } = progress;
  // Training begins once every file of the call is loaded.
  if (queryable && !saidQueryable && (jobs === 1 || stage === "train") && canShowProgress()) {
    saidQueryable = true;
    warn("The rows are in the tables and can be queried now. The studies and the report follow.");
  }
  const subject = source === undefined ? "" : `${source}${jobs > 1 ? ` (${position} of ${jobs})` : ""}: `;
  const counted = progress.ranges ?? progress.slices;
  const work = [STAGE_LABELS[stage], studies.join(", "), counted && `${counted.done}/${counted.total}`].filter(Boolean);
  const left = secondsLeft === undefined ? "" : `, about ${roughly(secondsLeft)} left`;
  showProgress(`${subject}${work.join(" ")}, ${Math.round(seconds)} s${left}`, progress.share);
}

function roughly(seconds: number): string {
  if (seconds >= 90) return `${Math.round(seconds / 60)} min`;
  return `${seconds > 10 ? 5 * Math.round(seconds / 5) : seconds} s`;
}
