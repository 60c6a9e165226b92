import { setMaxListeners } from "node:events";
import { UsageError } from "../errors.ts";
import { CALL_RULES, checkFields, isRecord } from "./arguments.ts";
import { AbortError } from "./errors.ts";
import type { Connection } from "./location.ts";
import type { CallOptions, Progress } from "./types.ts";

/** What a use case is given. The queries of its `lake` refuse damaged tables, and stop when its signal is aborted. */
export interface Call extends Connection {
  readonly signal: AbortSignal;
  /** Tells the caller. */
  emit(event: Progress): void;
  warn(message: string): void;
}

/** Gives every use case the same treatment of signals, progress and closing. */
export class Calls {
  private readonly pending = new Set<Promise<unknown>>();
  /** For each result that is still being read, and each server, what ends it. */
  private readonly streams = new Set<() => Promise<unknown>>();
  private closing?: Promise<void>;

  constructor(private readonly connection: Connection) {}

  run<Result>(options: CallOptions, useCase: (call: Call) => Promise<Result>): Promise<Result> {
    return this.track(options, () => useCase(this.begin(options, new AbortController())));
  }

  /** For a result that is read page by page. Reading may stop at any point, so `close` ends it and does not wait for it. */
  paged<Result extends { pages: AsyncIterable<unknown> }>(
    options: CallOptions,
    useCase: (call: Call) => Promise<Result>,
  ): Promise<Result> {
    return this.track(options, async () => {
      const controller = new AbortController();
      const result = await useCase(this.begin(options, controller));
      const pages = result.pages[Symbol.asyncIterator]();
      const end = async (): Promise<IteratorReturnResult<undefined>> => {
        this.streams.delete(end);
        controller.abort(closed());
        // A generator that has not begun would skip its `finally`. This read fails at once, and runs it.
        await pages.next().catch(() => {});
        await pages.return?.();
        return { done: true, value: undefined };
      };
      const next = (): Promise<IteratorResult<unknown>> =>
        this.track(options, () => pages.next()).then(
          async (page) => (page.done ? end() : page),
          (error) => end().then(() => Promise.reject(error)),
        );
      this.streams.add(end);
      return { ...result, pages: { [Symbol.asyncIterator]: () => ({ next, return: end }) } };
    });
  }

  /** The items of a paged result, which end with the first one after an abort and not with the rest of its page. */
  async *items<Item>(pages: AsyncIterable<Item[]>, { signal }: CallOptions): AsyncGenerator<Item> {
    for await (const page of pages) {
      for (const item of page) {
        if (signal?.aborted) throw aborted(signal);
        yield item;
      }
    }
  }

  /** For what outlasts its call: it ends when the signal is aborted, or the lake is closed. */
  keepOpen(close: () => Promise<void>, signal: AbortSignal): void {
    let closing: Promise<unknown> | undefined;
    const end = (): Promise<unknown> => {
      signal.removeEventListener("abort", end);
      closing ??= Promise.allSettled([close()]).then(() => this.streams.delete(end));
      return closing;
    };
    this.streams.add(end);
    if (signal.aborted) void end();
    else signal.addEventListener("abort", end);
  }

  close(): Promise<void> {
    this.closing ??= this.drain();
    return this.closing;
  }

  private async drain(): Promise<void> {
    const endStreams = (): Promise<unknown>[] => [...this.streams].map((end) => end());
    await Promise.allSettled([...endStreams(), ...this.pending]);
    // Those that the last calls have only now returned.
    await Promise.allSettled(endStreams());
    await this.connection.laptop?.close();
  }

  private async track<Result>(options: CallOptions, work: () => Promise<Result>): Promise<Result> {
    if (this.closing) throw closed();
    const { signal, onProgress } = isRecord(options as unknown) ? options : ({} as CallOptions);
    checkFields("The options", { signal, onProgress }, CALL_RULES);
    let result: Promise<Result> | undefined;
    try {
      signal?.throwIfAborted();
      result = work();
      this.pending.add(result);
      return await result;
    } catch (error) {
      // An abort surfaces in many forms, such as a broken download or an interrupted query.
      throw signal?.aborted ? aborted(signal) : error;
    } finally {
      if (result) this.pending.delete(result);
    }
  }

  private begin(options: CallOptions | null, own: AbortController): Call {
    // The listeners go on a signal of the call's own: Node warns of more than ten on the caller's.
    const signal = AbortSignal.any([own.signal, ...(options?.signal ? [options.signal] : [])]);
    setMaxListeners(0, signal);
    const { lake } = this.connection;
    const emit = (event: Progress): void => options?.onProgress?.(event);
    return {
      ...this.connection,
      lake: {
        ...lake,
        sql: {
          async query(sql, own, queryOptions) {
            const { guardedQuery } = await import("../pipeline/guard.ts");
            return guardedQuery(lake, sql, own ? AbortSignal.any([signal, own]) : signal, queryOptions);
          },
        },
      },
      signal,
      emit,
      warn: (message) => emit({ type: "warning", message }),
    };
  }
}

/** A caller's iterable may wait for ever for its next item, and an abort must not wait with it. */
export async function* untilAborted<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  signal: AbortSignal,
): AsyncGenerator<Item> {
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  let failRead = (_reason: unknown): void => {};
  const onAbort = (): void => failRead(signal.reason);
  signal.addEventListener("abort", onAbort);
  try {
    for (;;) {
      signal.throwIfAborted();
      const next = await new Promise<IteratorResult<Item>>((resolve, reject) => {
        failRead = reject;
        Promise.resolve(iterator.next()).then(resolve, reject);
      });
      if (next.done) return;
      yield next.value;
    }
  } finally {
    signal.removeEventListener("abort", onAbort);
    // Not awaited, since it queues behind a read that has stalled.
    Promise.resolve(iterator.return?.()).catch(() => {});
  }
}

function aborted({ reason }: AbortSignal): AbortError {
  return new AbortError("The call was aborted.", { cause: reason });
}

function closed(): UsageError {
  return new UsageError("The lake is closed. Open it again with openLake.");
}
