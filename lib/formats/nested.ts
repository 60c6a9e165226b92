import { MAX_COLUMNS } from "../csv/dialect.ts";
import { InputError } from "../errors.ts";
import { quoted } from "../text/shorten.ts";
import {
  type FileRecord,
  HEAD_BYTES,
  MOST_SAMPLED_CELLS,
  type Opening,
  type Reject,
  SAMPLED_CELLS,
  type Take,
} from "./records.ts";

/** Objects and lists within each other, the record included. */
export const MAX_DEPTH = 32;

/** A nested value's column is named by its path. */
export function pathTo(parent: string | undefined, key: string): string {
  return parent === undefined ? key : `${parent}.${key}`;
}

/**
 * A list as one cell, from its items as JSON. A list of objects gives one for each field, and null holds the place of
 * an item that lacks it. A list with nothing in it is an empty cell.
 */
export function listCell(items: readonly (string | undefined)[]): string | undefined {
  if (!items.some((item) => item !== undefined)) return undefined;
  return `[${Array.from(items, (item) => item ?? "null").join(",")}]`;
}

/** The columns of a file whose records name their own fields: the header's, and then the others as they come. */
export class Names {
  readonly list: string[];
  private readonly positions: Map<string, number>;

  constructor(header: readonly string[]) {
    this.list = [...header];
    this.positions = new Map(header.map((name, position) => [name, position]));
  }

  positionOf(name: string): number {
    const known = this.positions.get(name);
    if (known !== undefined) return known;
    if (this.list.length === MAX_COLUMNS) {
      throw new InputError(
        `its records have more than the limit of ${MAX_COLUMNS} different keys, such as ${quoted(name)}. ` +
          "If some keys are really values, save them as a list.",
      );
    }
    this.positions.set(name, this.list.length);
    return this.list.push(name) - 1;
  }

  truncate(length: number): void {
    for (const name of this.list.splice(length)) this.positions.delete(name);
  }
}

export interface NamedSample extends Pick<Opening, "rows" | "laterCells"> {
  header: string[];
  /** The mean size of the first records as text. */
  rowBytes: number;
  firstReject?: Reject;
}

/**
 * The names and the first rows of such a file. Once it has the rows, it goes on looking for names until `isEnough`.
 * It stops at a record and not at a batch, whose size depends on how the file is read.
 */
export async function sampleNamed(
  read: (take: Take<never>) => AsyncIterable<Reject[]>,
  isEnough: (record: FileRecord) => boolean,
): Promise<NamedSample> {
  const names: string[] = [];
  const rows: string[][] = [];
  const laterCells: string[][] = [];
  const filled: number[] = [];
  let bytes = 0;
  let isDone = false;
  let firstReject: Reject | undefined;

  function take(record: FileRecord): undefined {
    if (isDone) return;
    const hasRows = bytes >= HEAD_BYTES || rows.length * record.names.length >= MOST_SAMPLED_CELLS;
    isDone = hasRows && isEnough(record);
    while (names.length < record.names.length) {
      names.push(record.names[names.length]);
      laterCells.push([]);
      filled.push(0);
    }
    const row: string[] = [];
    for (let cell = 0; cell < record.count; cell++) {
      if (record.lacks(cell)) continue;
      if (!hasRows) row[cell] = record.text(cell);
      else if (filled[cell] < SAMPLED_CELLS) laterCells[cell].push(record.text(cell));
      filled[cell]++;
    }
    if (hasRows) return;
    rows.push(row);
    bytes += row.reduce((sum, cell) => sum + cell.length, names.length + 1);
  }

  for await (const rejects of read(take)) {
    firstReject ??= rejects[0];
    if (isDone) break;
  }
  // `"album": null` beside `album.name` is a missing object. As a column it would be taken for the album's name.
  const parents = new Set(names.flatMap(parentsOf));
  const kept = [...names.keys()].filter((cell) => filled[cell] > 0 || !parents.has(names[cell]));
  return {
    header: kept.map((cell) => names[cell]),
    rows: rows.map((row) => kept.map((cell) => row[cell] ?? "")),
    laterCells: kept.map((cell) => laterCells[cell]),
    rowBytes: Math.ceil(bytes / Math.max(1, rows.length)),
    firstReject,
  };
}

function parentsOf(name: string): string[] {
  return Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index));
}

export function unusedColumnsWarning(columns: string[] | undefined): string[] {
  return columns ? ["--columns was not used: the file names its own columns."] : [];
}
