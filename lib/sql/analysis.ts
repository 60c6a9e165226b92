import type { Cell } from "../lake/lake.ts";

/** A named query. It is in Athena's dialect, and gives the same rows in the same order on DuckDB. */
export interface Analysis {
  readonly name: string;
  /** One line, for `query --list` and Athena's saved queries. */
  readonly description: string;
  /** One statement that runs as it stands, and returns a bounded number of rows. */
  readonly sql: string;
  /** The tables that it reads. */
  readonly tables: readonly string[];
  /** Those of them whose change makes Summarise run it again, where the others only lend names. Default: all. */
  readonly refreshedBy?: readonly string[];
  /** Whether Summarise runs it. By default it does once all its tables have rows. */
  applies?(hasRows: (table: string) => boolean): boolean;
}

const LEADING_COMMENTS = /^(?:--.*\n)*/;

/**
 * Puts a named subquery that several analyses share in front of a statement. A catalog view would do the same, but
 * Athena's need DDL at deploy time and would hide part of the SQL from its readers.
 */
export function withView(view: string, sql: string): string {
  const comments = LEADING_COMMENTS.exec(sql)?.[0] ?? "";
  const statement = sql.slice(comments.length);
  const rest = statement.startsWith("WITH\n") ? `,${statement.slice("WITH".length)}` : `\n${statement}`;
  return `${comments}WITH\n${view.trimEnd()}${rest}`;
}

/** Several subqueries, of which each may read those before it. */
export function withViews(views: readonly string[], sql: string): string {
  return views.reduceRight((rest, view) => withView(view, rest), sql);
}

export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export interface AnalysisResult {
  /** Its name. */
  analysis: string;
  rows: Record<string, Cell>[];
}
