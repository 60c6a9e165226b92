import { crc32 } from "node:zlib";

/** The multipliers of xxHash32, one for each lane. */
const PRIME_A = 0x9e3779b1;
const PRIME_B = 0x85ebca77;
const PRIME_C = 0xc2b2ae3d;
const PRIME_D = 0x27d4eb2f;
const CLOSING_ROUNDS = 4;
const END_BYTES = 32;
const SHORT_BYTES = 256;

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
    else this.addBytes(value, 0, value.length);
    this.absorb(value.length, -1);
    return this;
  }

  addNumber(value: number): this {
    this.digestView.setFloat64(0, value);
    this.absorb(this.digest[0], this.digest[1]);
    this.absorb(0, -2);
    return this;
  }

  /** For hashes that are not stored: a text takes half the time of `add`, whose results must never change. */
  addQuickly(value: string | number | Uint8Array): this {
    if (typeof value === "number") return this.addNumber(value);
    if (typeof value !== "string") return this.addLong(value);
    const { length } = value;
    let at = 0;
    for (; at + 4 <= length; at += 4) this.absorb(twoUnitsAt(value, at), twoUnitsAt(value, at + 2));
    if (at + 2 <= length) this.absorb(twoUnitsAt(value, at), -4);
    this.absorb(length, length % 2 === 1 ? ~value.charCodeAt(length - 1) : -5);
    return this;
  }

  /** Takes a long text by its ends, its length and its checksum, which is many times quicker than `add`. */
  private addLong(bytes: Uint8Array): this {
    if (bytes.length <= SHORT_BYTES) return this.add(bytes);
    this.addBytes(bytes, 0, END_BYTES);
    this.addBytes(bytes, bytes.length - END_BYTES, bytes.length);
    this.absorb(crc32(bytes) | 0, bytes.length);
    this.absorb(0, -3);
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

  private addBytes(bytes: Uint8Array, start: number, end: number): void {
    let at = start;
    for (; at + 8 <= end; at += 8) this.absorb(int32At(bytes, at), int32At(bytes, at + 4));
    for (; at < end; at++) this.absorb(bytes[at], 0);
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

function int32At(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

function twoUnitsAt(text: string, at: number): number {
  return text.charCodeAt(at) | (text.charCodeAt(at + 1) << 16);
}
