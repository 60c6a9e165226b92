import type { Fault } from "../formats/records.ts";
import type { Table } from "../lake/table.ts";
import { type Column, type Columns, type ColumnType, column, type Row, type ValueTypes } from "../parquet/columns.ts";
import { matchKey } from "../text/identity.ts";

/** A name that files give a column. A pattern is tried on the name as `plainName` gives it. */
export type Alias = string | RegExp | VagueName;

/** A name that means the column only in a file that also has one of some others. */
export interface VagueName {
  name: string;
  beside: readonly string[];
}

/** What Plan knows of a file. */
export interface FileSample {
  /** The source's name. */
  source: string;
  header: readonly string[];
  /** Each of the kind's columns that the file has, and its position there. */
  positions: ReadonlyMap<string, number>;
  /** Its first records, about a mebibyte of them, with a trimmed cell for each name of the header. */
  rows: readonly string[][];
  /** The trimmed cells at these positions of every record, in batches, for a question that the first leave open. */
  all(positions: number[]): AsyncIterable<string[][]>;
}

/** What Plan knows of one column of a file. */
export interface ColumnSample {
  header: string;
  position: number;
  /** The filled cells of its first rows. */
  cells: string[];
  /** Every filled cell, for a question that the first rows leave open. */
  all(): AsyncIterable<string>;
  file: FileSample;
}

/** How a whole column is written, where one cell cannot tell: day first, in seconds, in percent. */
export interface ColumnFormat {
  notation?: string;
  /** The names in the column that have a comma in them. */
  names?: string[];
  /** The position of another column, whose cell helps to read this one's. */
  companion?: number;
  warning?: string;
  /** The positions of the cells that make one value, as a date and a time do. They are read with spaces between. */
  joinedFrom?: number[];
  /** What the column's form says of other columns. */
  constants?: Constants;
  /** Its values show that it is not what its name suggests. */
  unread?: boolean;
}

/** Values that every row of a file has, and no cell holds. They are stored with the plan, as JSON. */
export type Constants = Record<string, string | number | boolean | undefined>;

export interface Guess {
  constants: Constants;
  warning: string;
}

/** What tells a file's kind beside its header. */
export interface Clues {
  source: string;
  /** The filled cells of one of the kind's columns in the first rows. None while the header is still looked for. */
  cells(column: string): string[];
}

export interface ReadContext {
  notation: string | undefined;
  names?: readonly string[];
  thisYear: number;
}

/** What is absurd about a column's first cells, given what they were read as, in words that complete "its values". */
export type Doubt = (column: { header: string; cells: string[]; values: unknown[] }) => string | undefined;

/** A column that is read from the file. The others are derived. */
export interface Field<Type extends ColumnType = ColumnType> extends Column<Type> {
  /** The most specific first: of two columns that could serve, the one with the earlier name is taken. */
  readonly aliases: readonly Alias[];
  /** A file without the column is not of this kind, and a row without the value is rejected. */
  readonly required?: boolean;
  /** The derived column that keeps the cell as it is written. */
  readonly writtenIn?: string;
  /**
   * Reads a filled, trimmed cell. It gives undefined for a bad value, and null for one that says there is none. A
   * `text` field has no reader: it takes the bytes.
   */
  read?(cell: string, context: ReadContext, companion?: string): ValueTypes[Type] | null | undefined;
  readonly doubt?: Doubt;
  survey?(sample: ColumnSample): ColumnFormat | Promise<ColumnFormat>;
}

/** A kind of upload: its table, and how a file's rows become the table's. */
export interface Dataset<C extends Columns = Columns> extends Table<C> {
  /** The column that, with a row's names and genre, makes it a duplicate. */
  readonly id?: string;
  /** What a header must have, in words that complete "a file needs". */
  readonly needs: string;
  /** A further test for a header that has the required fields. Names are plain; `found` has them by column. */
  fits?(found: ReadonlyMap<string, string>, header: readonly string[], clues: Clues): boolean;
  /** Why a header that is plainly of this kind, and does not fit it, must not be taken for a later kind either. */
  refusal?(found: ReadonlyMap<string, string>, header: readonly string[]): string | undefined;
  /** What the source's name says of columns that the file lacks. A required column may come from here. */
  fromName?(source: string, has: (column: string) => boolean): Guess | undefined;
  /** The header that a well-known export leaves out, if these are its first rows. */
  headerOf?(rows: readonly string[][]): string[] | undefined;
  /** Refuses a file whose first rows belie what was made of its header and name. */
  check?(file: FileSample): void;
  /** A better reason than a missing value, for a record that has cells under these plain names. */
  explainGap?(filled: readonly string[]): Fault | undefined;
  /** Why a row that has every needed value is still not one of this kind. */
  faultOf?(row: Row<C>): Fault | undefined;
  /** Fills in the derived columns. */
  derive?(row: Row<C>): void;
  /** Derives what needs more than the row itself, for a batch of kept rows. */
  complete?(rows: Row<C>[]): Promise<void>;
}

const EXTRA_COLUMN = {
  extra: column("map", "The row's other filled cells, by their header in lower snake case: element_at(extra, 'mood')."),
};

const MATCH_KEY_COLUMN = {
  match_key: column(
    "string",
    "The lead artist and the title, however spelt; null without either. It joins to work_keys.",
  ),
};

type Description<C extends Columns> = Omit<Dataset<C>, "zone" | "partitionedBy">;

/** Every kind gets `extra` after its own columns. */
export function defineDataset<const C extends Columns>(dataset: Description<C>): Dataset<C & typeof EXTRA_COLUMN> {
  return { ...dataset, columns: { ...dataset.columns, ...EXTRA_COLUMN }, zone: "cleaned", partitionedBy: "source" };
}

/** A kind whose rows each name a song, by `title` and `artist`. It gets `match_key` after `extra`. */
export function defineKeyedDataset<const C extends Columns>(
  description: Description<C>,
): Dataset<C & typeof EXTRA_COLUMN & typeof MATCH_KEY_COLUMN> {
  const dataset = defineDataset(description);
  return {
    ...dataset,
    columns: { ...dataset.columns, ...MATCH_KEY_COLUMN },
    derive(row): void {
      description.derive?.(row);
      const named = row as Record<"title" | "artist" | "match_key", string | null>;
      named.match_key = matchKey(named.title, named.artist);
    },
  };
}

export function fieldsOf(dataset: Dataset): [string, Field][] {
  return Object.entries(dataset.columns).filter((entry): entry is [string, Field] => "aliases" in entry[1]);
}
