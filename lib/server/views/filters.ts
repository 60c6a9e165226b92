import { type Html, html } from "../../report/html.ts";
import { sqlText } from "../../sql/analysis.ts";
import type { Visit } from "../visit.ts";
import { field, select } from "./pieces.ts";

const LAST_YEAR = 9999;

export type Filters = { genre?: string; from?: number; to?: number; source?: string };

export function filtersOf({ given }: Visit): Filters {
  const [from, to] = [given.number("from", LAST_YEAR), given.number("to", LAST_YEAR)];
  return { genre: given.text("genre"), from, to, source: given.text("source") };
}

/** A condition on `songs`, or undefined for all. */
export function conditionOf({ genre, from, to, source }: Filters): string | undefined {
  const conditions = [
    genre !== undefined && `genre = ${sqlText(genre)}`,
    from !== undefined && `year >= ${from}`,
    to !== undefined && `year <= ${to}`,
    source !== undefined && `source = ${sqlText(source)}`,
  ];
  return conditions.filter(Boolean).join(" AND ") || undefined;
}

export function filterFields(visit: Visit): Html {
  const { genre, from, to, source } = filtersOf(visit);
  const { contents } = visit;
  const choices = (names: string[]): [string, string][] => [
    ["", "All"],
    ...names.map((name): [string, string] => [name, name]),
  ];
  const genres = contents.rows<{ genre: string | null }>("songs-per-genre").flatMap((row) => row.genre ?? []);
  const sources = contents.lake.sources.filter(({ kind }) => kind === "songs").map(({ name }) => name);
  const year = (key: string, value?: number): Html =>
    html`<input type="number" name="${key}" min="0" max="${LAST_YEAR}" value="${value}" placeholder="Any">`;
  return html`${field("Genre", select("genre", genre, choices(genres)))}${field("From year", year("from", from), "year")}${field("To year", year("to", to), "year")}${field("Source", select("source", source, choices(sources)))}`;
}
