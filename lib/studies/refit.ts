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
  const names = new Set(sources.map(({ name }) => name));
  if (fit.sources.some(({ source }) => !names.has(source))) {
    return { refits: true, reason: "refitted, since a source that it had learnt from is gone" };
  }
  const now = sources.map((source) => ({ content: contentKey(source), rows: source.rows.kept }));
  const changed = rowsNotIn(now, fit.sources) + rowsNotIn(fit.sources, now);
  const limit = Math.ceil(rule.share * fit.rows);
  const change = `${plural(changed, "row")} came or went since the last fit`;
  return changed < limit
    ? { refits: false, reason: `not refitted: ${change}, and a refit takes ${count(limit)} or "songlake train"` }
    : { refits: true, reason: `refitted: ${change}, and a refit takes ${count(limit)}` };
}

function rowsNotIn(sources: { content: string; rows: number }[], others: { content: string }[]): number {
  const known = new Set(others.map(({ content }) => content));
  return sources.reduce((sum, { content, rows }) => sum + (known.has(content) ? 0 : rows), 0);
}
