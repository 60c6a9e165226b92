import type { Offer } from "../ml/parallel.ts";
import type { TaskName } from "./handlers.ts";

/** What a worker starts with. */
export interface WorkerData {
  /** The lake's. On Fargate there is none. */
  folder?: string;
  threads: number;
  /** The handlers to load before they are called. */
  preloaded: readonly TaskName[];
}

/** A task, or pieces of another thread's work. */
export type Work = { task: TaskName; event: unknown } | { helps: Offer };

export type ResultMessage = { result: unknown } | { error: { name: string; message: string; stack?: string } };

/** What a thread asks of the pool while it works. It collects each offer once it has no piece left to take. */
export type Request = { offer: Offer; id: number } | { collect: number };

export type ToWorker = Work | "abort" | { collected: number; answers: ResultMessage[] };
export type FromWorker = ResultMessage | Request;

export function resultOf(answer: ResultMessage): unknown {
  if ("error" in answer) throw Object.assign(new Error(), answer.error);
  return answer.result;
}
