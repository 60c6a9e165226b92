/**
 * Raise it whenever the same file would give other rows or columns. A source of an earlier revision is then read again
 * by `run` and by `rebuild`. test/datasets/revision.test.ts fails if the rows change and this does not.
 */
export const RULES_REVISION = 1;

/** Per revision, the columns and tables that are empty for a source of an earlier one. */
const ADDED: Record<number, Record<string, readonly string[]>> = {
  1: {
    songs: ["extra", "match_key"],
    charts: ["chart", "region", "streams", "is_monthly", "extra", "match_key"],
    tracks: ["credit", "isrc", "extra", "match_key"],
    artists: ["extra"],
  },
};

/** The columns of a table that the rules of this revision did not fill. */
export function columnsAddedSince(revision: number, table: string): string[] {
  return Object.entries(ADDED).flatMap(([since, added]) => (Number(since) > revision ? (added[table] ?? []) : []));
}
