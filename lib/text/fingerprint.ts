import { asBuffer } from "../bytes.ts";

/** The multipliers of xxHash32, one for each lane. */
const PRIME_A = 0x9e3779b1;
const PRIME_B = 0x85ebca77;
const PRIME_C = 0xc2b2ae3d;
const PRIME_D = 0x27d4eb2f;
const CLOSING_ROUNDS = 4;

/**
 * A 128-bit hash of a sequence of values, for telling rows apart. It takes a few dozen nanoseconds for an id, where a
 * call to node:crypto takes a microsecond. It is not cryptographic.
 */
export class Fingerprint {
  private a = 0;
  private b = 0;
  private c = 0;
  private d = 0;
  private readonly digest = new Int32Array(4);
  private readonly digestView = new DataView(this.digest.buffer);

  /** Each value ends with its length, so ("ab", "c") and ("a", "bc") differ. */
  add(value: string | Uint8Array): this {
    if (typeof value === "string") this.addString(value);
    else this.addBytes(value);
    this.absorb(value.length, -1);
    return this;
  }

  /** Four 32-bit words, which the next call overwrites. The fingerprint is then empty again. */
  finish(): Int32Array {
    for (let round = 0; round < CLOSING_ROUNDS; round++) this.absorb(round, 0);
    const { digest } = this;
    digest[0] = this.a;
    digest[1] = this.b;
    digest[2] = this.c;
    digest[3] = this.d;
    this.a = this.b = this.c = this.d = 0;
    return digest;
  }

  finish64(): bigint {
    this.finish();
    return this.digestView.getBigInt64(0, true);
  }

  private addString(text: string): void {
    for (let at = 0; at < text.length; at += 2) {
      this.absorb(text.charCodeAt(at), at + 1 < text.length ? text.charCodeAt(at + 1) : 0);
    }
  }

  private addBytes(bytes: Uint8Array): void {
    const buffer = asBuffer(bytes);
    let at = 0;
    for (; at + 8 <= bytes.length; at += 8) this.absorb(buffer.readInt32LE(at), buffer.readInt32LE(at + 4));
    for (; at < bytes.length; at++) this.absorb(bytes[at], 0);
  }

  /** Every step can be undone, so no input makes the state forget what came before. */
  private absorb(first: number, second: number): void {
    const a = scramble(this.a ^ first, PRIME_A);
    this.b = scramble((this.b ^ second) + a, PRIME_B);
    this.c = scramble(this.c + this.b + 1, PRIME_C);
    this.d = scramble(this.d + this.c + a, PRIME_D);
    this.a = (a + this.d) | 0;
  }
}

function scramble(value: number, prime: number): number {
  const product = Math.imul(value, prime);
  return product ^ (product >>> 15);
}
