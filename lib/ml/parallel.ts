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

export interface Recruiter {
  /** Starts `takePieces` on another thread if a core is idle. */
  recruit(name: string, shared: unknown, pieces: Pieces): Promise<Done<unknown>> | undefined;
  /** While this thread only waits for its helpers, its core can help them in turn. */
  setWaiting(isWaiting: boolean): void;
}

let recruiter: Recruiter | undefined;

/** For the runner. Without it, this thread does all the work. */
export function recruitWith(given: Recruiter): void {
  recruiter = given;
}

/**
 * Does the pieces here and on any cores that are idle, and gives their results in order. `shared` and the results are
 * copied between threads, so they are plain data and typed arrays. Starting a thread takes about a tenth of a second.
 */
export async function inParallel<Shared, Result>(
  work: ParallelWork<Shared, Result>,
  shared: Shared,
  count: number,
  isWorthAThread = true,
): Promise<Result[]> {
  const pieces = { count, next: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
  const helpers: Promise<Done<unknown>>[] = [];
  const findHelp = (): void => {
    while (helpers.length < count - Atomics.load(pieces.next, 0)) {
      const helper = recruiter?.recruit(work.name, shared, pieces);
      if (!helper) return;
      // Its failure surfaces below.
      helper.catch(() => {});
      helpers.push(helper);
    }
  };
  // No helper may go on after a failure has been reported.
  const [own] = await Promise.allSettled([takePieces(work, shared, pieces, isWorthAThread ? findHelp : undefined)]);
  const isHelped = helpers.length > 0 && (own.status === "rejected" || own.value.length < count);
  if (isHelped) recruiter?.setWaiting(true);
  const outcomes = [own, ...(isHelped ? await Promise.allSettled(helpers) : [])];
  if (isHelped) recruiter?.setWaiting(false);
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
