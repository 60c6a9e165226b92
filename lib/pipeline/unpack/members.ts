import { type Chunks, firstBytes } from "../../bytes.ts";
import { formatOf, SIGNATURE_BYTES } from "../../csv/formats.ts";
import { InputError } from "../../errors.ts";
import { DOCUMENTATION, typeOfName } from "../../formats/extensions.ts";
import { MAX_LYRICS_BYTES } from "../../formats/lyrics/index.ts";
import type { RunOptions } from "../options.ts";
import { convertText, rateNames } from "./convert.ts";
import { decodeText } from "./decode.ts";

/** A file of a folder or an archive. */
export interface Member {
  /** Its path there. */
  name: string;
  size: number;
  packedSize: number;
  open(): Chunks;
}

/** Songs may be called so, but not beside tables. */
const NOTES =
  /(?:^|\/)[^/ ]*(?:notes?|about|info|description|changelog|citation|sources?|credits|todo|codebook|stop_?words)\.txt$/i;
/** A larger JSON file is data, and a refusal says what is wrong with it. */
const MAX_STRAY_BYTES = 16 * 1024 * 1024;
const SAMPLED_BYTES = 64 * 1024;
const SAMPLED_LINES = 30;
/** The commas and semicolons of prose do not count: a space follows them. */
const SEPARATORS = [/\t/, /\|/, /;(?! |$)/, /,(?! |$)/];

/**
 * Sorts the files of a folder or an archive: each table is a source, the lyrics are one together, and the others are
 * passed over.
 */
export async function sortMembers<T extends Member>(
  members: T[],
  container: "folder" | "archive",
  options: RunOptions,
): Promise<{ tables: T[]; lyrics: T[]; others: T[] }> {
  const ofType = (...types: string[]): T[] =>
    members.filter(({ name }) => types.includes(typeOfName(name) ?? "") && !DOCUMENTATION.test(name));
  const tables = ofType("delimited", "records", "workbook", ...(container === "folder" ? ["packed"] : []));
  // In an archive of CSV files, a delimited text file is a note about them.
  const takesTextTables = container === "folder" || ofType("delimited").length === 0;
  let texts: T[] = [];
  for (const member of ofType("text")) {
    if (!(await isTextTable(member, options))) texts.push(member);
    else if (takesTextTables) tables.push(member);
  }
  const strays = new Set<T>();
  const isAlone = tables.length + texts.length + ofType("lyrics").length === 1;
  for (const member of isAlone ? [] : tables) if (await isStray(member, options)) strays.add(member);
  const wanted = tables.filter((member) => !strays.has(member));
  if (wanted.length > 0) texts = texts.filter(({ name }) => !NOTES.test(name));
  const songs = new Set([...texts, ...ofType("lyrics")]);
  if (wanted.length > 0 && songs.size === 1 && !texts[0]?.name.includes(" - ")) songs.delete(texts[0]);
  // If nothing else is there, the strays' refusals say what they lack.
  const chosen = new Set(wanted.length + songs.size > 0 ? wanted : tables);
  return {
    tables: members.filter((member) => chosen.has(member)),
    lyrics: members.filter((member) => songs.has(member)),
    others: members.filter((member) => !chosen.has(member) && !songs.has(member)),
  };
}

export function textOf({ open, packedSize }: Member): Chunks {
  return decodeText(open(), packedSize);
}

/** Whether a .txt file is a table and not a song: it has a header, or as many separators in line after line. */
export async function isTextTable(member: Member, options: RunOptions): Promise<boolean> {
  if (member.size > MAX_LYRICS_BYTES || options.columns) return true;
  const head = await orUndefined(firstBytes(textOf(member), SAMPLED_BYTES));
  if (!head) return false;
  if (formatOf(head.subarray(0, SIGNATURE_BYTES)) !== "text") return true;
  const lines = head
    .toString()
    .split(/[\r\n]+/, SAMPLED_LINES)
    .map((line) => line.trim())
    .filter(Boolean);
  const rate = rateNames(options);
  const [first = ""] = lines;
  if (/^"?(?:lyrics|text)"?$|^sep=.$/.test(first) || Object.values(options.map ?? {}).includes(first)) return true;
  const isRegular = (separator: RegExp): boolean => {
    const widths = lines.map((line) => line.split(separator).length);
    return (
      widths.length > 1 && widths[0] > 1 && widths.filter((width) => width === widths[0]).length > widths.length * 0.8
    );
  };
  // Matching names is slow, and a folder may have millions of lines, so most never get that far.
  const isHeader = (line: string, at: number): boolean => {
    const isDelimited = SEPARATORS.some((separator) => separator.test(line));
    const names = line.split(/[\t|;,]/);
    if (!isDelimited && (at > 0 || names.length === 1)) return false;
    return (rate(names)?.columns ?? 0) > (at === 0 && isDelimited ? 0 : 1);
  };
  return SEPARATORS.some(isRegular) || lines.some(isHeader);
}

async function isStray(member: Member, options: RunOptions): Promise<boolean> {
  if (options.table || !/\.json$/i.test(member.name) || member.size > MAX_STRAY_BYTES) return false;
  return (await orUndefined(convertText(() => textOf(member), member.name, options)))?.isStray ?? false;
}

/** What is wrong with a file is said when it is read. */
async function orUndefined<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
