import { setMaxListeners } from "node:events";
import { Worker } from "node:worker_threads";
import { cleanUpAfterThread } from "../lake/local/folder-store.ts";
import type { Offer } from "../ml/parallel.ts";
import type { TaskName } from "./handlers.ts";
import {
  type FromWorker,
  type Request,
  type ResultMessage,
  resultOf,
  type ToWorker,
  type Work,
  type WorkerData,
} from "./messages.ts";

const PROFILER_FLAGS = process.execArgv.filter((flag) => /^--cpu-prof(?:$|-.*=)/.test(flag));

export interface WorkerSetup {
  folder: string;
  threads: number;
}

/** An offer that stands, and the threads that have joined it. */
interface OpenOffer {
  offer: Offer;
  helpers: Promise<ResultMessage>[];
  signal: AbortSignal;
}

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
 * offer pieces of its work to other threads, which take them while cores are idle.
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
  /** The oldest first. */
  private readonly offers = new Set<OpenOffer>();

  constructor(
    private readonly script: URL,
    private readonly setup: Omit<WorkerData, "preloaded">,
  ) {}

  readonly invoke: AbortableInvoke = async (task, event, signal) => {
    if (this.busy < this.setup.threads) this.busy++;
    else await this.nextFreeThread(signal);
    try {
      signal?.throwIfAborted();
      return resultOf(await this.run({ task, event }, signal));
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
    const offers = new Map<number, OpenOffer>();
    const dismissal = new AbortController();
    setMaxListeners(0, dismissal.signal);
    signal?.addEventListener("abort", abort);
    worker.ref();
    this.computing.add(worker);
    try {
      const answer = await exchange(worker, work, (request) => {
        if ("offer" in request) {
          const open = { offer: request.offer, helpers: [], signal: dismissal.signal };
          offers.set(request.id, open);
          this.offers.add(open);
          this.dispatchHelpers();
        } else {
          void this.collect(worker, request.collect, offers);
        }
      });
      // The answer may have been on its way when the thread was ended.
      if (endsOnAbort) signal?.throwIfAborted();
      worker.unref();
      this.idle.push(worker);
      return answer;
    } catch (error) {
      for (const open of offers.values()) this.offers.delete(open);
      dismissal.abort();
      await Promise.all([this.terminate(worker), ...[...offers.values()].flatMap(({ helpers }) => helpers)]);
      throw error;
    } finally {
      signal?.removeEventListener("abort", abort);
      this.computing.delete(worker);
      this.dispatchHelpers();
    }
  }

  /** Gives each idle core to an offer that has a piece left. */
  private dispatchHelpers(): void {
    for (const { offer, helpers, signal } of this.offers) {
      let left = offer.pieces.count - Atomics.load(offer.pieces.next, 0);
      for (; left > 0 && this.computing.size < this.setup.threads; left--) {
        // A helper that dies, as when it runs out of memory, fails the work that it helped with.
        helpers.push(this.run({ helps: offer }, signal).catch(({ name, message }) => ({ error: { name, message } })));
      }
    }
  }

  /** While a thread waits for its helpers, its core can help them in turn. */
  private async collect(worker: Worker, id: number, offers: Map<number, OpenOffer>): Promise<void> {
    const open = offers.get(id) as OpenOffer;
    this.offers.delete(open);
    if (open.helpers.length > 0) {
      this.computing.delete(worker);
      this.dispatchHelpers();
    }
    const answers = await Promise.all(open.helpers);
    if (open.signal.aborted) return;
    offers.delete(id);
    this.computing.add(worker);
    worker.postMessage({ collected: id, answers } satisfies ToWorker);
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
function exchange(worker: Worker, work: Work, onRequest: (request: Request) => void): Promise<ResultMessage> {
  return new Promise((resolve, reject) => {
    const onExit = (): void =>
      reject(new Error(`The worker that ran "${"task" in work ? work.task : "help"}" stopped.`));
    const onMessage = (message: FromWorker): void => {
      if ("offer" in message || "collect" in message) {
        onRequest(message);
        return;
      }
      worker.off("error", reject).off("exit", onExit).off("message", onMessage);
      resolve(message);
    };
    worker.once("error", reject).once("exit", onExit).on("message", onMessage);
    worker.postMessage(work);
  });
}
