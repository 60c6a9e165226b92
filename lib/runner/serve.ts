import { setMaxListeners } from "node:events";
import { MessageChannel, type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { messageOf } from "../errors.ts";
import type { Lake } from "../lake/lake.ts";
import { type Done, type Pieces, recruitWith, takePieces } from "../ml/parallel.ts";
import type { Invoke } from "./handlers.ts";
import { PARALLEL_WORK } from "./parallel-work.ts";
import type { ErrorMessage, FromWorker, ResultMessage, ToWorker, WorkerData } from "./pool.ts";

/** What a thread hands to its helper. It goes by a channel of their own, so that it is copied once. */
interface Assignment {
  name: string;
  shared: never;
  pieces: Pieces;
}

/** Makes this thread one of a `WorkerPool`'s. */
export function serve(lake: Lake, invokeOn: (lake: Lake) => Invoke): void {
  const { idleCores }: WorkerData = workerData;
  let running = new AbortController();
  const abortable: Lake = {
    ...lake,
    sql: { query: (sql, _, options) => lake.sql.query(sql, running.signal, options) },
  };
  const invoke = invokeOn(abortable);
  recruitWith({
    recruit: (name, shared, pieces) =>
      takeCore(idleCores) ? recruit({ name, shared: shared as never, pieces }) : undefined,
    setWaiting: (isWaiting) => tellPool({ isWaiting }),
  });
  parentPort?.on("message", async (message: ToWorker) => {
    if (message === "abort") return running.abort();
    running = new AbortController();
    setMaxListeners(0, running.signal);
    tellPool(await answer("helps" in message ? help(abortable, message.helps) : invoke(message.task, message.event)));
  });
}

function tellPool(message: FromWorker): void {
  parentPort?.postMessage(message, "needsHelp" in message ? [message.needsHelp] : []);
}

async function answer(work: Promise<unknown>): Promise<ResultMessage> {
  try {
    return { result: await work };
  } catch (error) {
    // A thrown error loses its name on the way between threads, and the state machine retries by name.
    const { name = "Error", stack } = error as Partial<Error>;
    return { error: { name, message: messageOf(error), stack } };
  }
}

function takeCore(idleCores: Int32Array): boolean {
  const idle = Atomics.load(idleCores, 0);
  return idle > 0 && Atomics.compareExchange(idleCores, 0, idle, idle - 1) === idle;
}

function recruit(assignment: Assignment): Promise<Done<unknown>> {
  const { port1: helper, port2 } = new MessageChannel();
  helper.postMessage(assignment);
  tellPool({ needsHelp: port2 });
  return new Promise((resolve, reject) => {
    helper.once("message", (message: { result: Done<unknown> } | ErrorMessage) => {
      helper.close();
      if ("error" in message) reject(Object.assign(new Error(), message.error));
      else resolve(message.result);
    });
    helper.once("close", () => reject(new Error(`A thread that worked on ${assignment.name} stopped.`)));
  });
}

async function help(lake: Lake, recruiter: MessagePort): Promise<void> {
  const { name, shared, pieces }: Assignment = receiveMessageOnPort(recruiter)?.message ?? {};
  recruiter.postMessage(await answer(PARALLEL_WORK[name](lake).then((work) => takePieces(work, shared, pieces))));
}
