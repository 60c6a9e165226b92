import { InputError } from "../../errors.ts";
import type { Cell, QueryResult } from "../lake.ts";
import { type Token, tokenize, unquoteText } from "./tokens.ts";

export interface Statement {
  /** Without its semicolon and the comments around it. */
  sql: string;
  tokens: Token[];
  /**
   * The tokens' values, with a space after each. A string is `'`, and a quoted name is `"` and its value, with `$`
   * for each character that no word has.
   * Patterns on it cannot be misled by comments, case or what stands in quotes.
   */
  outline: string;
}

interface SavedName {
  type: "table" | "view";
  name: string;
  /** The catalog and the database in front of the name, where they were written. */
  qualifiers: string[];
}

export interface Create extends SavedName {
  verb: "create";
  whenTaken: "fail" | "replace" | "keep";
  /** What follows the name: the columns' names, the properties and the query. */
  definition: string;
  columns: string[];
  query: string;
  hasRows: boolean;
}

export interface Drop extends SavedName {
  verb: "drop";
  mayBeMissing: boolean;
}

/** A name in an outline, with those in front of it. */
export const NAME = String.raw`"?[\p{L}\p{N}_$]+ (?:\. "?[\p{L}\p{N}_$]+ )*`;
const BRACKETED = String.raw`\( (?:[^()]|\([^()]*\))*\) `;
const CREATE = new RegExp(
  `^(?<head>create (?<replace>or replace )?(?<type>table|view) (?<keep>if not exists )?(?<name>${NAME}))` +
    `(?<columns>${BRACKETED})?(?:comment ' )?(?:security \\w+ )?(?:with ${BRACKETED})?as `,
  "u",
);
const DROP = new RegExp(
  `^(?<head>drop (?<type>table|view) (?<missing>if exists )?(?<name>${NAME}))(?:cascade |restrict |purge )?$`,
  "u",
);
const SAVED_NAME = /^[a-z][a-z0-9_]{0,199}$/;

export function statementsOf(sql: string): Statement[] {
  const groups: Token[][] = [[]];
  for (const token of tokenize(sql)) {
    if (token.text === ";") groups.push([]);
    else groups[groups.length - 1].push(token);
  }
  const statements = groups
    .filter((tokens) => tokens.length > 0)
    .map((tokens) => ({
      sql: sql.slice(tokens[0].start, tokens[tokens.length - 1].end),
      tokens,
      outline: tokens.map((token) => `${outlineOf(token)} `).join(""),
    }));
  if (statements.length === 0) throw new InputError("The SQL has no statement.");
  return statements;
}

function outlineOf({ kind, value }: Token): string {
  if (kind === "string") return "'";
  return kind === "quoted" ? `"${value.replace(/[^\p{L}\p{N}_]/gu, "$")}` : value;
}

/** What the statement keeps or drops, if it is a CREATE ... AS or a DROP of one table or view. */
export function savingOf(statement: Statement): Create | Drop | undefined {
  const { sql, tokens, outline } = statement;
  const match = CREATE.exec(outline) ?? DROP.exec(outline);
  if (!match?.groups) return undefined;
  const { head, name: written, type, replace, keep, columns = "", missing } = match.groups;
  const afterName = countOf(head);
  const namesAmong = (start: number, length: number): string[] =>
    tokens.slice(start, start + length).flatMap(({ kind, value }) => (kind === "symbol" ? [] : value));
  const path = namesAmong(afterName - countOf(written), countOf(written));
  const saved = { type: type as SavedName["type"], name: path[path.length - 1], qualifiers: path.slice(0, -1) };
  if (outline.startsWith("drop")) return { ...saved, verb: "drop", mayBeMissing: missing !== undefined };
  if (!SAVED_NAME.test(saved.name)) {
    throw new InputError(
      `A ${type} cannot be named "${saved.name}". Use the letters a to z, digits and _, and start with a letter.`,
    );
  }
  const ending = /(?<= )with (no )?data $/.exec(outline);
  const query = tokens.slice(countOf(match[0]), tokens.length - countOf(ending?.[0] ?? ""));
  if (query.length === 0) throw new InputError(`CREATE ${type.toUpperCase()} ${saved.name} has no query after AS.`);
  const offset = tokens[0].start;
  return {
    ...saved,
    verb: "create",
    whenTaken: replace ? "replace" : keep ? "keep" : "fail",
    definition: sql.slice(tokens[afterName].start - offset),
    columns: namesAmong(afterName, countOf(columns)),
    query: sql.slice(query[0].start - offset, query[query.length - 1].end - offset),
    hasRows: !ending?.[1],
  };
}

/** The number of tokens in a piece of an outline. */
function countOf(outline: string): number {
  return outline.split(" ").length - 1;
}

/** Where a COPY, an UNLOAD or an EXPORT DATABASE may write. */
export function destinationsOf({ tokens, outline }: Statement): string[] {
  if (!/(?:^| )(?:copy|unload|export database) /.test(outline)) return [];
  return tokens.flatMap((token, at) => {
    if (!["to", "database"].includes(tokens[at - 1]?.value)) return [];
    if (token.kind === "quoted") return token.text.slice(1, -1);
    return token.kind === "string" ? unquoteText(token.text) : [];
  });
}

/**
 * Does a CREATE or a DROP in the same way on both kinds of lake. `present` is what has the name now, and `act` is
 * called only if there is something to do.
 */
export async function applySaving(
  saving: Create | Drop,
  present: SavedName["type"] | undefined,
  act: () => Promise<void>,
): Promise<QueryResult> {
  const { type, name } = saving;
  if (present && present !== type) {
    throw new InputError(`${name} is a ${present}, not a ${type}. To drop it: DROP ${present.toUpperCase()} ${name}`);
  }
  if (saving.verb === "drop" && !present) {
    if (saving.mayBeMissing) return sentence(`There is no ${type} ${name} to drop.`);
    throw new InputError(`There is no saved ${type} ${name}. To list what there is: SHOW TABLES`);
  }
  if (saving.verb === "create" && present && saving.whenTaken !== "replace") {
    if (saving.whenTaken === "keep") return sentence(`The ${type} ${name} exists, and stays as it is.`);
    throw new InputError(`The ${type} ${name} already exists. To replace it: CREATE OR REPLACE ${type.toUpperCase()}`);
  }
  await act();
  return sentence(`${saving.verb === "drop" ? "Dropped" : present ? "Replaced" : "Saved"} the ${type} ${name}.`);
}

function sentence(text: string): QueryResult {
  async function* onePage(): AsyncGenerator<Cell[][]> {
    yield [[text]];
  }
  return { columns: ["result"], types: ["varchar"], pages: onePage() };
}
