/** How many of a file's first bytes tell its format. */
export const SIGNATURE_BYTES = 4096;

export type Format = "text" | "json" | "parquet" | "utf-16le" | "utf-16be" | "gzip" | "zip" | { refusal: string };

const SAVE = "Save it as CSV or .xlsx.";
const UNPACK = "Unpack it first, or pack it as .zip or .gz.";
const SEND_TABLE = "It reads tables as CSV, JSON, JSON Lines, Parquet or .xlsx, and lyrics as .txt or .lrc.";

/** Each is a position, the bytes there in Latin-1, the format's name and what to do. */
const SIGNATURES: [number, string, string, string][] = [
  [0, "\xd0\xcf\x11\xe0", "an Excel workbook (.xls) or another Office file", SAVE],
  [0, "ARROW1\0", "an Arrow (Feather) file", SAVE],
  [0, "Obj\x01", "an Avro file", SAVE],
  [0, "SQLite format 3\0", "an SQLite database", SAVE],
  [8, "DUCK\x40", "a DuckDB database", SAVE],
  [0, "\x89HDF", "an HDF5 file", SAVE],
  [0, "\x93NUMPY", "a NumPy array", SAVE],
  [0, "\x80\x04\x95", "a Python pickle", SAVE],
  [0, "\x80\x05\x95", "a Python pickle", SAVE],
  [0, "\xff\xfe\0\0", "UTF-32 text", "Save it as UTF-8."],
  [0, "\0\0\xfe\xff", "UTF-32 text", "Save it as UTF-8."],
  [0, "7z\xbc\xaf", "a 7-Zip archive", UNPACK],
  [0, "Rar!\x1a", "a RAR archive", UNPACK],
  [0, "\xfd7zXZ", "an xz archive", UNPACK],
  [0, "\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK],
  [4, "1AY&SY", "a bzip2 archive", UNPACK],
  [257, "ustar\0", "a tar archive", UNPACK],
  [257, "ustar  \0", "a tar archive", UNPACK],
  [0, "%PDF-", "a PDF document", SEND_TABLE],
  [0, "{\\rtf", "an RTF document", SEND_TABLE],
  [0, "\x89PNG", "a PNG image", SEND_TABLE],
  [0, "\xff\xd8\xff", "a JPEG image", SEND_TABLE],
  [0, "GIF89a", "a GIF image", SEND_TABLE],
  [0, "ID3\x03", "MP3 audio", SEND_TABLE],
  [0, "ID3\x04", "MP3 audio", SEND_TABLE],
  [0, "fLaC", "FLAC audio", SEND_TABLE],
  [8, "WAVEfmt", "WAV audio", SEND_TABLE],
  [0, "version https://git-lfs", "a Git LFS pointer", "Fetch the data with git lfs pull."],
];

export const NESTED_ARCHIVE = refuse("an archive inside an archive", "Unpack it first.").refusal;

/** Comments, and the fence that comes along from a page or a chat. */
const ABOVE_JSON = /^(?:(?:```|\/\/).*\s+)+/;
/** An object's first key may run on beyond the bytes that are looked at. */
const JSON_START =
  /^(?:\{\s*(?:"(?:[^"\\]|\\.)*"\s*:|"(?:[^"\\\n]|\\.){1000,}\\?$|\}\s*(?:$|\{))|\[\s*(?:\{\s*["}]|\[\s*["\d{[]|"|null\s*,|\]\s*$))/;

const TEXT_FORMATS: [RegExp, string, string][] = [
  [/^[[\s]*\{\s*'[^'\n]*'\s*:/, "Python's print of a dictionary", "Save it with json.dump."],
  [/^<(?:!doctype html|html|head|table)\b/i, "an HTML page", "If a download gave it, fetch the raw file instead."],
  [
    /^<\?xml.*<plist.*<key>(?:Major Version|Tracks)</s,
    "an iTunes library in XML",
    "Export it as text instead: File, Library, Export Playlist, with the format Text or Unicode Text.",
  ],
  [/^<\?xml/, "XML", SAVE],
];

/** Text may hold the odd control character. Compressed or numeric data has one in every ten bytes. */
const MAX_CONTROL_SHARE = 0.04;
const FEW_CONTROLS = 2;

/** Tells a file's format from its first bytes, whatever its name says. */
export function formatOf(head: Buffer): Format {
  const latin1 = head.toString("latin1", 0, SIGNATURE_BYTES);
  if (latin1.startsWith("PAR1\x15")) return "parquet";
  if (latin1.startsWith("\x1f\x8b")) return "gzip";
  if (["PK\x03\x04", "PK\x05\x06", "PK\x07\x08"].some((magic) => latin1.startsWith(magic))) return "zip";
  for (const [position, magic, name, advice] of SIGNATURES) {
    if (latin1.startsWith(magic, position)) return refuse(name, advice);
  }
  const wide = utf16Order(latin1);
  if (wide) return wide;
  const text = latin1.replace(/^\xef\xbb\xbf/, "").trimStart();
  if (JSON_START.test(text.replace(ABOVE_JSON, ""))) return "json";
  if (latin1.includes("\x1b$B")) return refuse("ISO-2022-JP text", "Save it as UTF-8.");
  for (const [pattern, name, advice] of TEXT_FORMATS) {
    if (pattern.test(text)) return refuse(name, advice);
  }
  const controls = head.subarray(0, SIGNATURE_BYTES).filter(isControl).length;
  return controls > Math.max(FEW_CONTROLS, latin1.length * MAX_CONTROL_SHARE)
    ? refuse("binary data", SEND_TABLE)
    : "text";
}

export function refuse(name: string, advice: string = SAVE): { refusal: string } {
  return { refusal: `this is ${name}, which Songlake does not read. ${advice}` };
}

/** Without a byte-order mark, the header's first letters give it away: every other byte is zero. */
function utf16Order(latin1: string): "utf-16le" | "utf-16be" | undefined {
  if (/^(?:\xff\xfe|(?:[\t\n\r -~]\0){4})/.test(latin1)) return "utf-16le";
  if (/^(?:\xfe\xff|(?:\0[\t\n\r -~]){4})/.test(latin1)) return "utf-16be";
  return undefined;
}

function isControl(byte: number): boolean {
  return byte < 0x09 || (byte > 0x0d && byte < 0x20);
}
