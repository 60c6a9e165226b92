import { asBuffer } from "../../bytes.ts";
import { tidyName } from "../../text/invisible.ts";
import { trimBytes } from "../../text/trim.ts";
import { saysNoValue } from "./missing.ts";

/** An item of a Postgres array: quoted, or bare up to the next comma. */
const POSTGRES_ITEM = /"((?:[^"\\]|\\.)*)"|([^,\s][^,]*)/gs;
/** An item of a list as Python or JSON prints it. */
const QUOTED_ITEM = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'/gs;
/** "[dunkelbunt]" is an artist, not a list. */
const BRACKETED_LIST = /^\[\s*(?:(?:null,\s*|\[)*["'].*)?\]$/s;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{2})|U(000[\da-fA-F]{5})|(.))/gs;
const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t" };
/** A bracket, a comma, a quoted item or a missing one, in a list that may be nested. */
const LIST_TOKEN = /\s*(?:([[\],])|"([^"\\]*(?:\\.[^"\\]*)*)"|'([^'\\]*(?:\\.[^'\\]*)*)'|null|None|nan)/gsy;
const [OPEN_BRACKET, CLOSE_BRACKET] = Buffer.from("[]");
/** What may follow the bracket that opens a list. "[Verse 1]" has a letter there. */
const AFTER_BRACKET = new Set(Buffer.from("\"'[] \n"));
const LONGEST_LYRICS_LIST = 1024 * 1024;
/** Items that are longer than this on average are stanzas. */
const LONGEST_LINE = 80;
/** Beyond this a cell is no list of names, and is not worth a search that may backtrack. */
const LONGEST_LIST = 20_000;

/** Reads `{a,"b"}`, `['a', 'b']`, `a; b` or `a, b`. */
export function readList(cell: string): string[] | undefined {
  if (cell === "{}") return [];
  if (cell.length > LONGEST_LIST) return undefined;
  return itemsOf(cell)
    .map((item) => tidyName(item.trim()))
    .filter((item) => item !== "");
}

/** The names in a JSON list, as Spotify's API gives a track's artists. Any other cell is one name, whatever it has. */
export function namesOfJsonList(cell: string): string[] {
  return (/^\[[\s[]*(?:"|null,)/.test(cell) && BRACKETED_LIST.test(cell) ? readList(cell) : undefined) ?? [cell];
}

/** Whether only its commas could tell where the cell's items end. */
export function isCutAtCommas(cell: string): boolean {
  return (
    cell.includes(",") && cell.length <= LONGEST_LIST && !/;|\\,|^\{.*\}$/s.test(cell) && !BRACKETED_LIST.test(cell)
  );
}

export function readTags(cell: string): string[] | undefined {
  return saysNoValue(cell) ? [] : readList(cell)?.filter((tag) => !saysNoValue(tag));
}

/** One genre in lower case. Those of a list in brackets are joined, as a file without brackets has them. */
export function readGenre(cell: string): string | null | undefined {
  if (saysNoValue(cell)) return null;
  const genre = /^[[{](?:null,)*["']/.test(cell) ? readTags(cell)?.join(", ") : tidyName(cell);
  return genre === "" ? null : genre?.toLowerCase();
}

/** Lyrics that were saved as a JSON or Python list of stanzas, lines or words, as text. Any others, as they are. */
export function joinListedLyrics(lyrics: Uint8Array): Uint8Array {
  const mayBeList =
    lyrics[0] === OPEN_BRACKET && lyrics[lyrics.length - 1] === CLOSE_BRACKET && AFTER_BRACKET.has(lyrics[1]);
  const groups = mayBeList && lyrics.length <= LONGEST_LYRICS_LIST ? groupsOf(asBuffer(lyrics).toString()) : undefined;
  if (!groups) return lyrics;
  const items = groups.flat();
  const areWords = items.length > 1 && !items.some((item) => /\s|[\u0e00-\u0eff\u3000-\u9fff]/.test(item));
  const areStanzas = items.some((item) => item.includes("\n")) || items.join("").length > LONGEST_LINE * items.length;
  const between = areWords ? " " : areStanzas && !items.includes("") ? "\n\n" : "\n";
  const text = groups.map((group) => group.join(between)).join(areWords ? "\n" : "\n\n");
  return trimBytes(Buffer.from(text));
}

/** The items of each innermost list, or undefined unless the whole text is one list. */
function groupsOf(text: string): string[][] | undefined {
  const groups: string[][] = [[]];
  let [depth, end] = [0, 0];
  for (const [token, mark, doubleQuoted, singleQuoted] of text.matchAll(LIST_TOKEN)) {
    if (depth === 0 && end > 0) return undefined;
    end += token.length;
    if (mark === "[") depth++;
    if (mark === "]" && --depth > 0) groups.push([]);
    const item = (doubleQuoted ?? singleQuoted)?.replace(ESCAPE, unescaped);
    if (item !== undefined) groups[groups.length - 1].push(item.replace(/\r\n?/g, "\n").trim());
  }
  return depth === 0 && end === text.length ? groups.filter((group) => group.length > 0) : undefined;
}

function itemsOf(cell: string): string[] {
  if (cell.startsWith("{") && cell.endsWith("}")) {
    // The Genius dump escaped its punctuation once more before Postgres did.
    return matches(cell.slice(1, -1), POSTGRES_ITEM).map((item) => item.replace(/\\(['"$`])/g, "$1"));
  }
  if (BRACKETED_LIST.test(cell)) return matches(cell, QUOTED_ITEM);
  return cell.split(cell.includes(";") ? ";" : /(?<!\\),/).map((item) => item.replaceAll("\\,", ","));
}

function matches(text: string, item: RegExp): string[] {
  return Array.from(text.matchAll(item), (match) => (match[1] ?? match[2]).replace(ESCAPE, unescaped));
}

function unescaped(_: string, unit?: string, byte?: string, point?: string, character = ""): string {
  const code = unit ?? byte ?? point;
  return code ? String.fromCodePoint(Number.parseInt(code, 16)) : (ESCAPED[character] ?? character);
}
