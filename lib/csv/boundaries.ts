import pLimit from "p-limit";
import { type ByteSource, blocksOf } from "../bytes.ts";
import { Automaton, CELL_START, EVERY_STATE } from "./automaton.ts";
import { type Dialect, isLineEnd, MAX_RECORD_BYTES } from "./dialect.ts";

/** Where a file is cut: range i runs from `boundaries[i]` to `boundaries[i + 1]`. */
export interface Cuts {
  boundaries: number[];
  /** The boundaries that small reads could not move to a record's start, as in a file with no quotes. */
  unsettled: number[];
}

const SHORT_LOOKBACKS = [16 * 1024, 256 * 1024];
/** A run that sees no record end in this many bytes cannot be the true one, or the file is refused anyway. */
const CONCLUSIVE_BYTES = MAX_RECORD_BYTES + 1;
const SLICE_BYTES = 16 * 1024;
const PASS_BYTES = 4 * 1024 * 1024;
const READS_AT_ONCE = 16;

/** Cuts the text after `start`, which is a record's start, into at most `ranges` ranges of about equal size. */
export async function cutIntoRanges(text: ByteSource, dialect: Dialect, start: number, ranges: number): Promise<Cuts> {
  const cuts = Array.from({ length: ranges - 1 }, (_, index) =>
    Math.floor(start + ((text.size - start) * (index + 1)) / ranges),
  );
  const found = await pLimit(READS_AT_ONCE).map(cuts, async (cut) => {
    const run = await runUpTo(text, dialect, { cut, known: start, lookbacks: SHORT_LOOKBACKS });
    return run && nextRecordStart(text, run, cut);
  });
  const inner = new Set(cuts.map((cut, index) => found[index] ?? cut).filter((at) => at > start && at < text.size));
  const settled = new Set(found);
  const sorted = [...inner].sort((a, b) => a - b);
  return { boundaries: [start, ...sorted, text.size], unsettled: sorted.filter((at) => !settled.has(at)) };
}

/** A range's exact bounds. Both neighbours of an unsettled boundary settle it alike, side by side with the rest. */
export async function settleRange(
  text: ByteSource,
  dialect: Dialect,
  { boundaries, unsettled }: Cuts,
  range: number,
): Promise<{ start: number; end: number }> {
  const settle = async (cut: number): Promise<number> => {
    if (!unsettled.includes(cut)) return cut;
    const known = Math.max(...boundaries.filter((at) => at < cut && !unsettled.includes(at)));
    const run =
      (await runUpTo(text, dialect, { cut, known, lookbacks: [CONCLUSIVE_BYTES] })) ??
      (await runFrom(text, dialect, [CELL_START], known, cut))[0];
    // The next settled boundary is a record's start too, and no range may extend past it.
    const next = Math.min(...boundaries.filter((at) => at > cut && !unsettled.includes(at)));
    return Math.min(next, await nextRecordStart(text, run, cut));
  };
  const [start, end] = await Promise.all([settle(boundaries[range]), settle(boundaries[range + 1])]);
  return { start, end: Math.max(start, end) };
}

/**
 * The automaton as it truly stands at `cut`, if one of the lookbacks proves it. It is run from every state at once.
 * A quote opens a cell only at the cell's start, so the runs soon agree, and then it no longer matters which was right.
 */
async function runUpTo(
  text: ByteSource,
  dialect: Dialect,
  { cut, known, lookbacks }: { cut: number; known: number; lookbacks: number[] },
): Promise<Automaton | undefined> {
  for (const lookback of lookbacks) {
    if (cut - lookback <= known) return (await runFrom(text, dialect, [CELL_START], known, cut))[0];
    const runs = await runFrom(text, dialect, EVERY_STATE, cut - lookback, cut);
    const possible = runs.filter((run) => run.sawRecordEnd || lookback < CONCLUSIVE_BYTES);
    if (possible.every((run) => run.state === possible[0].state)) return possible[0] ?? runs[0];
  }
  return undefined;
}

async function runFrom(
  text: ByteSource,
  dialect: Dialect,
  states: number[],
  start: number,
  end: number,
): Promise<Automaton[]> {
  const runs = states.map((state) => new Automaton(dialect, state));
  for await (const block of blocksOf(text, { start, end, blockBytes: PASS_BYTES })) {
    for (const run of runs) run.pass(block);
  }
  return runs;
}

/** A record that is too long gives the end of the text, which leaves the refusal to the range that it starts in. */
async function nextRecordStart(text: ByteSource, run: Automaton, cut: number): Promise<number> {
  const limit = Math.min(text.size, cut + CONCLUSIVE_BYTES);
  for (let start = cut, length = SLICE_BYTES; start < limit; start += length, length *= 2) {
    const slice = await text.read(start, Math.min(limit, start + length));
    let position = run.passRecordEnd(slice, 0);
    if (position === -1) continue;
    while (position < slice.length && isLineEnd(slice[position])) position++;
    return start + position;
  }
  return text.size;
}
