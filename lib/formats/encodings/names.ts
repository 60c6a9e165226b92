/** The encodings that `--encoding` takes, each with its other names. */
const OTHER_NAMES = {
  "utf-8": ["utf-8-sig"],
  "windows-1250": [],
  "windows-1251": [],
  "windows-1252": ["latin1", "iso-8859-1"],
  "windows-1253": [],
  "windows-1254": ["latin5", "iso-8859-9"],
  "windows-1255": ["iso-8859-8"],
  "windows-1256": [],
  "windows-1257": [],
  "windows-1258": [],
  "windows-874": ["tis-620"],
  "iso-8859-2": ["latin2"],
  "iso-8859-5": [],
  "iso-8859-6": [],
  "iso-8859-7": [],
  "iso-8859-13": [],
  "iso-8859-15": ["latin9"],
  "koi8-r": ["koi8"],
  "koi8-u": [],
  cp437: [],
  cp850: [],
  cp852: [],
  cp866: [],
  macintosh: ["mac-roman"],
  "mac-cyrillic": ["x-mac-cyrillic"],
  shift_jis: ["sjis", "cp932", "windows-31j"],
  "euc-jp": [],
  gbk: ["gb2312", "gb18030", "cp936"],
  big5: ["cp950", "big5-hkscs"],
  cp949: ["euc-kr", "uhc"],
} satisfies Record<string, string[]>;

export type Encoding = keyof typeof OTHER_NAMES;

export const ENCODINGS = Object.keys(OTHER_NAMES) as Encoding[];

/** Case and punctuation do not matter, and `cp1251` is `windows-1251`. */
export function encodingCalled(name = ""): Encoding | undefined {
  return ENCODINGS.find((encoding) => [encoding, ...OTHER_NAMES[encoding]].map(comparable).includes(comparable(name)));
}

function comparable(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^a-z\d]/g, "")
    .replace(/^(?:windows|win|ms|ibm)(?=\d)/, "cp");
}
