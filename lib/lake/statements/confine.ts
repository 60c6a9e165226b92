import { InputError } from "../../errors.ts";
import { quoted } from "../../text/shorten.ts";
import type { Cell, QueryEngine } from "../lake.ts";
import { statementsOf } from "./statements.ts";
import type { Token } from "./tokens.ts";

const QUERY = /^(?:\( )*(?:select|with|values|table|from) /;
const LISTING = /^(?:show tables|describe "?\w+) $/;
const WRITING = new Set(["insert", "update", "delete", "merge", "copy", "unload", "create"]);
/** A table follows these. */
const BEFORE_TABLE = new Set(["from", "join", "lateral", "table", "describe", "desc", "show", "summarize"]);
const PIVOTS = /^(?:un)?pivot(?:_wider|_longer)?$/;
/** Both engines reserve these, so none is an alias. Commas after them part something other than tables. */
const AFTER_TABLES = new Set(["select", "where", "group", "having", "order", "union", "intersect", "except"]);
/** In their brackets, FROM comes before a value. */
const FROM_FUNCTIONS = new Set(["extract", "substring", "trim", "overlay"]);
const ROW_MAKERS = new Set(["unnest", "range", "generate_series", "values", "select", "lateral", "from"]);
const ENGINE_TABLES = /^(?:duckdb|sqlite|pg|pragma)_/;
/** Spellings that the engines do not cut into tokens alike, so that one might run what was not checked. */
const UNCLEAR = { symbol: /[^ -~]|[$`]/, string: /^[e$]/i, quoted: /^`/, word: /^current_setting$/i, number: /^$/ };

/** One pair of brackets, or the statement itself. */
interface Level {
  listsTables: boolean;
  takesFrom: boolean;
}

/** An engine that runs one query at a time on the lake's own tables, for so long, and nothing else. */
export function confine(engine: QueryEngine, seconds: number): QueryEngine {
  return {
    ...engine,
    async query(sql, signal) {
      const checked = onlyReading(sql);
      const timeUp = new AbortController();
      const tooLong = (): InputError =>
        new InputError(`The query was stopped after ${seconds} seconds. There is no limit with: songlake query`);
      const timer = setTimeout(() => timeUp.abort(tooLong()), 1000 * seconds);
      const either = AbortSignal.any([timeUp.signal, ...(signal ? [signal] : [])]);
      async function* timed(pages: AsyncIterable<Cell[][]>): AsyncGenerator<Cell[][]> {
        try {
          yield* pages;
        } finally {
          clearTimeout(timer);
        }
      }
      try {
        const result = await engine.query(checked, either, { confined: true });
        return { ...result, pages: timed(result.pages) };
      } catch (error) {
        clearTimeout(timer);
        throw error;
      }
    },
  };
}

/** The query without its comments. It throws for anything but one query that names tables by their plain names. */
export function onlyReading(sql: string): string {
  const [{ tokens, outline }, ...others] = statementsOf(sql);
  if (others.length > 0) throw refusal("This is more than one statement");
  if (!QUERY.test(outline) && !LISTING.test(outline)) throw refusal(`${quoted(tokens[0].text)} starts no query`);
  const levels: Level[] = [{ listsTables: false, takesFrom: false }];
  let isTable = false;
  for (const [at, token] of tokens.entries()) {
    const [before, level] = [tokens[at - 1]?.text.toLowerCase(), levels[levels.length - 1]];
    const keyword = token.kind === "word" && before !== "." && before !== "as" ? token.value : "";
    if (UNCLEAR[token.kind].test(token.kind === "word" ? token.value : token.text))
      throw refusal(`${quoted(token.text)} is not allowed`);
    if (WRITING.has(keyword)) throw refusal(`${token.text} may write (a column of that name needs double quotes)`);
    if (isTable) checkTable(token, tokens[at + 1]);
    if (["(", "[", "{"].includes(token.text)) {
      levels.push({ listsTables: isTable, takesFrom: FROM_FUNCTIONS.has(before) });
      continue;
    }
    if ([")", "]", "}"].includes(token.text) && levels.length > 1) levels.pop();
    if (AFTER_TABLES.has(keyword) || (keyword === "values" && before === "(")) level.listsTables = false;
    if (keyword === "select") level.takesFrom = false;
    const isComparison = before === "distinct" && ["is", "not"].includes(tokens[at - 2]?.value);
    const isValue = (keyword === "from" && (level.takesFrom || isComparison)) || (keyword === "desc" && before !== "(");
    if (keyword === "from" && !isValue) level.listsTables = true;
    isTable = token.text === "," ? level.listsTables : !isValue && (BEFORE_TABLE.has(keyword) || PIVOTS.test(keyword));
  }
  const gapBefore = (at: number): string => sql.slice(tokens[at - 1]?.end, tokens[at].start).replace(/[^\n]/g, " ");
  return tokens.map(({ text }, at) => gapBefore(at) + text).join("");
}

function checkTable({ kind, text, value }: Token, next: Token | undefined): void {
  if (kind === "symbol" || (kind === "word" && ROW_MAKERS.has(value) && next?.text !== ".")) return;
  const isPlain = kind !== "string" && /^[\p{L}\p{N}_ ]+$/u.test(value) && !ENGINE_TABLES.test(value);
  if (!isPlain || next?.text === "." || next?.text === "(") throw refusal(`${quoted(text)} is no table of the lake`);
}

function refusal(problem: string): InputError {
  return new InputError(`${problem}. Here SQL only reads the lake's tables. For anything else: songlake query`);
}
