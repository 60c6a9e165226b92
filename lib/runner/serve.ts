import { setMaxListeners } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../errors.ts";
import type { Lake } from "../lake/lake.ts";
import { type Done, type Offer, recruitWith, takePieces } from "../ml/parallel.ts";
import type { Invoke } from "./handlers.ts";
import { type FromWorker, type ResultMessage, resultOf, type ToWorker, type WorkerData } from "./messages.ts";

/** Makes this thread one of a `WorkerPool`'s. */
export function serve(lake: Lake, invokeOn: (lake: Lake) => Invoke): void {
  let running = new AbortController();
  const abortable: Lake = {
    ...lake,
    sql: { query: (sql, _, options) => lake.sql.query(sql, running.signal, options) },
  };
  const invoke = invokeOn(abortable);
  const collectors = new Map<number, (answers: ResultMessage[]) => void>();
  let offers = 0;

  if ((workerData as WorkerData).threads > 1) {
    recruitWith((offer) => {
      const id = offers++;
      tellPool({ offer, id });
      return async () => {
        tellPool({ collect: id });
        const answers = await new Promise<ResultMessage[]>((resolve) => collectors.set(id, resolve));
        collectors.delete(id);
        return answers.flatMap((answer) => resultOf(answer) as Done<unknown>);
      };
    });
  }
  parentPort?.on("message", async (message: ToWorker) => {
    if (message === "abort") return running.abort();
    if ("collected" in message) return collectors.get(message.collected)?.(message.answers);
    running = new AbortController();
    setMaxListeners(0, running.signal);
    tellPool(await answer("helps" in message ? help(abortable, message.helps) : invoke(message.task, message.event)));
  });
}

function tellPool(message: FromWorker): void {
  parentPort?.postMessage(message);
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

async function help(lake: Lake, { name, shared, pieces }: Offer): Promise<Done<unknown>> {
  const { PARALLEL_WORK } = await import("./parallel-work.ts");
  return takePieces(await PARALLEL_WORK[name](lake), shared as never, pieces);
}
