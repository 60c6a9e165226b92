// Grows one tree, in the memory that builder.ts lays out. Every value of type usize is an address or a length in bytes.

// biome-ignore lint/style/useImportType: AssemblyScript has no imports of types.
import {
  binOf,
  CELL,
  COUNT,
  Cut,
  cutAll,
  cutOne,
  fillAll,
  HISTOGRAM,
  momentsOf,
  Stretch,
  setCutRules,
  subtractAll,
  TARGET,
  WEIGHT,
} from "./histogram.as";

export { setData } from "./histogram.as";

const LEAF: i32 = -1;
/** Below this share of a node's own score, a gain is rounding error. */
const LEAST_GAIN: f64 = 1e-7;
const NODE: usize = 64;

/** builder.ts reads the first four fields after the stretch. */
@unmanaged
class Node extends Stretch {
  column: i32;
  bin: u32;
  /** The left child's number. The right one follows it. */
  child: u32;
  value: f32;
  depth: u32;
  /** Where every node tries every column: its own histograms. */
  histograms: usize;
  /** The node that waits behind it. */
  next: usize;
}

let mostDepth: u32 = 0;
let leastLeafRows: f64 = 0;
let penalty: f64 = 0;
let columns: u32 = 0;
let columnsPerNode: u32 = 0;
let nodes: usize = 0;
let histograms: usize = 0;
let spare: usize = 0;
let columnOrder: usize = 0;
let cut: usize = 0;
let randomState: u32 = 0;

export function setRules(depth: u32, leastRows: f64, weightAdded: f64, columnCount: u32, perNode: u32): void {
  mostDepth = depth;
  leastLeafRows = leastRows;
  penalty = weightAdded;
  columns = columnCount;
  columnsPerNode = perNode;
  setCutRules(leastRows, weightAdded);
}

export function setRoom(nodesAt: usize, histogramsAt: usize, spareAt: usize, orderAt: usize, cutAt: usize): void {
  nodes = nodesAt;
  histograms = histogramsAt;
  spare = spareAt;
  columnOrder = orderAt;
  cut = cutAt;
}

/** Reorders the rows, writes each one's leaf value to `fitted`, and gives the number of nodes. */
export function grow(rows: usize, end: usize, fitted: usize, seed: u32): u32 {
  randomState = seed;
  for (let column: u32 = 0; column < columns; column++) store<u32>(columnOrder + column * CELL, column);
  const root = startNode(0, rows, end, 0);
  sumRows(root);
  root.histograms = histograms;
  root.next = 0;
  if (triesEveryColumn()) fillAll(root, histograms);
  let count: u32 = 1;
  for (let waiting = nodes; waiting !== 0; ) {
    const node = changetype<Node>(waiting);
    waiting = node.next;
    if (!maySplit(node) || isUniform(node) || !findBestCut(node)) continue;
    waiting = split(node, count, waiting);
    count += 2;
  }
  for (let number = <i32>count - 1; number >= 0; number--) setValue(nodeAt(number), fitted);
  return count;
}

function nodeAt(number: u32): Node {
  return changetype<Node>(nodes + number * NODE);
}

function startNode(number: u32, start: usize, end: usize, depth: u32): Node {
  const node = nodeAt(number);
  node.start = start;
  node.end = end;
  node.depth = depth;
  node.column = LEAF;
  node.child = 0;
  return node;
}

function sumRows(node: Node): void {
  let residual: f64 = 0;
  let weight: f64 = 0;
  let count: f64 = 0;
  for (let at = node.start, last = node.end; at < last; at += CELL) {
    const moments = momentsOf(load<u32>(at));
    residual += load<f32>(moments);
    weight += load<f32>(moments, WEIGHT);
    count += load<f32>(moments, COUNT);
  }
  node.residual = residual;
  node.weight = weight;
  node.count = count;
}

function triesEveryColumn(): bool {
  return columnsPerNode >= columns;
}

function maySplit(node: Node): bool {
  return node.depth < mostDepth && node.count >= 2 * leastLeafRows;
}

function isUniform(node: Node): bool {
  const first = load<f32>(momentsOf(load<u32>(node.start)), TARGET);
  for (let at = node.start + CELL; at < node.end; at += CELL) {
    if (load<f32>(momentsOf(load<u32>(at)), TARGET) !== first) return false;
  }
  return true;
}

/** Looks past its share of the columns only when none of them can cut the node. */
function findBestCut(node: Node): bool {
  const best = changetype<Cut>(cut);
  best.column = LEAF;
  best.score = ((1 + LEAST_GAIN) * node.residual * node.residual) / (node.weight + penalty);
  if (triesEveryColumn()) cutAll(node, node.histograms, best);
  else {
    for (let tried: u32 = 0; tried < columns && (tried < columnsPerNode || best.column === LEAF); tried++) {
      cutOne(node, histograms, drawColumn(tried), best);
    }
  }
  return best.column !== LEAF;
}

/** One step of a Fisher-Yates shuffle, by a linear congruential generator's high bits. */
function drawColumn(drawn: u32): u32 {
  randomState = randomState * 1664525 + 1013904223;
  const place = columnOrder + (drawn + <u32>((<u64>randomState * (columns - drawn)) >> 32)) * CELL;
  const column = load<u32>(place);
  store<u32>(place, load<u32>(columnOrder + drawn * CELL));
  store<u32>(columnOrder + drawn * CELL, column);
  return column;
}

/** Gives the node two children by the best cut, puts them before the nodes that wait, and gives the first in line. */
function split(node: Node, child: u32, waiting: usize): usize {
  const best = changetype<Cut>(cut);
  node.column = best.column;
  node.bin = best.bin;
  node.child = child;
  const middle = part(node);
  const left = startNode(child, node.start, middle, node.depth + 1);
  const right = startNode(child + 1, middle, node.end, node.depth + 1);
  left.residual = best.residual;
  left.weight = best.weight;
  left.count = best.count;
  right.residual = node.residual - best.residual;
  right.weight = node.weight - best.weight;
  right.count = node.count - best.count;

  // Only the smaller child's rows are counted. It is grown first, so histograms pile up only as often as rows halve.
  const smaller = left.count < right.count ? left : right;
  const larger = left.count < right.count ? right : left;
  if (triesEveryColumn() && maySplit(larger)) {
    larger.histograms = node.histograms;
    smaller.histograms = node.histograms + columns * HISTOGRAM;
    fillAll(smaller, smaller.histograms);
    subtractAll(larger.histograms, smaller.histograms);
  }
  larger.next = waiting;
  smaller.next = changetype<usize>(larger);
  return changetype<usize>(smaller);
}

/** Keeps each side in order, so that rows are read forwards, and gives where the right side starts. */
function part(node: Node): usize {
  const column = node.column;
  const lastLeftBin = node.bin;
  let left = node.start;
  let right = spare;
  // Each row is written to both sides and kept on one: a branch here would be mispredicted half the time.
  for (let at = left, last = node.end; at < last; at += CELL) {
    const row = load<u32>(at);
    const step = <usize>(binOf(row, column) > lastLeftBin) * CELL;
    store<u32>(left, row);
    store<u32>(right, row);
    right += step;
    left += CELL - step;
  }
  for (let from = spare, to = left; from < right; from += CELL, to += CELL) store<u32>(to, load<u32>(from));
  return left;
}

/** Sums the targets themselves, children first: a histogram's sums are centred and rounded. */
function setValue(node: Node, fitted: usize): void {
  const isLeaf = node.column === LEAF;
  let sum: f64 = 0;
  let weight: f64 = 0;
  if (isLeaf) {
    for (let at = node.start, last = node.end; at < last; at += CELL) {
      const moments = momentsOf(load<u32>(at));
      sum += <f64>load<f32>(moments, TARGET) * load<f32>(moments, COUNT);
      weight += load<f32>(moments, WEIGHT);
    }
  } else {
    sum = nodeAt(node.child).residual + nodeAt(node.child + 1).residual;
    weight = nodeAt(node.child).weight + nodeAt(node.child + 1).weight;
  }
  node.residual = sum;
  node.weight = weight;
  const value = <f32>(sum / (weight + penalty));
  node.value = value;
  if (isLeaf) for (let at = node.start; at < node.end; at += CELL) store<f32>(fitted + load<u32>(at) * CELL, value);
}
