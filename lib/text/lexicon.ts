import { wordHash } from "./word-hash.ts";

const ENTRY_BYTES = 6;

/** Words with a number each, as the kernel loads them: the word's 32-bit hash, then the number in 16 bits. */
export function packLexicon(entries: readonly (readonly [word: string, value: number])[]): Uint8Array {
  const packed = Buffer.alloc(entries.length * ENTRY_BYTES);
  for (const [index, [word, value]] of entries.entries()) {
    packed.writeUInt32LE(wordHash(word), index * ENTRY_BYTES);
    packed.writeInt16LE(value, index * ENTRY_BYTES + 4);
  }
  return packed;
}

/** The hashes of the words in a packed lexicon. */
export function lexiconHashes(packed: Buffer): number[] {
  return Array.from({ length: packed.length / ENTRY_BYTES }, (_, index) => packed.readUInt32LE(index * ENTRY_BYTES));
}
