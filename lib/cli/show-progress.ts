import type { Progress, Stage, StageProgress } from "../api/types.ts";
import { byteSize, count } from "../figures.ts";
import { showProgress, warn } from "./terminal.ts";

/** What each stage is called, and the share of the bar that is full when it begins and when it ends. */
const STAGE_PROGRESS: Record<Stage, [label: string, from: number, to: number]> = {
  unpack: ["Unpacking", 0, 0.02],
  plan: ["Planning", 0.02, 0.04],
  clean: ["Cleaning", 0.04, 0.35],
  deduplicate: ["Dropping duplicates", 0.35, 0.38],
  extract: ["Extracting features", 0.38, 0.7],
  publish: ["Publishing", 0.7, 0.72],
  wait: ["Waiting for other runs", 0.72, 0.72],
  train: ["Training", 0.72, 0.8],
  apply: ["Applying", 0.8, 0.88],
  gather: ["Gathering", 0.88, 0.9],
  summarise: ["Running the analyses", 0.9, 0.96],
  report: ["Writing the report", 0.96, 0.98],
  finish: ["Finishing", 0.98, 1],
};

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

function showStage({ source, position, jobs, stage, seconds, ranges }: StageProgress): void {
  const [label, from, to] = STAGE_PROGRESS[stage];
  const subject = source === undefined ? "" : `${source}${jobs > 1 ? ` (${position} of ${jobs})` : ""}: `;
  const done = ranges ? ` ${ranges.done}/${ranges.total}` : "";
  const share = ranges ? ranges.done / ranges.total : 0;
  showProgress(`${subject}${label}${done}, ${Math.round(seconds)} s`, from + (to - from) * share);
}
