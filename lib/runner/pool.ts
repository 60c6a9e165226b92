import { Worker } from "node:worker_threads";
import type { Invoke, TaskName } from "./handlers.ts";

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

/** Worker threads that run one task each at a time, as Lambda instances do. They start when work is at hand. */
export class WorkerPool {
  private readonly workers = new Set<Worker>();
  private readonly idle: Worker[] = [];
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly script: URL,
    private readonly setup: WorkerSetup,
  ) {}

  readonly invoke: Invoke = async (task, event) => {
    const worker = await this.acquire();
    try {
      const answer = await exchange(worker, { task, event });
      this.idle.push(worker);
      if ("error" in answer) throw Object.assign(new Error(), answer.error);
      return answer.result;
    } finally {
      this.waiting.shift()?.();
    }
  };

  /** Starts workers ahead of their work, until there are this many. */
  prepare(count: number, tasks: readonly TaskName[]): void {
    while (this.workers.size < Math.min(count, this.setup.threads)) this.idle.unshift(this.spawn(tasks));
  }

  async close(): Promise<void> {
    await Promise.all([...this.workers].map((worker) => worker.terminate()));
  }

  /** The worker that was busy last goes first: it has loaded the most code. */
  private async acquire(): Promise<Worker> {
    while (this.idle.length === 0 && this.workers.size >= this.setup.threads) {
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
    return this.idle.pop() ?? this.spawn();
  }

  private spawn(preloaded: readonly TaskName[] = []): Worker {
    const worker = new Worker(this.script, { workerData: { ...this.setup, preloaded } satisfies WorkerData });
    this.workers.add(worker);
    const forget = (): void => {
      this.workers.delete(worker);
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
    };
    return worker.on("error", forget).on("exit", forget);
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
