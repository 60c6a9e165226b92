/** The endings of the files that Songlake looks for in a folder, an archive or an address. Content tells the format. */
const EXTENSIONS = {
  delimited: ["csv", "tsv", "tab", "psv"],
  records: ["json", "jsonl", "ndjson", "parquet", "pq"],
  workbook: ["xlsx", "xlsm"],
  /** A table, or the lyrics of one song. */
  text: ["txt"],
  lyrics: ["lrc"],
  packed: ["gz", "zip"],
};

export type FileType = keyof typeof EXTENSIONS;

export const KNOWN_EXTENSIONS = Object.values(EXTENSIONS).flatMap((all) => all.map((extension) => `.${extension}`));

/** What a name says that a file holds, under a `.gz` too. */
export function typeOfName(name: string): FileType | undefined {
  const [, inner, outer] = /(?:\.(\w+))?\.(\w+)$/.exec(name.toLowerCase()) ?? [];
  const typeOf = (extension: string): FileType | undefined =>
    (Object.keys(EXTENSIONS) as FileType[]).find((type) => EXTENSIONS[type].includes(extension));
  return (outer === "gz" ? typeOf(inner) : undefined) ?? typeOf(outer);
}

/** Hidden files, and what macOS and Excel leave beside a file. */
export function isClutter(path: string): boolean {
  return /(?:^|\/)(?:__MACOSX(?:\/|$)|\.[^/]*$|~\$)/.test(path);
}

/** "Notice Me.txt" and "License to Kill.txt" are songs. */
export const DOCUMENTATION =
  /(?:^|\/)(?:read[ _-]?me\b[^/]*|(?:licen[cs]e|notice|copying|requirements)(?:[._-][^/ ]*)?)(?<!\.[ct]sv)$/i;
const DOCUMENT_OR_MEDIUM =
  /\.(?:md|pdf|docx?|html?|ipynb|py|ini|jpe?g|png|gif|svg|webp|mp3|m4a|flac|wav|ogg|mp4)$|(?:^|\/)(?:Thumbs\.db|_SUCCESS)$/i;

/** What comes along when a whole folder is copied. Any other name may be a table's, since content tells the format. */
export function isNoData(path: string): boolean {
  return isClutter(path) || /(?:^|\/)\.git\//.test(path) || DOCUMENTATION.test(path) || DOCUMENT_OR_MEDIUM.test(path);
}
