import type { Lake } from "../lake/lake.ts";
import type { LambdaTask } from "../pipeline/resources.ts";
import type { Task } from "../pipeline/task.ts";

export type TaskName = LambdaTask | "train";

/** Runs a task's handler, wherever that is. */
export type Invoke = (task: TaskName, event: unknown) => Promise<unknown>;

const STEPS: Record<TaskName, () => Promise<{ task: Task }>> = {
  unpack: () => import("../pipeline/unpack/step.ts"),
  plan: () => import("../pipeline/plan/step.ts"),
  clean: () => import("../pipeline/clean/step.ts"),
  deduplicate: () => import("../pipeline/deduplicate/step.ts"),
  extract: () => import("../pipeline/extract/step.ts"),
  publish: () => import("../pipeline/publish/step.ts"),
  "claim-training": () => import("../pipeline/claim-training/step.ts"),
  train: () => import("../pipeline/train/step.ts"),
  share: () => import("../pipeline/share/step.ts"),
  apply: () => import("../pipeline/apply/step.ts"),
  gather: () => import("../pipeline/gather/step.ts"),
  summarise: () => import("../pipeline/summarise/step.ts"),
  report: () => import("../pipeline/report/step.ts"),
  finish: () => import("../pipeline/finish/step.ts"),
};

export async function loadHandlers(tasks: readonly TaskName[]): Promise<void> {
  await Promise.all(tasks.map((task) => STEPS[task]()));
}

export function invokeInThisThread(lake: Lake): Invoke {
  return async (task, event) => (await STEPS[task]()).task(lake, event);
}
