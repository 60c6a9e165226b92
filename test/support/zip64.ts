import { crc32, deflateRawSync } from "node:zlib";

interface ZipEntry {
  name: string | Uint8Array;
  content: string | Uint8Array;
  /** What the archive claims, where that is to differ from the truth. */
  claims?: { method?: number; flags?: number; crc?: number; size?: number };
}

/** Little-endian fields, each a width in bytes and a value. */
function fields(...pairs: [number, number][]) {
  return Buffer.from(
    pairs.flatMap(([width, value]) => Array.from({ length: width }, (_, at) => (value / 256 ** at) & 255)),
  );
}

/** A Zip64 archive, written field by field so that it can lie about its members. */
export function zip64Of(entries: ZipEntry[]) {
  const FULL = 0xffffffff;
  const files: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const { name, content, claims = {} } of entries) {
    const [path, data] = [Buffer.from(name), Buffer.from(content)];
    const { method = 8, flags = 0, crc = crc32(data), size = data.length } = claims;
    const packed = method === 0 ? data : deflateRawSync(data);
    const extra = fields([2, 1], [2, 16], [8, size], [8, packed.length]);
    const common = fields(
      [2, 45],
      [2, flags],
      [2, method],
      [4, 0],
      [4, crc],
      [4, FULL],
      [4, FULL],
      [2, path.length],
      [2, 20],
    );
    const file = Buffer.concat([fields([4, 0x04034b50]), common, path, extra, packed]);
    directory.push(fields([4, 0x02014b50], [2, 45]), common, fields([10, 0], [4, offset]), path, extra);
    files.push(file);
    offset += file.length;
  }
  const listing = Buffer.concat(directory);
  const count = entries.length;
  return Buffer.concat([
    ...files,
    listing,
    fields(
      [4, 0x06064b50],
      [8, 44],
      [2, 45],
      [2, 45],
      [8, 0],
      [8, count],
      [8, count],
      [8, listing.length],
      [8, offset],
    ),
    fields([4, 0x07064b50], [4, 0], [8, offset + listing.length], [4, 1]),
    fields([4, 0x06054b50], [4, 0], [4, FULL], [4, FULL], [4, FULL], [2, 0]),
  ]);
}
