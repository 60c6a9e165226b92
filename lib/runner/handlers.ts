import type { Handler } from "../../lambdas/task.ts";
import type { Lake } from "../lake/lake.ts";
import type { LambdaTask } from "../pipeline/resources.ts";

export type TaskName = LambdaTask | "train";

/** Runs a task's handler, wherever that is. */
export type Invoke = (task: TaskName, event: unknown) => Promise<unknown>;

const HANDLERS: Record<TaskName, () => Promise<{ handler: Handler }>> = {
  unpack: () => import("../../lambdas/unpack.ts"),
  plan: () => import("../../lambdas/plan.ts"),
  clean: () => import("../../lambdas/clean.ts"),
  deduplicate: () => import("../../lambdas/deduplicate.ts"),
  extract: () => import("../../lambdas/extract.ts"),
  publish: () => import("../../lambdas/publish.ts"),
  "claim-training": () => import("../../lambdas/claim-training.ts"),
  summarise: () => import("../../lambdas/summarise.ts"),
  train: () => import("../../lambdas/train.ts"),
  finish: () => import("../../lambdas/finish.ts"),
};

export async function loadHandlers(tasks: readonly TaskName[]): Promise<void> {
  await Promise.all(tasks.map((task) => HANDLERS[task]()));
}

export function invokeInThisThread(lake: Lake): Invoke {
  return async (task, event) => (await HANDLERS[task]()).handler.on(lake, event);
}
