import type { DuckDBConnection } from "@duckdb/node-api";
import { quoteText } from "../../statements/tokens.ts";
import { macrosFor } from "./macros.ts";
import { translate } from "./translate.ts";

const MISSING_FUNCTION = /^Catalog Error: \w+ Function with name "?(\w+)"? does not exist!/;

/** Gives a statement of Athena's dialect in DuckDB's, and makes on the connection the macros that it needs. */
export async function toDuckDb(connection: DuckDBConnection, sql: string): Promise<string> {
  const names = new Map<string, string>();
  let translated = translate(sql, (expression) => names.set(expression, expression).get(expression) as string);
  if (names.size > 0) {
    for (const expression of names.keys()) names.set(expression, await nameOf(connection, expression));
    translated = translate(sql, (expression) => names.get(expression) ?? expression);
  }
  for (const macro of macrosFor(translated)) await connection.run(macro);
  return translated;
}

/** What DuckDB calls a column with this expression, if it can parse it. */
async function nameOf(connection: DuckDBConnection, expression: string): Promise<string> {
  const query = `SELECT json_deserialize_sql(json_serialize_sql(${quoteText(`SELECT ${expression}`)}))`;
  const spelled = await connection.runAndReadAll(query).catch(() => undefined);
  return spelled ? String(spelled.getRows()[0][0]).slice("SELECT ".length) : expression;
}

/** Adds to DuckDB's complaint what differs on Athena. The line that it quotes is dropped unless the user wrote it. */
export function explainDialect(message: string, written: string): string {
  const [complaint, line = ""] = message.split(/\s*\nLINE \d+: (.*)/);
  const missing = MISSING_FUNCTION.exec(complaint)?.[1];
  if (missing) {
    const guess = /Did you mean .*/.exec(complaint)?.[0] ?? "";
    return `A laptop has no function ${missing}. If Athena has it, run the query with --stack. ${guess}`.trim();
  }
  if (complaint.includes("Division by zero")) {
    return "Division by zero. Athena fails too, except that it gives Infinity or NaN for doubles. Write x / nullif(y, 0).";
  }
  if (complaint.includes("integer key can only be used on unnamed structs")) {
    return "On a laptop, the fields of this row are read by name, not by place. Those of map_entries are key and value.";
  }
  return written.includes(line.replace(/^\.\.\.|\.\.\.$/g, "").trim()) ? message : complaint;
}
