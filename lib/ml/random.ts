const GOLDEN_RATIO = 0x9e3779b9;
const UINT32_VALUES = 2 ** 32;

/** Seeded random numbers (SplitMix32): the same on every platform, so that a seed names one model. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = scramble(seed) | 0;
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.state = (this.state + GOLDEN_RATIO) | 0;
    return scramble(this.state) / UINT32_VALUES;
  }

  /** A whole number from 0 to `limit - 1`. */
  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  /** In place. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
    return items;
  }
}

/** A number in [0, 1) that depends only on the seed and a 32-bit key: samples a stream whatever its order. */
export function uniformHash(seed: number, key: number): number {
  return scramble(scramble(seed + GOLDEN_RATIO) ^ key) / UINT32_VALUES;
}

function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return (bits ^ (bits >>> 15)) >>> 0;
}
