import { DamageError, InputError, UsageError } from "../errors.ts";
import { shorten } from "../text/shorten.ts";

/** A string, a quoted name, a comment, or else one of the marks that matter outside them. */
const TOKEN = /'[^']*'|"[^"]*"|--[^\n\r]*|\/\*[\s\S]*?\*\/|\/\*|['"();]/g;
const UNCLOSED: Record<string, string> = {
  "'": "a ' is never closed. Write an apostrophe inside text twice, as in 'don''t'",
  '"': 'a " is never closed',
  "/*": "a comment is never closed",
};
const SHOWN_LENGTH = 200;

/** A user's condition in parentheses, to stand after WHERE or AND. One that would reach outside them is refused. */
export function checkCondition(condition: string, flag = "--where"): string {
  const refuse = (problem: string): UsageError => new UsageError(`${named(flag, condition)}: ${problem}.`);
  let depth = 0;
  const bare = condition.replace(TOKEN, (token) => {
    if (Object.hasOwn(UNCLOSED, token)) throw refuse(UNCLOSED[token]);
    if (token === ";") throw refuse("a condition has no semicolon");
    if (token === "(") depth++;
    if (token === ")" && --depth < 0) throw refuse("a ) closes nothing");
    return token.startsWith("--") || token.startsWith("/*") ? " " : token;
  });
  if (depth > 0) throw refuse("a ( is never closed");
  if (bare.trim() === "") throw new UsageError(`${flag} is empty. Give a condition, such as "year >= 2000".`);
  if (/^\s*(?:where|select)\b/i.test(bare)) throw refuse('give the condition alone, such as "year >= 2000"');
  return `(${bare.trim()})`;
}

/** Runs a query that holds a user's condition, and names the condition in the engine's complaint. */
export async function withCondition<Result>(
  flag: string,
  condition: string,
  query: () => Promise<Result>,
): Promise<Result> {
  try {
    return await query();
  } catch (cause) {
    if (!(cause instanceof InputError) || cause instanceof DamageError) throw cause;
    // The line that the engine quotes is of Songlake's query, which the user has never seen.
    const [complaint] = cause.message.split(/\s*\nLINE \d+: /);
    throw new InputError(`${named(flag, condition)}: ${complaint}`, { cause });
  }
}

function named(flag: string, condition: string): string {
  return `${flag} ${JSON.stringify(shorten(condition, SHOWN_LENGTH))}`;
}
