// Snappy's elements, without the length that precedes them. Both directions copy 16 bytes at a time and so read and
// write a little past the end of their buffers: the caller leaves SLACK_BYTES free after each.

const TAG_COPY_1: u32 = 1;
const TAG_COPY_2: u32 = 2;
const LONGEST_SHORT_LITERAL: usize = 60;
const LONGEST_COPY: usize = 64;
const VECTOR: usize = 16;

const HASH_BITS: u64 = 14;
const TABLE_BYTES: i32 = 2 << 14;
const GOLDEN_RATIO: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
/** Snappy allows 4. Each match costs a mispredicted branch, both ways, and the shortest ones save next to nothing. */
const SHORTEST_MATCH: usize = 7;
const UNMATCHED_BITS: u64 = 64 - 8 * <u64>SHORTEST_MATCH;
/** The places that are searched at a time, one for each bit of a u64. */
const WINDOW: usize = 64;

/** For each hash, the low 16 bits of the last address that had it. */
const lastSeen: usize = memory.data(TABLE_BYTES);
/** For each place of the window, how far back its hash was last seen. */
const distances: usize = memory.data(2 * <i32>WINDOW);

export function freeMemory(): usize {
  return __heap_base;
}

/** Returns the end of the output. */
export function compress(start: usize, end: usize, output: usize): usize {
  for (let slot: usize = 0; slot < <usize>TABLE_BYTES; slot += VECTOR) {
    v128.store(lastSeen + slot, i16x8.splat(<i16>start));
  }
  let out = output;
  let pending = start;
  for (let window = start + 1; window + WINDOW + VECTOR <= end; window = max(window + WINDOW, pending)) {
    for (let matches = matchesIn(window); matches !== 0; ) {
      const place = <usize>ctz(matches);
      const at = window + place;
      const distance = <usize>load<u16>(distances + 2 * place);
      const length = matchLength(at, distance, end);
      const sameBefore = <usize>(clz(load<u64>(at - 8) ^ load<u64>(at - distance - 8)) >> 3);
      const from = at - min(sameBefore, min(at - pending, at - distance - start));
      if (from > pending) out = writeLiteral(out, pending, from - pending);
      pending = at + length;
      out = writeCopy(out, distance, pending - from);
      matches &= select<u64>(u64.MAX_VALUE << (<u64>(place + length)), 0, place + length < WINDOW);
    }
  }
  return pending < end ? writeLiteral(out, pending, end - pending) : out;
}

/** A bit for each place of the window where a match starts. No branch depends on whether one does. */
function matchesIn(window: usize): u64 {
  let matches: u64 = 0;
  const found =
    anchorsIn(window) |
    (anchorsIn(window + 16) << 16) |
    (anchorsIn(window + 32) << 32) |
    (anchorsIn(window + 48) << 48);
  for (let anchors = select<u64>(found, 1, found !== 0); anchors !== 0; anchors &= anchors - 1) {
    const place = ctz(anchors);
    const at = window + <usize>place;
    const bytes = load<u64>(at) << UNMATCHED_BITS;
    const slot = lastSeen + 2 * <usize>((bytes * GOLDEN_RATIO) >> (64 - HASH_BITS));
    const distance = ((at - 1 - <usize>load<u16>(slot)) & 0xffff) + 1;
    store<u16>(slot, <u16>at);
    store<u16>(distances + 2 * <usize>place, <u16>distance);
    matches |=
      (<u64>(<u32>(load<u64>(at - distance) << UNMATCHED_BITS === bytes) & <u32>(distance <= 0xffff))) << place;
  }
  return matches;
}

/** Matches are sought only at white space, at the small bytes of numbers and at the start of a character beyond ASCII. */
function anchorsIn(at: usize): u64 {
  const shifted = i8x16.sub(v128.load(at), i8x16.splat(<i8>0xc0));
  return <u64>i8x16.bitmask(i8x16.le_u(shifted, i8x16.splat(0x40 + 0x20)));
}

function matchLength(start: usize, distance: usize, end: usize): usize {
  let at = start;
  while (at < end) {
    const same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at - distance))));
    at += same;
    if (<usize>same < VECTOR) break;
  }
  return min(at, end) - start;
}

function writeLiteral(output: usize, start: usize, length: usize): usize {
  let out = output + 1;
  if (length <= LONGEST_SHORT_LITERAL) {
    store<u8>(output, (length - 1) << 2);
  } else {
    const lengthBytes = 4 - (clz(length - 1) >> 3);
    store<u8>(output, (LONGEST_SHORT_LITERAL - 1 + lengthBytes) << 2);
    store<u32>(out, length - 1);
    out += lengthBytes;
  }
  copyForward(out, start, length);
  return out + length;
}

function writeCopy(output: usize, distance: usize, length: usize): usize {
  let out = output;
  let left = length;
  for (; left > LONGEST_COPY; left -= LONGEST_COPY, out += 3) store<u32>(out, longCopy(distance, LONGEST_COPY));
  const isShort = <u32>(left - 4 < 8) & <u32>(distance < 2048);
  const short = TAG_COPY_1 | ((left - 4) << 2) | ((distance >> 8) << 5) | ((distance & 0xff) << 8);
  store<u32>(out, select<u32>(short, longCopy(distance, left), isShort));
  return out + 3 - isShort;
}

function longCopy(distance: usize, length: usize): u32 {
  return TAG_COPY_2 | ((length - 1) << 2) | (distance << 8);
}

/** Two vectors a turn, since nearly every element then takes one turn and the loop is predicted. */
function copyForward(to: usize, from: usize, length: usize): void {
  let done: usize = 0;
  do {
    v128.store(to + done, v128.load(from + done));
    v128.store(to + done, v128.load(from + done, VECTOR), VECTOR);
    done += 2 * VECTOR;
  } while (done < length);
}

let consumed: usize = 0;

/** Where in its input `uncompress` stopped. */
export function consumedUpTo(): usize {
  return consumed;
}

/**
 * Stops before the first element that is unsound, is cut off or does not fit, and returns the end of the output. What
 * lies from `history` to `output` came before, and may be copied from.
 */
export function uncompress(start: usize, end: usize, history: usize, output: usize, outputEnd: usize): usize {
  let at = start;
  let out = output;
  let sound = start;
  while (at < end) {
    const tag = <u32>load<u8>(at);
    const operand = load<u32>(at, 1);
    const kind = tag & 3;
    let length: usize = (tag >> 2) + 1;
    if (kind === 0) {
      at++;
      if (length > LONGEST_SHORT_LITERAL) {
        const lengthBytes = length - LONGEST_SHORT_LITERAL;
        length = lowBytes(operand, lengthBytes) + 1;
        at += lengthBytes;
      }
      if (length > outputEnd - out || at + length > end) break;
      copyForward(out, at, length);
      at += length;
    } else {
      const isShort = kind === TAG_COPY_1;
      const distanceBytes = (<usize>1) << (kind - 1);
      const distance = lowBytes(operand, distanceBytes) | select<u32>((tag >> 5) << 8, 0, isShort);
      length = select<usize>(((tag >> 2) & 7) + 4, length, isShort);
      at += 1 + distanceBytes;
      if (length > outputEnd - out || distance - 1 >= out - history || at > end) break;
      if (distance >= VECTOR) copyForward(out, out - distance, length);
      else for (let to = out; to < out + length; to++) store<u8>(to, load<u8>(to - distance));
    }
    out += length;
    sound = at;
  }
  consumed = sound;
  return out;
}

function lowBytes(value: u32, count: usize): u32 {
  return value & (u32.MAX_VALUE >> (32 - 8 * count));
}
