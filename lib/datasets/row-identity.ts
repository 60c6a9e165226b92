import { quoted } from "../text/shorten.ts";
import type { Dataset, FileSample } from "./dataset.ts";
import type { Extra } from "./extra.ts";
import type { Layout, RowCounters } from "./file-layout.ts";
import { columnKeys } from "./header/keys.ts";
import { plainName } from "./header/names.ts";
import type { AnyRow } from "./row-cleaner.ts";

/** What pandas, R and Spark call the row numbers that they add. Once rows are sorted or filtered, these have any order. */
const INDEX_NAME = /^(?:|unnamed\d*|index|level0|indexlevel0|rowname|rownames|rowid|c0)$/;
/** An index that pandas has saved and read again. It is empty in the rows that were added later. */
const OLD_INDEX_NAME = /^(?:unnamed0\d*|index|level0)$/;
const NUMBER_NAME = /^(?:x|x?1|n|sn|row|serial)$|(?:id|no|nr|num|number|index|idx)$/;
/** In a table of no known kind, `song_id` or `week_no` may be all that tells two rows apart, however it counts. */
const BARE_NUMBER_NAME = /^(?:x|x?1|n|sn|row|serial|id|idx|(?:row|serial|s|sr|sl)?(?:no|nr|num|number))$/;
const WHOLE_NUMBER = /^\d{1,15}(?:\.0)?$/;
/** From 1, two numbers in a row are as likely to be ids. */
const FEWEST_COUNTED = 3;

/** What two rows of one id must share too: a looked-up id may be wrong, and a track may be listed once per genre. */
const BESIDE_ID = ["title", "artist", "name", "genre", "genres"];

/** Rows with equal identities are duplicates. */
export type Identity = (string | number | Uint8Array)[];

/** Says what an earlier row of the source must share with a row for that one to be a duplicate. */
export class RowIdentities {
  /** Whether `byCells` decides, should `of` find no duplicate in the whole file. */
  readonly hasFallback: boolean;
  private readonly id: string | undefined;
  private readonly besideId: string[];
  private readonly mapped: string[];
  private readonly ignoredKeys: ReadonlySet<string>;

  constructor(dataset: Dataset, { header, columns, counters }: Layout) {
    const counting = counters?.positions ?? [];
    const keys = columnKeys(header);
    this.mapped = columns.filter(({ position }) => !counting.includes(position)).map(({ name }) => name);
    this.hasFallback = counters?.idInDoubt ?? false;
    this.id = dataset.id && (this.hasFallback || this.mapped.includes(dataset.id)) ? dataset.id : undefined;
    this.besideId = BESIDE_ID.filter((name) => name in dataset.columns);
    this.ignoredKeys = new Set(counting.map((position) => keys[position]));
  }

  of(row: AnyRow): Identity {
    const id = this.id && row[this.id];
    return typeof id === "string" ? withValues([id], row, this.besideId) : this.byCells(row);
  }

  /** Every stored cell. */
  byCells(row: AnyRow): Identity {
    const identity = withValues([""], row, this.mapped);
    for (const [key, cell] of (row.extra ?? []) as Extra) if (!this.ignoredKeys.has(key)) identity.push(key, cell);
    return identity;
  }
}

/** Of the mapped columns only the id can be a counter: a rank also counts from 1. An own table has no `dataset`. */
export function findRowCounters({ header, rows, positions }: FileSample, dataset?: Dataset): RowCounters {
  const id = dataset?.id;
  const numberName = dataset ? NUMBER_NAME : BARE_NUMBER_NAME;
  const measures = new Set([...positions].flatMap(([name, position]) => (name === id ? [] : [position])));
  const numbersAt = (position: number): number[] => rows.map((row) => Number(row[position]));
  const counting = [...header.keys()].filter((position) => {
    const name = plainName(header[position]);
    const cells = rows.map((row) => row[position]).filter((cell) => cell !== "" || !OLD_INDEX_NAME.test(name));
    if (measures.has(position) || cells.length === 0 || !cells.every((cell) => WHOLE_NUMBER.test(cell))) return false;
    return INDEX_NAME.test(name) || (numberName.test(name) && counts(numbersAt(position)));
  });
  const idAt = positions.get(id ?? "") ?? -1;
  const isNamed = positions.has("title") || positions.has("name");
  return {
    positions: counting,
    idInDoubt: isNamed && counting.includes(idAt) && new Set(numbersAt(idAt)).size === rows.length,
  };
}

/** For an own table that has duplicates. Its user may have meant a counter that has a name as a key. */
export function counterWarnings({ header, counters }: Layout): string[] {
  const names = counters?.positions.map((at) => header[at]).filter((name) => !INDEX_NAME.test(plainName(name)));
  return (names ?? []).map(
    (name) =>
      `${quoted(name)} only counts the rows, so rows that differ in nothing else are duplicates. To keep them, name it for what it identifies, such as song_id.`,
  );
}

/** Up from 0 or 1, in steps of 1. It may start again, as it does where files were joined. */
function counts(numbers: readonly number[]): boolean {
  const [first] = numbers;
  if (first > 1 || numbers.length < FEWEST_COUNTED - 1 + first) return false;
  return numbers.every(
    (number, at) => at === 0 || number === numbers[at - 1] + 1 || (number === first && numbers[at + 1] === first + 1),
  );
}

function withValues(identity: Identity, row: AnyRow, names: readonly string[]): Identity {
  for (const name of names) {
    const value = row[name];
    if (typeof value === "string" || typeof value === "number" || value instanceof Uint8Array) identity.push(value);
    else if (Array.isArray(value)) identity.push(value.length, ...value);
    else identity.push(String(value ?? ""));
  }
  return identity;
}
