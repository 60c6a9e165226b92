import { InputError } from "../../../errors.ts";
import { quoteText } from "../../statements/tokens.ts";
import { type Argument, unsupported } from "./pieces.ts";

/** An escape, a class, the start of a special group, a possessive quantifier, or any one character. */
const PATTERN_PART =
  /\\Q[\s\S]*?(?:\\E|$)|\\u[\da-fA-F]{4}|\\[pP]\{\w+\}|\\[\s\S]|\[\^?\]?(?:\[:\w+:\]|\\[\s\S]|[^\]])*\]|\(\?(?:<[=!]|[=!>]|<\w+>|\w*[:)]|P<\w+>)|[*+?]\+|[\s\S]/gu;
const NOT_IN_RE2: [RegExp, string][] = [
  [/^\(\?<?[=!]$/, "Lookahead or lookbehind"],
  [/^\\[1-9k]$/, "A backreference"],
  [/^\(\?>$|^[*+?]\+$/, "An atomic group or a possessive quantifier"],
  [/^\[.*&&/s, "An intersection of classes"],
];
/** On Athena these take in every script. */
const POSIX_CLASSES: Record<string, string> = {
  alpha: "\\pL",
  alnum: "\\pL\\p{Nd}",
  lower: "\\p{Ll}",
  upper: "\\p{Lu}",
};
const NO_WORD_CHARACTER = "[^\\pL\\pM\\p{Nd}_]";
const WORD_PART = /^(?:[\p{L}\p{N}_]|\\[wd]|\\p\{L\w?\})$/u;

function partsOf(pattern: string): string[] {
  return (pattern.match(PATTERN_PART) ?? []).map((part) => {
    const [, feature] = NOT_IN_RE2.find(([shape]) => shape.test(part)) ?? [];
    if (feature) throw unsupported(`${feature} in the regular expression ${quoteText(pattern)}`);
    if (part.startsWith("\\Q")) return part;
    return part
      .replace(/^\(\?<(?=\w)/, "(?P<")
      .replace(/\\u([\da-fA-F]{4})|\\./g, (sequence, code) => (code ? `\\x{${code}}` : sequence))
      .replace(/\[:(\w+):\]/g, (whole, name) => POSIX_CLASSES[name] ?? whole);
  });
}

/** Athena's regular expressions are Java's, and DuckDB's are RE2's. */
export function patternOf(pattern: Argument): string {
  return pattern.literal === undefined ? `${pattern}` : quoteText(partsOf(pattern.literal).join(""));
}

/**
 * For asking only whether there is a match, so that an anchor may take up a character. RE2's \b knows no letter beyond
 * ASCII, and its $ does not match before a last line break.
 */
export function testPatternOf(pattern: Argument): string {
  if (pattern.literal === undefined) return `${pattern}`;
  const parts = partsOf(pattern.literal);
  const isFirst = (at: number): boolean => parts.slice(0, at).every((part) => /^\(\?\w+\)$/.test(part));
  const exact = parts.map((part, at) => {
    const isLast = at === parts.length - 1;
    if (part === "$" && isLast) return "\\n?$";
    if (part !== "\\b") return part;
    if (isFirst(at) && areWords(parts.slice(at + 1))) return `(?:^|${NO_WORD_CHARACTER})`;
    return isLast && areWords(parts.slice(0, at).reverse()) ? `(?:$|${NO_WORD_CHARACTER})` : part;
  });
  return quoteText(exact.join(""));
}

/** Whether these parts, read from one end, begin with a letter or with a choice of words. */
function areWords(parts: string[]): boolean {
  const start = parts.findIndex((part) => !/^[+?]$/.test(part));
  if (!/^[()]/.test(parts[start] ?? "")) return WORD_PART.test(parts[start] ?? "");
  const end = parts.findIndex((part, at) => at > start && /^[()]/.test(part));
  const choices = parts
    .slice(start + 1, end)
    .join("\0")
    .split("\0|\0");
  return end > start && choices.every((choice) => areWords(choice.split("\0")));
}

/** Java writes a group as $1 and escapes with a backslash. RE2 writes \1. */
export function replacementOf(replacement: Argument, pattern: Argument): string {
  if (replacement.parameters) throw unsupported("regexp_replace with a lambda");
  if (replacement.literal === undefined) return `regexp_replace(${replacement}, '\\$(\\d)', '\\\\\\1', 'g')`;
  const groups = partsOf(pattern.literal ?? "").filter((part) => /^\((?:\?P<\w+>)?$/.test(part));
  const text = replacement.literal.replace(/\\([\s\S])|\$(\d)|\$\{(\w+)\}|[$\\]/g, (whole, escaped, digit, name) => {
    if (escaped) return escaped === "\\" ? whole : escaped;
    const group = digit ? Number(digit) : groups.indexOf(`(?P<${name}>`) + 1 || Number.NaN;
    if (group <= groups.length || (digit && pattern.literal === undefined)) return `\\${group}`;
    throw new InputError(`regexp_replace: ${whole} in the replacement names no group. Write a dollar sign as \\$.`);
  });
  return quoteText(text);
}

/** MySQL's specifiers, where strftime has them. Any that is not listed stands for its letter. */
const MYSQL_SPECIFIERS: Record<string, string | undefined> = {
  ...Object.fromEntries([..."abdfHIjmpSYy%"].map((letter) => [letter, `%${letter}`])),
  ...Object.fromEntries([..."DUuVwX"].map((letter) => [letter, undefined])),
  c: "%-m",
  e: "%-d",
  h: "%I",
  i: "%M",
  k: "%-H",
  l: "%-I",
  M: "%B",
  r: "%I:%M:%S %p",
  s: "%S",
  T: "%H:%M:%S",
  v: "%V",
  W: "%A",
  x: "%G",
};

/** Joda's letters, by how often each is repeated. The last also serves for more. */
const JODA_LETTERS: Record<string, (string | undefined)[]> = {
  y: ["%Y", "%y", "%Y"],
  Y: ["%Y", "%y", "%Y"],
  x: ["%G", undefined, "%G"],
  M: ["%-m", "%m", "%b", "%B"],
  w: [undefined, "%V"],
  d: ["%-d", "%d"],
  D: ["%-j", undefined, "%j"],
  e: ["%u", undefined],
  E: ["%a", "%a", "%a", "%A"],
  a: ["%p"],
  H: ["%-H", "%H"],
  h: ["%-I", "%I"],
  m: ["%-M", "%M"],
  s: ["%-S", "%S"],
  S: [undefined, undefined, "%g", undefined, undefined, "%f", undefined],
};

export function mysqlFormatOf(format: Argument): string {
  return convertFormat(format, /%(.)/g, (_, letter) =>
    Object.hasOwn(MYSQL_SPECIFIERS, letter) ? MYSQL_SPECIFIERS[letter] : letter,
  );
}

export function jodaFormatOf(format: Argument): string {
  return convertFormat(format, /([a-zA-Z])\1*|'(?:[^']|'')*'|%/g, (part, letter) => {
    if (letter) return JODA_LETTERS[letter]?.slice(0, part.length).at(-1);
    if (part === "''") return "'";
    return part.replace(/^'|'$/g, "").replaceAll("''", "'").replaceAll("%", "%%");
  });
}

function convertFormat(
  { literal, sql }: Argument,
  parts: RegExp,
  convert: (part: string, letter: string) => string | undefined,
): string {
  if (literal === undefined) throw unsupported(`A date's format such as ${sql.trim()}`, "Write it as text in quotes.");
  const converted = literal.replace(parts, (part, letter) => {
    const specifier = convert(part, letter);
    if (specifier === undefined) throw unsupported(`${part} in the format ${quoteText(literal)}`);
    return specifier;
  });
  return quoteText(converted);
}
