import { setMaxListeners } from "node:events";
import { type MessagePort, Worker } from "node:worker_threads";
import { cleanUpAfterThread } from "../lake/local/folder-store.ts";
import type { TaskName } from "./handlers.ts";

const PROFILER_FLAGS = process.execArgv.filter((flag) => /^--cpu-prof(?:$|-.*=)/.test(flag));

export interface WorkerSetup {
  folder: string;
  threads: number;
}

/** On Fargate there is no folder. */
type PoolSetup = Pick<WorkerSetup, "threads"> & Partial<WorkerSetup>;

/** What a worker starts with: the lake, and the handlers to load before they are called. */
export interface WorkerData extends PoolSetup {
  preloaded: readonly TaskName[];
  /** One cell of shared memory, by which a thread that is busy computing learns that it can have help. */
  idleCores: Int32Array;
}

/** A task, or pieces of another thread's work. */
type Work = { task: TaskName; event: unknown } | { helps: MessagePort };

export type ToWorker = Work | "abort";

export type ErrorMessage = { error: { name: string; message: string; stack?: string } };
export type ResultMessage = { result: unknown } | ErrorMessage;
export type FromWorker = ResultMessage | { needsHelp: MessagePort } | { isWaiting: boolean };

/** Runs a task's handler. Once the signal is aborted, it settles as soon as the task does no more work. */
export type AbortableInvoke = (task: TaskName, event: unknown, signal?: AbortSignal) => Promise<unknown>;

/**
 * These compute for minutes without reading a message, so an abort ends their thread. The others are short, or are in
 * DuckDB, whose thread cannot be ended safely: they are told to interrupt their queries.
 */
const TERMINATED_ON_ABORT: readonly TaskName[] = [
  "unpack",
  "plan",
  "clean",
  "deduplicate",
  "extract",
  "train",
  "apply",
  "gather",
];

/**
 * Worker threads that run one task each at a time, as Lambda instances do. They start when work is at hand. A task may
 * have other threads help it while cores are idle.
 */
export class WorkerPool {
  /** With each, a promise that it has ended and has left nothing locked. */
  private readonly workers = new Map<Worker, Promise<void>>();
  private readonly idle: Worker[] = [];
  /** The tasks that wait for a thread, first come first. */
  private readonly waiting = new Set<() => void>();
  private busy = 0;
  /** The threads that use a core: they have work, and do not wait for their helpers. */
  private readonly computing = new Set<Worker>();
  private readonly idleCores = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

  constructor(
    private readonly script: URL,
    private readonly setup: PoolSetup,
  ) {}

  readonly invoke: AbortableInvoke = async (task, event, signal) => {
    if (this.busy < this.setup.threads) this.busy++;
    else await this.nextFreeThread(signal);
    try {
      signal?.throwIfAborted();
      const answer = await this.run({ task, event }, signal);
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

  private async run(work: Work, signal?: AbortSignal): Promise<ResultMessage> {
    // The worker that was busy last goes first: it has loaded the most code.
    const worker = this.idle.pop() ?? this.spawn();
    const endsOnAbort = "helps" in work || TERMINATED_ON_ABORT.includes(work.task);
    const abort = (): void => (endsOnAbort ? void worker.terminate() : worker.postMessage("abort"));
    const helpers: Promise<unknown>[] = [];
    const dismissal = new AbortController();
    setMaxListeners(0, dismissal.signal);
    signal?.addEventListener("abort", abort);
    worker.ref();
    this.setComputing(worker, true);
    try {
      const answer = await exchange(worker, work, (message) => {
        if ("isWaiting" in message) this.setComputing(worker, !message.isWaiting);
        // The thread that asked learns of a helper's death from their channel.
        else helpers.push(this.run({ helps: message.needsHelp }, dismissal.signal).catch(() => {}));
      });
      // The answer may have been on its way when the thread was ended.
      if (endsOnAbort) signal?.throwIfAborted();
      worker.unref();
      this.idle.push(worker);
      return answer;
    } catch (error) {
      dismissal.abort();
      await Promise.all([this.terminate(worker), ...helpers]);
      throw error;
    } finally {
      this.setComputing(worker, false);
      signal?.removeEventListener("abort", abort);
    }
  }

  private setComputing(worker: Worker, isComputing: boolean): void {
    if (isComputing) this.computing.add(worker);
    else this.computing.delete(worker);
    Atomics.store(this.idleCores, 0, this.setup.threads - this.computing.size);
  }

  private async terminate(worker: Worker): Promise<void> {
    worker.ref();
    await Promise.all([this.workers.get(worker), worker.terminate()]);
  }

  /** An idle worker does not keep the process alive. */
  private spawn(preloaded: readonly TaskName[] = []): Worker {
    const workerData: WorkerData = { ...this.setup, preloaded, idleCores: this.idleCores };
    // A worker would inherit the flags of the user's program, and cannot start with some, such as --input-type.
    const worker = new Worker(this.script, { workerData, execArgv: PROFILER_FLAGS });
    const { threadId } = worker;
    const forget = async (): Promise<void> => {
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
      const { folder } = this.setup;
      if (folder) await Promise.allSettled([cleanUpAfterThread(folder, threadId)]);
      this.workers.delete(worker);
    };
    // An error is followed by the exit, and `exchange` reports it if a task was running.
    this.workers.set(worker, new Promise((resolve) => worker.on("error", () => {}).once("exit", resolve)).then(forget));
    worker.unref();
    return worker;
  }
}

/** Rejects only if the worker itself dies, as when it runs out of memory. */
function exchange(
  worker: Worker,
  work: Work,
  onRequest: (message: Exclude<FromWorker, ResultMessage>) => void,
): Promise<ResultMessage> {
  return new Promise((resolve, reject) => {
    const onExit = (): void =>
      reject(new Error(`The worker that ran "${"task" in work ? work.task : "help"}" stopped.`));
    const onMessage = (message: FromWorker): void => {
      if ("needsHelp" in message || "isWaiting" in message) {
        onRequest(message);
        return;
      }
      worker.off("error", reject).off("exit", onExit).off("message", onMessage);
      resolve(message);
    };
    worker.once("error", reject).once("exit", onExit).on("message", onMessage);
    worker.postMessage(work, "helps" in work ? [work.helps] : []);
  });
}
