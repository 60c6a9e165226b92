/** How a value of each column type is held in memory. */
export interface ValueTypes {
  string: string;
  /** A string column to SQL, kept as UTF-8 bytes in memory so that no hot path decodes it. */
  text: Uint8Array;
  binary: Uint8Array;
  boolean: boolean;
  int: number;
  bigint: bigint;
  double: number;
  /** Days since 1970-01-01. */
  date: number;
  /** Whole milliseconds since 1970-01-01 in UTC. */
  timestamp: number;
  "string[]": string[];
  "float[]": ArrayLike<number>;
  /** From string to string in SQL. The values are UTF-8 bytes in memory, as those of `text` are. */
  map: ReadonlyMap<string, Uint8Array>;
}

export type ColumnType = keyof ValueTypes;

export interface Column<Type extends ColumnType = ColumnType> {
  readonly type: Type;
  /** One line of at most 255 characters: it becomes the Glue comment and the entry in docs/tables.md. */
  readonly description: string;
}

export type Columns = Readonly<Record<string, Column>>;

export type Value<C extends Column> = ValueTypes[C["type"]] | null;

export type Row<C extends Columns> = { -readonly [Name in keyof C]: Value<C[Name]> };

/** Some rows, column by column. */
export type Batch<C extends Columns> = { -readonly [Name in keyof C]: Value<C[Name]>[] };

/**
 * Some rows, column by column. `Array.map` gives one kind of array before V8 optimises it and another after, and each
 * new kind would have the encoders compiled again. These are all of one kind.
 */
export function toBatch<R, Name extends keyof R>(names: readonly Name[], rows: readonly R[]): { [N in Name]: R[N][] } {
  return Object.fromEntries(names.map((name) => [name, valuesOf(rows, name)])) as { [N in Name]: R[N][] };
}

function valuesOf<R>(rows: readonly R[], name: keyof R): unknown[] {
  const values = new Array<unknown>(rows.length).fill(null);
  for (let row = 0; row < rows.length; row++) values[row] = rows[row][name];
  return values;
}

export function column<Type extends ColumnType>(type: Type, description: string): Column<Type> {
  return { type, description };
}
