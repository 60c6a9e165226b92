const SMALLEST_BYTES = 64 * 1024;

const idle: Arena[] = [];

/**
 * Memory that is handed out in slices and taken back all at once, for work that goes block by block.
 *
 * V8 answers every 64 MB of new buffers with a full collection, which also throws optimised code away. Collecting and
 * compiling run on other cores, so a worker that allocates a buffer for each block takes its neighbour's time.
 */
export class Arena {
  private memory = Buffer.alloc(0);
  private used = 0;

  /** An empty arena, with the memory of one that was given back if there is such. */
  static borrow(): Arena {
    return idle.pop() ?? new Arena();
  }

  /** Bytes with any content, which are the caller's until `clear`. */
  take(length: number): Buffer {
    if (this.used + length > this.memory.length) {
      // The slices of the old memory keep it alive. Doubling soon leaves one buffer that holds a whole block's.
      this.memory = Buffer.allocUnsafeSlow(Math.max(SMALLEST_BYTES, 2 * Math.max(this.memory.length, length)));
      this.used = 0;
    }
    const start = this.used;
    this.used += length;
    return this.memory.subarray(start, this.used);
  }

  clear(): void {
    this.used = 0;
  }

  /** Nothing may read or write its slices any more, not even a read that is still under way. */
  giveBack(): void {
    this.clear();
    idle.push(this);
  }
}

/** Bytes with any content: from the arena, or else the caller's for good. */
export function allocate(length: number, arena?: Arena): Buffer {
  return arena ? arena.take(length) : Buffer.allocUnsafe(length);
}

/** A copy in the arena, or else in memory of its own. */
export function copyOf(bytes: Uint8Array, arena?: Arena): Uint8Array {
  const copy = arena?.take(bytes.length) ?? new Uint8Array(bytes.length);
  copy.set(bytes);
  return copy;
}

/** Lends an arena for the time of some work. */
export async function withArena<T>(work: (arena: Arena) => Promise<T>): Promise<T> {
  const arena = Arena.borrow();
  try {
    return await work(arena);
  } finally {
    arena.giveBack();
  }
}
