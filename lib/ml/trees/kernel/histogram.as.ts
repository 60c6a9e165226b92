// Histograms of a node's rows, and the best cut in one. Every value of type usize is an address or a length in bytes.

export const CELL: usize = 4;
/** A row and a bin are each one vector: the sum of residuals, the weight, the count and, of a row, its target. */
export const VECTOR: usize = 16;
export const WEIGHT: usize = 4;
export const COUNT: usize = 8;
export const TARGET: usize = 12;

const BINS: u32 = 256;
/** A little more than its bins, so that the same bin of each column does not fall in the same set of the cache. */
export const HISTOGRAM: usize = BINS * VECTOR + 64;
/** Below this many bytes of row numbers, noting the bins in use costs less than looking at them all. */
const FEW_ROWS: usize = 256 * CELL;

/** Some rows of the sample, side by side, with their sums. */
@unmanaged
export class Stretch {
  residual: f64;
  weight: f64;
  count: f64;
  start: usize;
  end: usize;
}

/** The best cut so far. Its sums are those of the left side. */
@unmanaged
export class Cut extends Stretch {
  /** Each side's squared residual over its weight, summed. */
  score: f64;
  column: i32;
  /** The last bin on the left. */
  bin: u32;
}

let bins: usize = 0;
let columns: u32 = 0;
let moments: usize = 0;
/** A bit per bin. Most nodes of a deep tree have a few rows, and must not pay for 256 bins. */
let used: usize = 0;
let leastLeafRows: f64 = 0;
let penalty: f64 = 0;

export function setData(binsAt: usize, columnCount: u32, momentsAt: usize, usedAt: usize): void {
  bins = binsAt;
  columns = columnCount;
  moments = momentsAt;
  used = usedAt;
}

export function setCutRules(leastRows: f64, weightAdded: f64): void {
  leastLeafRows = leastRows;
  penalty = weightAdded;
}

export function momentsOf(row: u32): usize {
  return moments + row * VECTOR;
}

export function binOf(row: u32, column: u32): u32 {
  return load<u8>(bins + row * columns + column);
}

/** Makes a histogram of every column, one after the other. */
export function fillAll(node: Stretch, histograms: usize): void {
  const end = histograms + columns * HISTOGRAM;
  memory.fill(histograms, 0, end - histograms);
  for (let at = node.start, last = node.end; at < last; at += CELL) {
    const row = load<u32>(at);
    const added = v128.load(momentsOf(row));
    for (let histogram = histograms, bin = bins + row * columns; histogram < end; histogram += HISTOGRAM, bin++) {
      addTo(histogram + load<u8>(bin) * VECTOR, added);
    }
  }
}

/** Turns a parent's histograms into those of one child, given the other's. */
export function subtractAll(histograms: usize, others: usize): void {
  for (let at: usize = 0, end = columns * HISTOGRAM; at < end; at += VECTOR) {
    v128.store(histograms + at, f32x4.sub(v128.load(histograms + at), v128.load(others + at)));
  }
}

export function cutAll(node: Stretch, histograms: usize, best: Cut): void {
  useEveryBin();
  for (let column: u32 = 0; column < columns; column++) {
    findCut(node, histograms + column * HISTOGRAM, column, best, false);
  }
}

/** Tries one column, in a histogram that is empty before and after. */
export function cutOne(node: Stretch, histogram: usize, column: u32, best: Cut): void {
  const last = node.end;
  if (last - node.start < FEW_ROWS) {
    v128.store(used, i32x4.splat(0));
    v128.store(used, i32x4.splat(0), VECTOR);
    for (let at = node.start; at < last; at += CELL) {
      const bin = addRow(load<u32>(at), column, histogram);
      const word = used + (bin >> 6) * 8;
      store<u64>(word, load<u64>(word) | ((<u64>1) << bin));
    }
  } else {
    useEveryBin();
    for (let at = node.start; at < last; at += CELL) addRow(load<u32>(at), column, histogram);
  }
  findCut(node, histogram, column, best, true);
}

function addRow(row: u32, column: u32, histogram: usize): u32 {
  const bin = binOf(row, column);
  addTo(histogram + bin * VECTOR, v128.load(momentsOf(row)));
  return bin;
}

function addTo(address: usize, added: v128): void {
  v128.store(address, f32x4.add(v128.load(address), added));
}

function useEveryBin(): void {
  v128.store(used, i32x4.splat(-1));
  v128.store(used, i32x4.splat(-1), VECTOR);
}

/** Visits the bins that have rows, in order, and weighs a cut before each. */
function findCut(node: Stretch, histogram: usize, column: u32, best: Cut, empties: bool): void {
  const wholeResidual = node.residual;
  const wholeWeight = node.weight + penalty;
  const mostLeft = node.count - leastLeafRows;
  let bestScore = best.score;
  let residual: f64 = 0;
  let weight: f64 = 0;
  let count: f64 = 0;
  let previous: u32 = 0;
  for (let first: u32 = 0; first < BINS; first += 64) {
    for (let bits = load<u64>(used + first / 8); bits !== 0; bits &= bits - 1) {
      const bin = first + <u32>ctz(bits);
      const address = histogram + bin * VECTOR;
      if (load<f32>(address, COUNT) === 0) continue;
      const leftWeight = weight + penalty;
      const rightWeight = wholeWeight - weight;
      const right = wholeResidual - residual;
      // The score times both weights, which saves dividing.
      const scaled = residual * residual * rightWeight + right * right * leftWeight;
      if (scaled > bestScore * leftWeight * rightWeight && count >= leastLeafRows && count <= mostLeft) {
        best.score = bestScore = scaled / (leftWeight * rightWeight);
        best.column = column;
        // Halfway across the empty bins, so that an unseen value goes to the nearer side.
        best.bin = (previous + bin - 1) >> 1;
        best.residual = residual;
        best.weight = weight;
        best.count = count;
      }
      residual += load<f32>(address);
      weight += load<f32>(address, WEIGHT);
      count += load<f32>(address, COUNT);
      if (empties) v128.store(address, f32x4.splat(0));
      previous = bin;
    }
  }
}
