import { tokenize } from "./tokens.ts";

const COMPARISONS = ["=", "<", ">", "<=", ">=", "<>", "!=", "between", "and"];

/**
 * The first number such as 1.0 that may take part in a quotient or an average. Trino reads it as a decimal and rounds the
 * result to as many places, and AWS does not say whether Athena does. A laptop keeps every digit, as its user expects.
 */
export function roundingLiteral(sql: string): string | undefined {
  const tokens = tokenize(sql);
  if (!tokens.some(({ kind, value }) => (kind === "symbol" && value === "/") || (kind === "word" && value === "avg"))) {
    return undefined;
  }
  return tokens.find(
    ({ kind, text }, at) =>
      kind === "number" && /^[^e]*\.[^e]*$/i.test(text) && !COMPARISONS.includes(tokens[at - 1]?.value),
  )?.text;
}
