import { Arena, copyOf } from "../arena.ts";
import type { ByteSource } from "../bytes.ts";
import base64 from "./snappy.wasm";

interface Kernel {
  memory: WebAssembly.Memory;
  freeMemory(): number;
  compress(start: number, end: number, output: number): number;
  uncompress(start: number, end: number, history: number, output: number, outputEnd: number): number;
  consumedUpTo(): number;
}

const SLACK_BYTES = 64;
const PAGE_BYTES = 65_536;
/** The tag of a literal whose length, less one, follows in four bytes. */
const LONG_LITERAL = 63 << 2;
const LONG_LITERAL_BYTES = 5;
/** The format allows a copy from further back, but compressors work in blocks of this size. */
const HISTORY_BYTES = 65_536;
const PIECE_BYTES = 1024 * 1024;
const PIECE_GROWTH = 3;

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
  const end = kernel.uncompress(INPUT, INPUT + elements.length, output, output, output + length);
  if (end !== output + length || kernel.consumedUpTo() !== INPUT + elements.length) throw damaged();
  return copyOf(memory.subarray(output, output + length), arena);
}

/** For a stream too large to hold. A piece lasts until the next is asked for. */
export async function* uncompressInPieces(stream: ByteSource, length: number): AsyncGenerator<Uint8Array> {
  const [packed, unpacked] = [new Arena(), new Arena()];
  let history: Uint8Array = new Uint8Array();
  let position = varint(length).length;
  for (let left = length, pieceBytes = PIECE_BYTES; left > 0; ) {
    packed.clear();
    const elements = await stream.read(position, position + pieceBytes, packed);
    const room = Math.min(left, PIECE_GROWTH * pieceBytes);
    const { memory, output: start } = load(elements, history.length + room);
    const output = start + history.length;
    memory.set(history, start);
    const end = kernel.uncompress(INPUT, INPUT + elements.length, start, output, output + room);
    if (end === output) {
      // Only a literal can be longer than a piece.
      if (elements.length < pieceBytes || elements[0] % 4 !== 0) throw damaged();
      pieceBytes *= 2;
      continue;
    }
    position += kernel.consumedUpTo() - INPUT;
    left -= end - output;
    history = memory.slice(Math.max(start, end - HISTORY_BYTES), end);
    unpacked.clear();
    yield copyOf(memory.subarray(output, end), unpacked);
  }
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
