import { InputError } from "../../errors.ts";
import { shorten } from "../../text/shorten.ts";

const KINDS = ["blank", "string", "quoted", "number", "word", "symbol"] as const;

/** One group for each of `KINDS`. Backticks are of Athena's DDL, and E'...' and $$...$$ are DuckDB's strings. */
const TOKEN = new RegExp(
  [
    /\s+|--[^\n\r]*|\/\*[\s\S]*?\*\//,
    /(?:x|u&)?'[^']*(?:''[^']*)*'|e'(?:[^'\\]|\\.|'')*'|\$\$[\s\S]*?\$\$/,
    /"[^"]*(?:""[^"]*)*"|`[^`]*`/,
    /0x[\da-f_]+|0o[0-7_]+|0b[01_]+|(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d+)?/,
    /[\p{L}_][\p{L}\p{M}\p{N}_$]*/u,
    /\/\*|->>|->|=>|:=|::|<>|<=|>=|!=|==|\|\||\/\/|\*\*|<<|>>|[\s\S]/,
  ]
    .map(({ source }) => `(${source})`)
    .join("|"),
  "giu",
);
const OPENERS = new Set(["'", '"', "/*"]);
const SHOWN_LENGTH = 40;

export interface Token {
  kind: Exclude<(typeof KINDS)[number], "blank">;
  /** As it was written. */
  text: string;
  /** A word or a quoted name in lower case and without its quotes, as Athena compares them. Otherwise the text. */
  value: string;
  start: number;
  end: number;
}

/** Blanks and comments are left out. */
export function tokenize(sql: string): Token[] {
  const tokens: Token[] = [];
  for (const match of sql.matchAll(TOKEN)) {
    const [text, ...groups] = match;
    const kind = KINDS[groups.findIndex((group) => group !== undefined)];
    if (kind === "blank") continue;
    if (OPENERS.has(text)) {
      throw new InputError(
        `The SQL has a ${text} that is never closed: ${shorten(sql.slice(match.index), SHOWN_LENGTH)}`,
      );
    }
    const name = kind === "quoted" ? text.slice(1, -1).replaceAll('""', '"') : text;
    const value = kind === "word" || kind === "quoted" ? name.toLowerCase() : text;
    tokens.push({ kind, text, value, start: match.index, end: match.index + text.length });
  }
  return tokens;
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** What a plain string literal holds. */
export function unquoteText(literal: string): string {
  return literal.slice(literal.indexOf("'") + 1, -1).replaceAll("''", "'");
}
