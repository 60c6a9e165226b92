import { count, plural } from "../figures.ts";
import type { PublishedSource } from "../lake/manifest.ts";
import { contentKey } from "../lake/manifest.ts";
import type { FitRecord } from "./model-store.ts";
import type { RefitRule } from "./study.ts";

export interface Verdict {
  refits: boolean;
  /** For the user, where the rule had a choice. */
  reason?: string;
}

/** Whether a model must be fitted again now that the lake has these sources. */
export function judgeFit(fit: FitRecord, sources: readonly PublishedSource[], rule: RefitRule | undefined): Verdict {
  if (!rule) return { refits: true };
  if (rule === "never") return { refits: false };
  if (fit.rows < rule.leastRows) return { refits: true };
  const now = sources.map(fitSourceOf);
  const identity = rule.onlyAdditions ? "content" : "source";
  const present = new Set(now.map((source) => source[identity]));
  if (fit.sources.some((source) => !present.has(source[identity]))) {
    return { refits: true, reason: "refitted, since a source that it had learnt from is gone" };
  }
  const changes = [...new Set([...now, ...fit.sources].map(({ table }) => table))].map((table) => {
    const [before, after] = [fit.sources, now].map((list) => list.filter((source) => source.table === table));
    const limit = Math.max(1, Math.ceil(rule.share * Math.min(fit.rows, rowsNotIn(before, []))));
    return { table, changed: rowsNotIn(after, before) + rowsNotIn(before, after), limit };
  });
  const [{ table, changed, limit }] = changes.sort((a, b) => b.changed / b.limit - a.changed / a.limit);
  const change = `${plural(changed, "row")} of ${table} came or went since the last fit, and a refit takes ${count(limit)}`;
  if (changed >= limit) return { refits: true, reason: `refitted: ${change}` };
  return { refits: false, reason: `not refitted: ${change} or "songlake train"${rule.lacks ? `. ${rule.lacks}` : ""}` };
}

export function fitSourceOf(source: PublishedSource): FitRecord["sources"][number] {
  const table = source.kind ?? source.table?.name ?? "";
  return { source: source.name, content: contentKey(source), table, rows: source.rows.kept };
}

function rowsNotIn(sources: { content: string; rows: number }[], others: { content: string }[]): number {
  const known = new Set(others.map(({ content }) => content));
  return sources.reduce((sum, { content, rows }) => sum + (known.has(content) ? 0 : rows), 0);
}
