import type { Arena } from "../arena.ts";
import type { ByteSource } from "../bytes.ts";
import type { Cuts } from "../csv/boundaries.ts";
import type { Dialect } from "../csv/dialect.ts";
import type { InputError } from "../errors.ts";
import type { Input, Span } from "./input.ts";

/** One record of a file, in any format. A reader moves one such object from record to record, so it cannot be kept. */
export interface FileRecord {
  /** Orders the records of a file, and is the same however the file is cut. */
  readonly offset: number;
  /** The columns' names by position: the header, and after it the names that the reader has met since. */
  readonly names: readonly string[];
  /** The cells from this position on are empty. It may exceed the number of names, if only by blank cells. */
  readonly count: number;
  /** True only of an empty cell, and far cheaper than reading it. A cell that passes may still be blank. */
  lacks(cell: number): boolean;
  /** Whether a filled cell has no quotes, in a format where text may go without. */
  isBare?(cell: number): boolean;
  /** A cell, untrimmed, with LF for its line ends. */
  text(cell: number): string;
  /** The same as UTF-8, which lasts until the next batch is asked for. */
  bytes(cell: number): Buffer;
  /** Asks a cache about a cell below `count`, by its bytes as the file has them, without decoding it. */
  lookUp<T>(cell: number, cache: { get(bytes: Uint8Array, start: number, end: number): T }): T;
}

/** Why a record is not kept. */
export class Fault {
  constructor(
    readonly reason: string,
    readonly detail: string,
  ) {}
}

export class Reject {
  constructor(
    readonly offset: number,
    readonly fault: Fault,
    readonly raw: string,
  ) {}
}

/** All that a worker must know to read any part of a file as every other worker does. It is stored as JSON. */
export interface Shape {
  /** A plan that names none is of a CSV file. */
  format?: "csv" | "jsonl" | "parquet";
  header: string[];
  dialect?: Dialect;
  /** About how long a record is as text, where the file's size does not tell. */
  rowBytes?: number;
}

/** What a file's start tells. */
export interface Opening {
  shape: Shape;
  /** The offset at which the records start. */
  start: number;
  /** The first records, a cell for each name of the header. */
  rows: string[][];
  /** By position, further cells of the columns that those records leave mostly empty. */
  laterCells?: string[][];
  warnings: string[];
}

/** What the caller knows of names. A format that has to search for its header asks it about each candidate. */
export interface HeaderJudge {
  /** How many of these names would be read, or undefined if they cannot be the header. */
  fit(names: readonly string[]): number | undefined;
  /** How many of them are known at all. */
  known(names: readonly string[]): number;
  /** The header of a well-known export that has none, if these are its first rows. */
  supply?(rows: readonly string[][]): string[] | undefined;
  /** Why they cannot be the header. `rows` are the first few below them. */
  refuse(names: readonly string[], rows: readonly string[][]): InputError;
}

export interface SurveyRequest {
  judge: HeaderJudge;
  /** The header of a file that has none. */
  columns?: string[];
}

export interface ReadRequest extends Span {
  /** About how much of the file makes one batch. */
  blockBytes: number;
  /** Memory for a batch's bytes, which the reader clears before the next. */
  arena?: Arena;
  /** The positions of the columns that are meant to hold one line, and of those that hold many. */
  shortCells?: number[];
  longCells?: number[];
  warn(warning: string): void;
}

/** Makes something of a record, finds a fault in it, or passes over it. */
export type Take<T> = (record: FileRecord) => T | Fault | undefined;

/** A format that is cut into ranges and read as records. */
export interface RecordFormat {
  /** Whether a file that starts with these bytes is of this format. */
  sniff(head: Buffer): boolean;
  survey(input: Input, request: SurveyRequest): Promise<Opening>;
  /** Cuts the records from `start` on into at most `maxRanges` ranges of about `rangeBytes`. */
  cut(file: ByteSource, shape: Shape, request: { start: number; rangeBytes: number; maxRanges: number }): Promise<Cuts>;
  /** A range's exact bounds. */
  settle(file: ByteSource, shape: Shape, cuts: Cuts, range: number): Promise<Span>;
  /** Accounts for every record of a span, in batches and in the file's order. */
  read<T>(input: Input, shape: Shape, request: ReadRequest, take: Take<T>): AsyncGenerator<(T | Reject)[]>;
}

/** A header, and the first records that a survey sees, lie within this much of a file's start. */
export const HEAD_BYTES = 1024 * 1024;
/** Short rows under a very wide header would otherwise be filled up to gigabytes. */
export const MOST_SAMPLED_CELLS = 1_000_000;
/** How many filled cells of a column tell how it is written. */
export const SAMPLED_CELLS = 500;
export const LEGACY_TEXT_WARNING =
  "Some of the text is not UTF-8, and was read as Windows-1252. If accents look wrong, give --encoding.";
/** Unpack converts a file whose legacy text it has seen. This is for text that lies beyond its search. */
export const UNKNOWN_ENCODING = new Fault(
  "unknown_encoding",
  "Its text is neither UTF-8 nor Windows-1252. Name its encoding with --encoding.",
);
export const UNKNOWN_ENCODING_WARNING =
  "Some rows are neither UTF-8 nor Windows-1252, and were rejected. Name their encoding with --encoding.";
/** How much of a rejected record is kept. */
export const RAW_BYTES = 4096;
/** A block of very short rows would otherwise take a hundred times its size in memory. */
export const BATCH_ROWS = 50_000;

export function rangesFor(bytes: number, { rangeBytes, maxRanges }: { rangeBytes: number; maxRanges: number }): number {
  return Math.max(1, Math.min(Math.ceil(bytes / rangeBytes), maxRanges));
}
