import { type Arena, copyOf } from "../arena.ts";
import base64 from "./snappy.wasm";

interface Kernel {
  memory: WebAssembly.Memory;
  freeMemory(): number;
  compress(start: number, end: number, output: number): number;
  uncompress(start: number, end: number, output: number, outputEnd: number): number;
}

const SLACK_BYTES = 64;
const PAGE_BYTES = 65_536;
/** The tag of a literal whose length, less one, follows in four bytes. */
const LONG_LITERAL = 63 << 2;
const LONG_LITERAL_BYTES = 5;

const kernel = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(base64, "base64")))
  .exports as unknown as Kernel;
const INPUT = kernel.freeMemory();
// The first growth of any memory makes V8 compile all code on typed arrays again, so it comes before there is such code.
kernel.memory.grow(1);

/** A Snappy stream in two pieces. They are valid until the next call to this module. */
export type SnappyPieces = [head: Uint8Array, body: Uint8Array];

export function compress(bytes: Uint8Array): SnappyPieces {
  const { memory, output } = load(bytes, bytes.length + Math.ceil(bytes.length / 6));
  const end = kernel.compress(INPUT, INPUT + bytes.length, output);
  return [Uint8Array.from(varint(bytes.length)), memory.subarray(output, end)];
}

/** A Snappy stream that holds the bytes as they are. Every reader takes it, and `uncompress` does not even copy it. */
export function store(bytes: Uint8Array): SnappyPieces {
  const literal = Buffer.of(LONG_LITERAL, 0, 0, 0, 0);
  literal.writeUInt32LE(bytes.length - 1, 1);
  return [Uint8Array.of(...varint(bytes.length), ...literal), bytes];
}

export function uncompress(stream: Uint8Array, length: number, arena?: Arena): Uint8Array {
  const head = varint(length);
  if (head.some((byte, at) => stream[at] !== byte)) throw damaged();
  const elements = stream.subarray(head.length);
  if (isStored(elements, length)) return elements.subarray(LONG_LITERAL_BYTES);
  const { memory, output } = load(elements, length);
  if (!kernel.uncompress(INPUT, INPUT + elements.length, output, output + length)) throw damaged();
  return copyOf(memory.subarray(output, output + length), arena);
}

function isStored(elements: Uint8Array, length: number): boolean {
  if (elements[0] !== LONG_LITERAL || elements.length !== LONG_LITERAL_BYTES + length) return false;
  return new DataView(elements.buffer, elements.byteOffset).getUint32(1, true) === length - 1;
}

/** Copies the input to the kernel, and makes room for the output after it. */
function load(input: Uint8Array, outputBytes: number): { memory: Uint8Array; output: number } {
  const output = INPUT + input.length + SLACK_BYTES;
  const missing = output + outputBytes + SLACK_BYTES - kernel.memory.buffer.byteLength;
  if (missing > 0) kernel.memory.grow(Math.ceil(missing / PAGE_BYTES));
  const memory = new Uint8Array(kernel.memory.buffer);
  memory.set(input, INPUT);
  return { memory, output };
}

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)];
}

function damaged(): Error {
  return new Error("A page of a Parquet file is damaged: it is not Snappy data of the length that its header gives.");
}
