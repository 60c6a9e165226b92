// The inner loops of latent Dirichlet allocation, named as in Hoffman, Blei and Bach (2010). Every argument of type
// usize is an address or a length in bytes. A row holds one value per topic, padded to `stride` bytes.

const CELL: usize = 4;
const VECTOR: usize = 16;
const LANES: usize = 4;
const MOST_ROUNDS = 50;
/** A document has settled when its topics' counts move by less than this in all. */
const TOLERANCE: f32 = 0.05;
/** Keeps the product of two exponentials a normal number: subnormal ones are slow. */
const LEAST_EXPONENT: f32 = -30;

/**
 * Finds gamma, the document's count of words in each topic, given beta, a row per word. Leaves exp(digamma(gamma)) in
 * theta, and in `ratios` each word's count over its unnormalised probability. `words` and `counts` need room for a
 * whole number of vectors, and `blocks` for as many rows.
 */
export function infer(
  beta: usize,
  stride: usize,
  words: usize,
  counts: usize,
  length: usize,
  prior: f32,
  gamma: usize,
  theta: usize,
  ratios: usize,
  blocks: usize,
): void {
  gather(beta, stride, words, counts, length, blocks);
  const blockBytes = LANES * stride;
  for (let lane: usize = 0; lane < stride; lane += VECTOR) v128.store(gamma + lane, f32x4.splat(1));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    expDigammas(gamma, theta, stride);
    for (let cell: usize = 0, block = blocks; cell < length; cell += VECTOR, block += blockBytes) {
      v128.store(ratios + cell, f32x4.div(v128.load(counts + cell), probabilities(block, theta, stride)));
    }
    let change = f32x4.splat(0);
    for (let lane: usize = 0; lane < stride; lane += VECTOR) {
      const sums = weightedSums(blocks + LANES * lane, blockBytes, ratios, length);
      const next = multiplyAdd(f32x4.splat(prior), sums, v128.load(theta + lane));
      change = f32x4.add(change, f32x4.abs(f32x4.sub(next, v128.load(gamma + lane))));
      v128.store(gamma + lane, next);
    }
    if (total(change) < TOLERANCE) return;
  }
}

/**
 * Copies the document's rows of beta into blocks of four words, with a vector per topic, so that every round works on
 * four words at once. The last block is filled up with the first word, at a count of 0.
 */
function gather(beta: usize, stride: usize, words: usize, counts: usize, length: usize, blocks: usize): void {
  for (let cell = length; cell % VECTOR !== 0; cell += CELL) {
    store<u32>(words + cell, load<u32>(words));
    store<f32>(counts + cell, 0);
  }
  for (let cell: usize = 0, to = blocks; cell < length; cell += VECTOR) {
    for (let lane: usize = 0; lane < stride; lane += VECTOR, to += LANES * VECTOR) {
      const a = v128.load(beta + lane + load<u32>(words + cell) * stride);
      const b = v128.load(beta + lane + load<u32>(words + cell, CELL) * stride);
      const c = v128.load(beta + lane + load<u32>(words + cell, 2 * CELL) * stride);
      const d = v128.load(beta + lane + load<u32>(words + cell, 3 * CELL) * stride);
      v128.store(to, evens(evens(a, b), evens(c, d)));
      v128.store(to, evens(odds(a, b), odds(c, d)), VECTOR);
      v128.store(to, odds(evens(a, b), evens(c, d)), 2 * VECTOR);
      v128.store(to, odds(odds(a, b), odds(c, d)), 3 * VECTOR);
    }
  }
}

/** Each of a block's words' dot product with theta. */
function probabilities(block: usize, theta: usize, stride: usize): v128 {
  let first = f32x4.splat(0);
  let second = first;
  for (let at = theta, from = block; at < theta + stride; at += VECTOR, from += LANES * VECTOR) {
    first = multiplyAdd(first, v128.load32_splat(at), v128.load(from));
    second = multiplyAdd(second, v128.load32_splat(at, CELL), v128.load(from, VECTOR));
    first = multiplyAdd(first, v128.load32_splat(at, 2 * CELL), v128.load(from, 2 * VECTOR));
    second = multiplyAdd(second, v128.load32_splat(at, 3 * CELL), v128.load(from, 3 * VECTOR));
  }
  return f32x4.add(first, second);
}

/** For four topics, whose vectors start at `first`: the sum over all words of beta times the word's ratio. */
function weightedSums(first: usize, blockBytes: usize, ratios: usize, length: usize): v128 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let cell: usize = 0, from = first; cell < length; cell += VECTOR, from += blockBytes) {
    const ratio = v128.load(ratios + cell);
    a = multiplyAdd(a, ratio, v128.load(from));
    b = multiplyAdd(b, ratio, v128.load(from, VECTOR));
    c = multiplyAdd(c, ratio, v128.load(from, 2 * VECTOR));
    d = multiplyAdd(d, ratio, v128.load(from, 3 * VECTOR));
  }
  return addPairs(addPairs(a, b), addPairs(c, d));
}

/** Adds the document that `infer` last saw to the statistics. Times beta, they are each word's count in each topic. */
export function collect(sums: usize, stride: usize, words: usize, length: usize, theta: usize, ratios: usize): void {
  for (let cell: usize = 0; cell < length; cell += CELL) {
    const row = sums + load<u32>(words + cell) * stride;
    const ratio = v128.load32_splat(ratios + cell);
    for (let lane: usize = 0; lane < stride; lane += VECTOR) {
      v128.store(row + lane, multiplyAdd(v128.load(row + lane), ratio, v128.load(theta + lane)));
    }
  }
}

/** results = exp(digamma(values)). */
export function expDigammas(values: usize, results: usize, length: usize): void {
  const one = f32x4.splat(1);
  for (let lane: usize = 0; lane < length; lane += VECTOR) {
    // digamma(x) = digamma(x + 2) - 1 / x - 1 / (x + 1), and exp(digamma(y + 1/2)) = y + 1 / 24y - 37 / 5760y^3 + ...
    const x = v128.load(values + lane);
    const y = f32x4.add(x, f32x4.splat(1.5));
    const inverse = f32x4.div(one, y);
    const tail = multiplyAdd(f32x4.splat(1.0 / 24), f32x4.mul(inverse, inverse), f32x4.splat(-37.0 / 5760));
    const shift = f32x4.neg(f32x4.add(f32x4.div(one, x), f32x4.div(one, f32x4.add(x, one))));
    v128.store(results + lane, f32x4.mul(multiplyAdd(y, inverse, tail), exp(shift)));
  }
}

/** e^x = 2^n e^r, where r is small enough for five terms of Taylor's series. */
function exp(exponent: v128): v128 {
  const x = f32x4.pmax(exponent, f32x4.splat(LEAST_EXPONENT));
  const n = f32x4.nearest(f32x4.mul(x, f32x4.splat(Mathf.LOG2E)));
  const r = multiplyAdd(x, n, f32x4.splat(-Mathf.LN2));
  let series = multiplyAdd(f32x4.splat(1.0 / 6), r, f32x4.splat(1.0 / 24));
  series = multiplyAdd(f32x4.splat(0.5), r, series);
  series = multiplyAdd(f32x4.splat(1), r, series);
  series = multiplyAdd(f32x4.splat(1), r, series);
  const MANTISSA_BITS = 23;
  return i32x4.add(series, i32x4.shl(i32x4.trunc_sat_f32x4_s(n), MANTISSA_BITS));
}

function evens(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

function odds(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}

function addPairs(a: v128, b: v128): v128 {
  return f32x4.add(evens(a, b), odds(a, b));
}

function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function total(lanes: v128): f32 {
  const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}
