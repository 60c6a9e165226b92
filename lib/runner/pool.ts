import { Worker } from "node:worker_threads";
import { cleanUpAfterThread } from "../lake/local/folder-store.ts";
import type { TaskName } from "./handlers.ts";

const PROFILER_FLAGS = process.execArgv.filter((flag) => /^--cpu-prof(?:$|-.*=)/.test(flag));

export interface WorkerSetup {
  folder: string;
  threads: number;
}

/** What a worker starts with: the lake, and the handlers to load before they are called. */
export interface WorkerData extends WorkerSetup {
  preloaded: readonly TaskName[];
}

export interface TaskMessage {
  task: TaskName;
  event: unknown;
}

export type ResultMessage = { result: unknown } | { error: { name: string; message: string; stack?: string } };

/** Runs a task's handler. Once the signal is aborted, it settles as soon as the task does no more work. */
export type AbortableInvoke = (task: TaskName, event: unknown, signal?: AbortSignal) => Promise<unknown>;

/**
 * These compute for minutes without reading a message, so an abort ends their thread. The others are short, or are in
 * DuckDB, whose thread cannot be ended safely: they are told to interrupt their queries.
 */
const TERMINATED_ON_ABORT: readonly TaskName[] = ["unpack", "plan", "clean", "deduplicate", "extract", "train"];

/** Worker threads that run one task each at a time, as Lambda instances do. They start when work is at hand. */
export class WorkerPool {
  /** With each, a promise that it has ended and has left nothing locked. */
  private readonly workers = new Map<Worker, Promise<void>>();
  private readonly idle: Worker[] = [];
  /** The tasks that wait for a thread, first come first. */
  private readonly waiting = new Set<() => void>();
  private busy = 0;

  constructor(
    private readonly script: URL,
    private readonly setup: WorkerSetup,
  ) {}

  readonly invoke: AbortableInvoke = async (task, event, signal) => {
    if (this.busy < this.setup.threads) this.busy++;
    else await this.nextFreeThread(signal);
    try {
      signal?.throwIfAborted();
      // The worker that was busy last goes first: it has loaded the most code.
      const answer = await this.runOn(this.idle.pop() ?? this.spawn(), { task, event }, signal);
      if ("error" in answer) throw Object.assign(new Error(), answer.error);
      return answer.result;
    } finally {
      const [next] = this.waiting;
      if (this.waiting.delete(next)) next();
      else this.busy--;
    }
  };

  /** Starts workers ahead of their work, until there are this many. */
  prepare(count: number, tasks: readonly TaskName[]): void {
    while (this.workers.size < Math.min(count, this.setup.threads)) this.idle.unshift(this.spawn(tasks));
  }

  async close(): Promise<void> {
    await Promise.all([...this.workers.keys()].map((worker) => this.terminate(worker)));
  }

  private nextFreeThread(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const abort = (): void => {
        this.waiting.delete(wake);
        reject(signal?.reason);
      };
      const wake = (): void => {
        signal?.removeEventListener("abort", abort);
        resolve();
      };
      signal?.addEventListener("abort", abort);
      this.waiting.add(wake);
    });
  }

  private async runOn(worker: Worker, message: TaskMessage, signal?: AbortSignal): Promise<ResultMessage> {
    const endsOnAbort = TERMINATED_ON_ABORT.includes(message.task);
    const abort = (): void => (endsOnAbort ? void worker.terminate() : worker.postMessage("abort"));
    signal?.addEventListener("abort", abort);
    worker.ref();
    try {
      const answer = await exchange(worker, message);
      // The answer may have been on its way when the thread was ended.
      if (endsOnAbort) signal?.throwIfAborted();
      worker.unref();
      this.idle.push(worker);
      return answer;
    } catch (error) {
      await this.terminate(worker);
      throw error;
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  private async terminate(worker: Worker): Promise<void> {
    worker.ref();
    await Promise.all([this.workers.get(worker), worker.terminate()]);
  }

  /** An idle worker does not keep the process alive. */
  private spawn(preloaded: readonly TaskName[] = []): Worker {
    const workerData: WorkerData = { ...this.setup, preloaded };
    // A worker would inherit the flags of the user's program, and cannot start with some, such as --input-type.
    const worker = new Worker(this.script, { workerData, execArgv: PROFILER_FLAGS });
    const { threadId } = worker;
    const forget = async (): Promise<void> => {
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
      await Promise.allSettled([cleanUpAfterThread(this.setup.folder, threadId)]);
      this.workers.delete(worker);
    };
    // An error is followed by the exit, and `exchange` reports it if a task was running.
    this.workers.set(worker, new Promise((resolve) => worker.on("error", () => {}).once("exit", resolve)).then(forget));
    worker.unref();
    return worker;
  }
}

/** Rejects only if the worker itself dies, as when it runs out of memory. */
function exchange(worker: Worker, message: TaskMessage): Promise<ResultMessage> {
  return new Promise((resolve, reject) => {
    const onExit = (): void => reject(new Error(`The worker that ran "${message.task}" stopped.`));
    worker.once("error", reject).once("exit", onExit);
    worker.once("message", (answer: ResultMessage) => {
      worker.off("error", reject).off("exit", onExit);
      resolve(answer);
    });
    worker.postMessage(message);
  });
}
