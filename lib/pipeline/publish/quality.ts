import { columnKeys } from "../../datasets/header/keys.ts";
import { count, listed, plural } from "../../figures.ts";
import type { PublishedSource } from "../../lake/manifest.ts";

/** A version is doubted if it has less than this share of the rows before. */
const FEWEST_ROWS = 2 / 3;
/** A column is doubted if it is filled in less than half the share of rows that it was, and that was at least this. */
const LEAST_FILLED = 0.1;
/** Rejects are doubted if their share at least doubles, and grows by this. */
const MORE_REJECTS = 0.05;

/** What speaks against a version taking the place of the one before, in a sentence each. */
export function doubtsAbout(fresh: PublishedSource, before: PublishedSource): string[] {
  const [table, earlierTable] = [fresh, before].map(({ kind, table }) => kind ?? table?.name);
  if (table !== earlierTable)
    return [`Its rows go to ${table}, and those of the version before were in ${earlierTable}.`];
  const doubts: string[] = [];
  if (fresh.rows.kept < FEWEST_ROWS * before.rows.kept) {
    doubts.push(`It has ${plural(fresh.rows.kept, "row")}, and the version before had ${count(before.rows.kept)}.`);
  }
  const [rejected, earlierRejected] = [fresh, before].map(({ rows }) => rows.rejected / Math.max(1, rows.read));
  if (rejected >= Math.max(2 * earlierRejected, earlierRejected + MORE_REJECTS)) {
    doubts.push(
      `${percent(rejected)} of its rows are rejected, against ${percent(earlierRejected)} in the version before.`,
    );
  }
  return before.rows.kept > 0 && fresh.rows.kept > 0 ? [...doubts, ...columnDoubts(fresh, before)] : doubts;
}

function columnDoubts(fresh: PublishedSource, before: PublishedSource): string[] {
  const dropped = droppedOnPurpose(fresh, before);
  const gone: string[] = [];
  const doubts: string[] = [];
  for (const [column, earlier] of Object.entries(before.filled ?? {})) {
    if (earlier === 0 || dropped.has(column)) continue;
    const share = fresh.filled && Object.hasOwn(fresh.filled, column) ? fresh.filled[column] : 0;
    if (share === 0 && (earlier >= LEAST_FILLED || !hasColumn(fresh, column))) gone.push(column);
    else if (earlier >= LEAST_FILLED && share < earlier / 2) {
      doubts.push(
        `${column} is null in ${percent(1 - share)} of its rows, against ${percent(1 - earlier)} in the version before.`,
      );
    }
  }
  if (gone.length === 0) return doubts;
  const hint = gone.some((column) => !hasColumn(fresh, column) && !column.includes(".")) && fresh.kind;
  return [
    `It has no values for ${listed(gone)}, which the version before had.${hint ? " If a header was renamed, name it with --map." : ""}`,
    ...doubts,
  ];
}

function hasColumn(source: PublishedSource, column: string): boolean {
  return storedNames(source).includes(column);
}

/** The columns that the file still has, and that `--drop` or the rule on personal data now leaves out. */
function droppedOnPurpose(fresh: PublishedSource, before: PublishedSource): Set<string | null> {
  const dropped = new Set(fresh.columns?.filter(({ as }) => as === null).map(({ name }) => name));
  const names = storedNames(before);
  return new Set(before.columns?.flatMap(({ name }, at) => (dropped.has(name) ? [names[at]] : [])));
}

/** Of each column of the file, as `filled` spells it. */
function storedNames({ columns = [] }: PublishedSource): (string | null)[] {
  const keys = columnKeys(columns.map(({ name }) => name));
  return columns.map(({ as }, at) => (as === "extra" ? `extra.${keys[at]}` : as));
}

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}
