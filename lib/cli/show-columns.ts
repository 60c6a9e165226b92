import { columnKeys } from "../api/records.ts";
import type { FileColumn } from "../api/types.ts";
import { count } from "../figures.ts";
import { NAME_LENGTH, shorten } from "../text/shorten.ts";

export const UNKNOWN_COLUMNS =
  "  columns: unknown, since it was loaded before Songlake kept them. To fill extra: songlake rebuild";

/** Which columns were mapped, kept in `extra` and dropped: a line for each, with about `room` characters of names. */
export function columnLines(columns: FileColumn[], room: number = Number.POSITIVE_INFINITY): string[] {
  const keys = columnKeys(columns.map(({ name }) => name));
  const groups: Record<"mapped" | "kept in extra" | "dropped", string[]> = {
    mapped: [],
    "kept in extra": [],
    dropped: [],
  };
  for (const [at, { name, as }] of columns.entries()) {
    const key = shorten(keys[at], NAME_LENGTH);
    const shown = shorten(name, NAME_LENGTH).replace(/\s/g, " ") || key;
    if (as === null) groups.dropped.push(shown);
    else if (as === "extra") groups["kept in extra"].push(key);
    else groups.mapped.push(as === keys[at] ? as : `${shown} as ${as}`);
  }
  // The guesses are what to check, so the mapped columns get more room.
  return Object.entries(groups)
    .filter(([, names]) => names.length > 0)
    .map(([fate, names]) => `  ${fate}: ${firstOf(names, fate === "mapped" ? 3 * room : room)}`);
}

function firstOf(names: string[], room: number): string {
  let shown = 1;
  for (let used = names[0].length; shown < names.length && used + names[shown].length < room; shown++) {
    used += names[shown].length + ", ".length;
  }
  return names.slice(0, shown).join(", ") + (shown < names.length ? ` and ${count(names.length - shown)} more` : "");
}
