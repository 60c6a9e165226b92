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

/** Starts `takePieces` on another thread if a core is idle. */
export type Recruit = (name: string, shared: unknown, pieces: Pieces) => Promise<Done<unknown>> | undefined;

let recruit: Recruit = () => undefined;

/** For the runner. Without it, this thread does all the work. */
export function recruitWith(recruiter: Recruit): void {
  recruit = recruiter;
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
      const helper = recruit(work.name, shared, pieces);
      if (!helper) return;
      // Its failure surfaces below.
      helper.catch(() => {});
      helpers.push(helper);
    }
  };
  const own = await takePieces(work, shared, pieces, isWorthAThread ? findHelp : undefined);
  const results = new Array<Result>(count);
  for (const [piece, result] of [own, ...(await Promise.all(helpers))].flat()) results[piece] = result as Result;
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
