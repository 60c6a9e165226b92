import { InputError } from "../../errors.ts";
import { destinationsOf, NAME, type Statement, statementsOf } from "./statements.ts";

const OBJECT =
  "(?:(?:or replace|temp|temporary|local|global|external|materialized|protected|multi dialect|recursive) )*";

/** What stands in an outline before the name of a table that is made, changed or dropped. */
const BEFORE_A_TARGET = [
  `(?:(?<!show )create|drop|alter) ${OBJECT}(?:table|view) (?:if (?:not )?exists )?`,
  "(?:insert (?:or \\w+ )?(?:into|overwrite)|merge into) (?:table )?",
  "delete from (?:only )?",
  "rename to ",
  "comment on (?:table|view|column) ",
  "index (?:\\S+ ){1,4}on ",
  "truncate table ",
  `update (?:only )?(?=${NAME}(?:as )?(?:\\S+ )?set )`,
  `copy (?=${NAME}(?:\\( [^)]*\\) )?from ')`,
  "^(?:truncate|optimize|vacuum|msck (?:repair )?table) ",
];
/** Anywhere in a statement, since EXPLAIN ANALYZE, PREPARE and WITH can stand in front. */
const TARGETS = new RegExp(`(?<=^| )(?:${BEFORE_A_TARGET.join("|")})(${NAME}(?:, ${NAME})*)`, "gu");
const READS = /^(?:\( )*(?:select|with|values|table|show|describe) /;
const CHANGES_A_DATABASE = /(?:^| )(?:drop|alter) (?:database|schema) /;

/** The names that a statement makes, changes or drops. */
export function targetsOf({ outline }: Statement): string[] {
  return [...outline.matchAll(TARGETS)].flatMap(([head, names]) =>
    names.split(" , ").flatMap((path) => {
      // Athena's DDL reads a dot in a quoted name as it does outside one.
      const parts = path.match(/[\p{L}\p{N}_]+/gu) ?? [];
      return parts.slice(head.startsWith("comment on column") ? -2 : -1);
    }),
  );
}

/** `instead` says how to change a table that is Songlake's, and is undefined for any other name. */
export function refuseChanges(statement: Statement, instead: (name: string) => string | undefined): void {
  if (CHANGES_A_DATABASE.test(statement.outline)) {
    throw new InputError("Refused: the statement would drop or change a database, and with it Songlake's own tables.");
  }
  for (const name of targetsOf(statement)) {
    const advice = instead(name);
    if (advice)
      throw new InputError(`Refused: ${name} is one of Songlake's own tables, which SQL only reads.\n${advice}`);
  }
}

/** Throws unless the SQL is one statement that changes and writes nothing. It may still name a file to read. */
export function requireReadOnly(sql: string): void {
  const [statement, ...others] = statementsOf(sql);
  if (others.length > 0) throw new InputError("Give one statement at a time.");
  if (!READS.test(statement.outline) || targetsOf(statement).length > 0 || destinationsOf(statement).length > 0) {
    throw new InputError("Only a statement that reads is allowed here: SELECT, WITH, VALUES, SHOW or DESCRIBE.");
  }
}
