/** Numbered pieces of work, such as folds or trees, each of which depends on `shared` and its number alone. */
export interface ParallelWork<Shared, Result> {
  /** Its key in lib/runner/parallel-work.ts, by which another thread finds it. */
  readonly name: string;
  /** Each thread calls it once, and then calls what it returns for every piece that it takes. */
  prepare(shared: Shared): (piece: number) => Result | Promise<Result>;
}

/** The pieces that no thread has taken yet. */
export interface Pieces {
  readonly count: number;
  /** One cell of shared memory: the next piece's number. */
  readonly next: Int32Array;
}

export type Done<Result> = [piece: number, result: Result][];

/** Work that other threads may join whenever a core is idle. */
export interface Offer {
  name: string;
  shared: unknown;
  pieces: Pieces;
}

/** Makes the offer, and returns what ends it: that waits for the helpers, and gives what they did. */
export type Recruit = (offer: Offer) => () => Promise<Done<unknown>>;

let recruit: Recruit | undefined;

/** For the runner. Without it, this thread does all the work. */
export function recruitWith(recruiter: Recruit): void {
  recruit = recruiter;
}

/**
 * Does the first piece here, and the others here or on any core that is or becomes idle. It gives their results in order.
 * `shared` and the results are copied between threads, so they are plain data and typed arrays. Starting a thread takes
 * about a tenth of a second.
 */
export async function inParallel<Shared, Result>(
  work: ParallelWork<Shared, Result>,
  shared: Shared,
  count: number,
  isWorthAThread = true,
): Promise<Result[]> {
  const pieces = { count, next: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
  let collect: ReturnType<Recruit> | undefined;
  const offer = (): void => {
    if (isWorthAThread && count > 1) collect ??= recruit?.({ name: work.name, shared, pieces });
  };
  // No helper may go on after a failure has been reported.
  const outcomes = [
    ...(await Promise.allSettled([takePieces(work, shared, pieces, offer)])),
    ...(await Promise.allSettled(collect ? [collect()] : [])),
  ];
  const results = new Array<Result>(count);
  for (const outcome of outcomes) {
    if (outcome.status === "rejected") throw outcome.reason;
    for (const [piece, result] of outcome.value) results[piece] = result as Result;
  }
  return results;
}

/** Does pieces until none is left. After a failure, no thread takes another. */
export async function takePieces<Shared, Result>(
  work: ParallelWork<Shared, Result>,
  shared: Shared,
  { count, next }: Pieces,
  beforeEach?: () => void,
): Promise<Done<Result>> {
  const done: Done<Result> = [];
  let run: ReturnType<typeof work.prepare> | undefined;
  try {
    for (let piece = Atomics.add(next, 0, 1); piece < count; piece = Atomics.add(next, 0, 1)) {
      beforeEach?.();
      run ??= work.prepare(shared);
      done.push([piece, await run(piece)]);
    }
  } catch (error) {
    Atomics.store(next, 0, count);
    throw error;
  }
  return done;
}
