import { asBuffer, type ByteSource } from "../../bytes.ts";

// A file of named sections: the length of a header, the header as JSON of each name's size, and the sections.

const LENGTH_BYTES = 4;
/** The first read takes this much, and serves later ones that lie within it. */
const HEAD_BYTES = 8 * 1024;
/** Sections start at multiples of this, so that they can be read as typed arrays. */
const ALIGNMENT = 8;

export function joinSections(sections: Readonly<Record<string, Uint8Array>>): Uint8Array {
  const header = Buffer.from(JSON.stringify(Object.entries(sections).map(([name, { length }]) => [name, length])));
  const head = Buffer.concat([Buffer.alloc(LENGTH_BYTES), header]);
  head.writeUInt32LE(header.length);
  const padding = ({ length }: Uint8Array): Uint8Array => new Uint8Array(aligned(length) - length);
  return Buffer.concat([head, ...Object.values(sections)].flatMap((bytes) => [bytes, padding(bytes)]));
}

export async function openSections(file: ByteSource): Promise<Map<string, ByteSource>> {
  const head = asBuffer(await file.read(0, HEAD_BYTES));
  const headerEnd = LENGTH_BYTES + head.readUInt32LE();
  const sizes: [string, number][] = JSON.parse(head.toString("utf8", LENGTH_BYTES, headerEnd));
  let next = aligned(headerEnd);
  return new Map(
    sizes.map(([name, size]) => {
      const offset = next;
      next += aligned(size);
      const read = async (start: number, end: number): Promise<Uint8Array> => {
        const [from, to] = [offset + start, offset + Math.min(end, size)];
        return to <= head.length || from === to ? new Uint8Array(head.subarray(from, to)) : file.read(from, to);
      };
      return [name, { size, read }];
    }),
  );
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}
