// The inner loops of the sparse learners, over the memory that weight-table.ts lays out. Every argument of type usize
// is an address or a length in bytes. A column's weights lie side by side, padded to whole vectors of four classes.

const CELL: usize = 4;
const VECTOR: usize = 16;

/** scores = the row times the weights. */
export function score(
  weights: usize,
  stride: usize,
  columns: usize,
  values: usize,
  length: usize,
  scores: usize,
): void {
  let lane: usize = 0;
  for (; lane + 6 * VECTOR <= stride; lane += 6 * VECTOR) {
    scoreSix(weights + lane, stride, columns, values, length, scores + lane);
  }
  // Two vectors a turn, since each sum waits for its own last addition. After an odd count the second is thrown away.
  for (; lane < stride; lane += 2 * VECTOR) {
    let first = f32x4.splat(0);
    let second = f32x4.splat(0);
    for (let cell: usize = 0; cell < length; cell += CELL) {
      const address = weights + lane + load<u32>(columns + cell) * stride;
      const value = v128.load32_splat(values + cell);
      first = f32x4.add(first, f32x4.mul(v128.load(address), value));
      second = f32x4.add(second, f32x4.mul(v128.load(address, VECTOR), value));
    }
    v128.store(scores + lane, first);
    if (lane + VECTOR < stride) v128.store(scores + lane, second, VECTOR);
  }
}

/** Wide rows, such as word vectors, take fewer passes so. */
function scoreSix(weights: usize, stride: usize, columns: usize, values: usize, length: usize, scores: usize): void {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  for (let cell: usize = 0; cell < length; cell += CELL) {
    const address = weights + load<u32>(columns + cell) * stride;
    const value = v128.load32_splat(values + cell);
    a = f32x4.add(a, f32x4.mul(v128.load(address), value));
    b = f32x4.add(b, f32x4.mul(v128.load(address, 16), value));
    c = f32x4.add(c, f32x4.mul(v128.load(address, 32), value));
    d = f32x4.add(d, f32x4.mul(v128.load(address, 48), value));
    e = f32x4.add(e, f32x4.mul(v128.load(address, 64), value));
    f = f32x4.add(f, f32x4.mul(v128.load(address, 80), value));
  }
  v128.store(scores, a);
  v128.store(scores, b, 16);
  v128.store(scores, c, 32);
  v128.store(scores, d, 48);
  v128.store(scores, e, 64);
  v128.store(scores, f, 80);
}

/** weights += the row times each class's step. */
export function add(weights: usize, stride: usize, columns: usize, values: usize, length: usize, steps: usize): void {
  for (let lane: usize = 0; lane < stride; lane += VECTOR) {
    const step = v128.load(steps + lane);
    for (let cell: usize = 0; cell < length; cell += CELL) {
      const address = weights + lane + load<u32>(columns + cell) * stride;
      v128.store(address, f32x4.add(v128.load(address), f32x4.mul(step, v128.load32_splat(values + cell))));
    }
  }
}

const HASH_BITS: u32 = 24;
const BUCKET: usize = 8;

/**
 * Turns terms into a TF-IDF row of unit length, in place: each term becomes its column. `buckets` holds each bucket's
 * column and inverse frequency, both zero for one that was not kept, so that the loop has no branch.
 */
export function weigh(terms: usize, values: usize, length: usize, buckets: usize, mask: u32, damped: usize): void {
  let squares: f32 = 0;
  for (let cell: usize = 0; cell < length; cell += CELL) {
    const term = load<u32>(terms + cell);
    const bucket = buckets + (term & mask) * BUCKET;
    const value = load<f32>(damped + (term >>> HASH_BITS) * CELL) * load<f32>(bucket + CELL);
    store<u32>(terms + cell, load<u32>(bucket));
    store<f32>(values + cell, value);
    squares += value * value;
  }
  if (squares === 0) return;
  // The last vector may run past the row, into room that is kept for it.
  const scale = f32x4.splat(1 / sqrt<f32>(squares));
  for (let cell: usize = 0; cell < length; cell += VECTOR) {
    v128.store(values + cell, f32x4.mul(scale, v128.load(values + cell)));
  }
}
