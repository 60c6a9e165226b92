import { columnKeys } from "../../datasets/header/keys.ts";
import { DATASETS } from "../../datasets/index.ts";
import { count, listed, plural } from "../../figures.ts";
import { MOST_EXTRA_KEYS, type PublishedSource } from "../../lake/manifest.ts";

/** A version is doubted if it has less than this share of the rows before. */
const FEWEST_ROWS = 2 / 3;
/** A column is doubted if it is filled in less than half the share of rows that it was, and that was at least this. */
const LEAST_FILLED = 0.1;
/** A rarer column may be absent from JSON by chance, unless this many rows should have had it. */
const FEWEST_EXPECTED = 5;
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
  const isExcused = excusedColumns(fresh, before);
  const filled = before.filled ?? {};
  // A list's share is not recorded, so only its leaving the file shows.
  const gone = listColumns(before).filter(
    (list) => hasColumn(before, list) && !hasColumn(fresh, list) && !isExcused(list),
  );
  const doubts: string[] = [];
  for (const [column, earlier] of Object.entries(filled)) {
    if (earlier === 0 || isExcused(column)) continue;
    const share = shareIn(fresh, column);
    if (earlier < LEAST_FILLED) {
      const hasLeft = share === 0 && hasColumn(before, column) && !hasColumn(fresh, column);
      if (hasLeft && earlier * fresh.rows.kept >= FEWEST_EXPECTED) gone.push(column);
    } else if (share === 0) gone.push(column);
    else if (share < earlier / 2) {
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

function listColumns({ kind }: PublishedSource): string[] {
  return Object.entries(kind ? DATASETS[kind].columns : {}).flatMap(([name, { type }]) =>
    type.endsWith("[]") ? [name] : [],
  );
}

/** For a key of `extra` that is not among those recorded, the most that it can be. */
function shareIn(source: PublishedSource, column: string): number {
  const filled = source.filled ?? {};
  if (Object.hasOwn(filled, column)) return filled[column];
  const extra = Object.entries(filled).flatMap(([name, share]) => (isExtra(name) ? [share] : []));
  return isExtra(column) && extra.length >= MOST_EXTRA_KEYS && hasColumn(source, column) ? Math.min(...extra) : 0;
}

function isExtra(column: string | null): boolean {
  return column?.startsWith("extra.") ?? false;
}

/**
 * Whether a column's values are in the file still, and go elsewhere on purpose: `--drop` or the rule on personal data
 * leaves them out, or a key of `extra` has become one of the table's columns.
 */
function excusedColumns(fresh: PublishedSource, before: PublishedSource): (column: string) => boolean {
  const now = new Map(fresh.columns?.map(({ name, as }) => [name, as]));
  const dropped = [...now.keys()].filter((name) => now.get(name) === null);
  // The first release did not record which of the file's columns became which.
  if (!before.columns) return (column) => columnKeys(dropped).includes(column);
  const names = storedNames(before);
  const excused = before.columns.flatMap(({ name, as }, at) => {
    const isMapped = as === "extra" && now.has(name) && now.get(name) !== "extra";
    return as !== null && (isMapped || now.get(name) === null) ? [names[at]] : [];
  });
  // Some columns are made of others, as tonal_key is of key.
  const mayLoseDerived = excused.some((column) => !isExtra(column));
  return (column) => excused.includes(column) || (mayLoseDerived && !isExtra(column) && !names.includes(column));
}

/** Of each column of the file, as `filled` spells it. */
function storedNames({ columns = [] }: PublishedSource): (string | null)[] {
  const keys = columnKeys(columns.map(({ name }) => name));
  return columns.map(({ as }, at) => (as === "extra" ? `extra.${keys[at]}` : as));
}

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}
