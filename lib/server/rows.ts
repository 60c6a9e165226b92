import type { CallOptions, Cell, LakeClient, Query } from "../api/types.ts";
import { InputError } from "../errors.ts";
import { byteSize, count } from "../figures.ts";
import { LIMITS } from "./limits.ts";

export interface Rows {
  columns: string[];
  rows: Cell[][];
  hasMore: boolean;
}

/** The first rows of a query. The engine stops there. */
export async function firstRows(lake: LakeClient, query: Query, most: number, options: CallOptions): Promise<Rows> {
  const { columns, pages } = await lake.queryPages(query, options);
  const rows: Cell[][] = [];
  let characters = 0;
  for await (const page of pages) {
    for (const row of page) {
      if (rows.length === most) return { columns, rows, hasMore: true };
      characters += JSON.stringify(row).length;
      if (characters > LIMITS.sqlCharacters) throw tooMuch(byteSize(LIMITS.sqlCharacters));
      rows.push(row);
    }
  }
  return { columns, rows, hasMore: false };
}

/** A part of a result must not pass for all of it, so one over the limit is an error. */
export async function allRows(lake: LakeClient, query: Query, options: CallOptions): Promise<Rows> {
  const result = await firstRows(lake, query, LIMITS.sqlRows, options);
  if (result.hasMore) throw tooMuch(`${count(LIMITS.sqlRows)} rows`);
  return result;
}

function tooMuch(limit: string): InputError {
  return new InputError(`The result is over ${limit}. Add a LIMIT, or write it to a file with: songlake export`);
}
