// The inner loops of word vectors. Every argument of type usize is an address or a length in bytes. A table's rows are
// `stride` bytes apart, padded with zeros to whole SIMD vectors.

const CELL: usize = 4;
const VECTOR: usize = 16;
/** Beyond this the logistic function counts as flat. */
const LARGEST_LOGIT: f32 = 8;

/**
 * One step of gradient ascent for each context word: towards the first of six target words, and away from the other
 * five. The six are handled together, so that a context's row is read twice instead of twelve times.
 */
export function trainWindow(
  inputs: usize,
  outputs: usize,
  stride: usize,
  targets: usize,
  contexts: usize,
  contextsEnd: usize,
  rate: f32,
): void {
  const centre = outputs + load<u32>(targets) * stride;
  const noise1 = outputs + load<u32>(targets + CELL) * stride;
  const noise2 = outputs + load<u32>(targets + 2 * CELL) * stride;
  const noise3 = outputs + load<u32>(targets + 3 * CELL) * stride;
  const noise4 = outputs + load<u32>(targets + 4 * CELL) * stride;
  const noise5 = outputs + load<u32>(targets + 5 * CELL) * stride;
  const zero = f32x4.splat(0);
  for (let context = contexts; context < contextsEnd; context += CELL) {
    const input = inputs + load<u32>(context) * stride;
    let dot0 = zero;
    let dot1 = zero;
    let dot2 = zero;
    let dot3 = zero;
    let dot4 = zero;
    let dot5 = zero;
    for (let lane: usize = 0; lane < stride; lane += VECTOR) {
      const value = v128.load(input + lane);
      dot0 = multiplyAdd(dot0, value, v128.load(centre + lane));
      dot1 = multiplyAdd(dot1, value, v128.load(noise1 + lane));
      dot2 = multiplyAdd(dot2, value, v128.load(noise2 + lane));
      dot3 = multiplyAdd(dot3, value, v128.load(noise3 + lane));
      dot4 = multiplyAdd(dot4, value, v128.load(noise4 + lane));
      dot5 = multiplyAdd(dot5, value, v128.load(noise5 + lane));
    }
    const first = steps(addPairs(addPairs(dot0, dot1), addPairs(dot2, dot3)), f32x4(1, 0, 0, 0), rate);
    const last = steps(addPairs(addPairs(dot4, dot5), zero), zero, rate);
    const step0 = f32x4.splat(f32x4.extract_lane(first, 0));
    const step1 = f32x4.splat(f32x4.extract_lane(first, 1));
    const step2 = f32x4.splat(f32x4.extract_lane(first, 2));
    const step3 = f32x4.splat(f32x4.extract_lane(first, 3));
    const step4 = f32x4.splat(f32x4.extract_lane(last, 0));
    const step5 = f32x4.splat(f32x4.extract_lane(last, 1));
    for (let lane: usize = 0; lane < stride; lane += VECTOR) {
      const value = v128.load(input + lane);
      let moved = multiplyAdd(value, step0, move(centre + lane, step0, value));
      moved = multiplyAdd(moved, step1, move(noise1 + lane, step1, value));
      moved = multiplyAdd(moved, step2, move(noise2 + lane, step2, value));
      moved = multiplyAdd(moved, step3, move(noise3 + lane, step3, value));
      moved = multiplyAdd(moved, step4, move(noise4 + lane, step4, value));
      moved = multiplyAdd(moved, step5, move(noise5 + lane, step5, value));
      v128.store(input + lane, moved);
    }
  }
}

function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Adds step times direction to the vector at the address, and returns what was there before. */
function move(address: usize, step: v128, direction: v128): v128 {
  const before = v128.load(address);
  v128.store(address, multiplyAdd(before, step, direction));
  return before;
}

/** (a0 + a1, a2 + a3, b0 + b1, b2 + b3) */
function addPairs(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** rate * (label - logistic(logit)), where logistic(x) = (1 + tanh(x / 2)) / 2 and tanh is a Padé approximant. */
function steps(logits: v128, labels: v128, rate: f32): v128 {
  const half = f32x4.splat(0.5);
  const x = f32x4.mul(f32x4.pmin(f32x4.pmax(logits, f32x4.splat(-LARGEST_LOGIT)), f32x4.splat(LARGEST_LOGIT)), half);
  const square = f32x4.mul(x, x);
  const above = multiplyAdd(f32x4.splat(10395), square, multiplyAdd(f32x4.splat(1260), square, f32x4.splat(21)));
  const inner = multiplyAdd(f32x4.splat(4725), square, f32x4.add(square, f32x4.splat(210)));
  const tanh = f32x4.div(f32x4.mul(x, above), multiplyAdd(f32x4.splat(10395), square, inner));
  return f32x4.mul(f32x4.sub(labels, multiplyAdd(half, half, tanh)), f32x4.splat(rate));
}

/** results = each row's squared distance from the vector. Rows come in fours, whose sums do not wait for each other. */
export function squaredDistances(rows: usize, rowsEnd: usize, stride: usize, vector: usize, results: usize): void {
  for (let row = rows, result = results; row < rowsEnd; row += 4 * stride, result += VECTOR) {
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let lane: usize = 0; lane < stride; lane += VECTOR) {
      const value = v128.load(vector + lane);
      sum0 = addSquare(sum0, f32x4.sub(value, v128.load(row + lane)));
      sum1 = addSquare(sum1, f32x4.sub(value, v128.load(row + stride + lane)));
      sum2 = addSquare(sum2, f32x4.sub(value, v128.load(row + 2 * stride + lane)));
      sum3 = addSquare(sum3, f32x4.sub(value, v128.load(row + 3 * stride + lane)));
    }
    v128.store(result, addPairs(addPairs(sum0, sum1), addPairs(sum2, sum3)));
  }
}

function addSquare(sum: v128, value: v128): v128 {
  return multiplyAdd(sum, value, value);
}
