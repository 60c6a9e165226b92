import { InputError } from "../errors.ts";
import { formatFor, sniffFormat } from "../formats/index.ts";
import type { Input } from "../formats/input.ts";
import { HEAD_BYTES, type HeaderJudge, type Opening, Reject, SAMPLED_CELLS, type Take } from "../formats/records.ts";
import type { Kind } from "../lake/manifest.ts";
import { NAME_LENGTH, shorten } from "../text/shorten.ts";
import { trimText } from "../text/trim.ts";
import { type Dataset, type FileSample, fieldsOf } from "./dataset.ts";
import type { Layout } from "./file-layout.ts";
import { type ColumnMap, countKnownNames, explainMismatch, knownHeaderOf, matchHeader } from "./header/match.ts";
import { personalColumns } from "./header/personal.ts";
import { DATASETS } from "./index.ts";
import { ANY_HEADER, untyped } from "./own-table.ts";
import { checkColumn } from "./plausibility.ts";
import { findRowCounters } from "./row-identity.ts";
import { findSongParts, type RowUnit } from "./song-parts.ts";
import { checkDropped, droppedColumns } from "./unstored.ts";

export interface Survey {
  /** Null for a file that goes to an own table. */
  kind: Kind | null;
  layout: Layout;
  /** Where the rows start. */
  start: number;
  warnings: string[];
}

export interface SurveyOptions {
  map?: ColumnMap;
  /** The header of a file that has none. */
  columns?: string[];
  /** What a row of lyrics holds, where Songlake is not to judge that. */
  rowPer?: RowUnit;
  /** The own table that the file goes to. Its header is then not matched. */
  table?: string;
  /** Columns not to store. */
  drop?: string[];
}

/** Learns from a file's start what it holds and how it is written. */
export async function surveyFile(input: Input, source: string, options: SurveyOptions): Promise<Survey> {
  const { map = {}, drop = [] } = options;
  const judge: HeaderJudge = {
    fit: (names) => matchHeader(names, map, { source })?.positions.size,
    known: countKnownNames,
    supply: knownHeaderOf,
    refuse: (names, rows) => explainMismatch(names, map, rows),
  };
  const opening = await (await sniffFormat(input)).survey(input, {
    judge: options.table ? ANY_HEADER : judge,
    columns: options.columns,
  });
  const { shape, start, warnings } = opening;
  const { header } = shape;
  const rows = opening.rows.map((row) => row.map(trimText));
  // Records that name their own fields may bring the name later, so theirs is checked once all have been read.
  if (shape.dialect) checkDropped(header, drop);
  const dropped = droppedColumns(header, drop);
  const all: FileSample["all"] = (cells) => everyRecord(input, opening, cells);
  if (options.table) {
    const unstored = [...new Set([...dropped, ...personalColumns(header, rows)])];
    const counters = findRowCounters({ source, header, positions: new Map(), rows, all });
    if (
      shape.dialect &&
      !options.columns &&
      header.some((name, at) => /^-?\d*[.,]\d+$|^\d{5,}$/.test(name) || (name === rows[0]?.[at] && name !== ""))
    ) {
      warnings.push(
        "The first line was taken for the header, and looks like a row. If it is one, give the names with --columns.",
      );
    }
    return { kind: null, layout: { ...shape, columns: [], unstored, drop, counters }, start, warnings };
  }
  const isDropped = new Set(dropped);
  const offered = header.map((name, at) => (isDropped.has(at) ? "" : name));
  const match = matchHeader(offered, map, { source, rows });
  if (!match && matchHeader(header, map, { source, rows })) {
    throw new InputError(`--drop ${drop.join(",")} takes away a column that is needed, or that --map names.`);
  }
  if (!match) throw judge.refuse(header, rows.slice(0, SAMPLED_CELLS));
  const { kind, positions, guess } = match;
  // A dropped column has no say in how the others are read: a date must not take its time of day from one.
  const shown = dropped.length > 0 ? rows.map((row) => row.map((cell, at) => (isDropped.has(at) ? "" : cell))) : rows;
  const file: FileSample = { source, header: offered, positions, rows: shown, all };
  DATASETS[kind].check?.(file);
  const constants = { ...guess?.constants };
  if (guess) warnings.push(guess.warning);
  const parts = findSongParts(file, options.rowPer);
  // What changes from line to line, such as a section's "tag", says nothing of the song.
  for (const [name, position] of positions) {
    if (parts?.varying.includes(position) && !(name in map)) positions.delete(name);
  }
  const counters = findRowCounters(file, DATASETS[kind]);
  // Other tables are joined on Spotify's id, so a number that only counts must not stand there.
  if (counters.positions.includes(positions.get("track_id") ?? -1)) {
    positions.delete("track_id");
    counters.idInDoubt = false;
  }
  const columns: Layout["columns"] = [];
  for (const [name, field] of fieldsOf(DATASETS[kind])) {
    const position = positions.get(name);
    if (position === undefined) continue;
    const later = opening.laterCells?.[position]?.map(trimText) ?? [];
    const cells = [...filledCells(rows, position), ...later].slice(0, SAMPLED_CELLS);
    const heading = shorten(header[position], NAME_LENGTH);
    const sample = { header: heading, position, cells, all: () => everyCell(file, position), file };
    const { warning, constants: given, unread, ...format } = (await field.survey?.(sample)) ?? {};
    if (!unread) columns.push({ name, position, ...format });
    Object.assign(constants, given);
    const isWhole = !unread && !format.joinedFrom && position !== parts?.lyrics;
    const doubt = isWhole ? checkColumn(name, field, sample, format) : undefined;
    warnings.push(...[warning, doubt].filter((text) => text !== undefined));
  }
  const mapped = new Set(positions.values());
  const unstored = [...new Set([...dropped, ...personalColumns(header, rows).filter((at) => !mapped.has(at))])];
  return { kind, layout: { ...shape, columns, constants, unstored, drop, counters, parts }, start, warnings };
}

export function datasetOf(kind: Kind | null): Dataset {
  return kind ? DATASETS[kind] : untyped;
}

function filledCells(rows: readonly string[][], position: number): string[] {
  return rows.map((row) => row[position]).filter((cell) => cell !== "");
}

async function* everyCell(file: FileSample, position: number): AsyncGenerator<string> {
  for await (const rows of file.all([position])) yield* filledCells(rows, 0);
}

async function* everyRecord(input: Input, { shape, start }: Opening, cells: number[]): AsyncGenerator<string[][]> {
  const take: Take<string[]> = (record) => cells.map((cell) => trimText(record.text(cell)));
  // Clean reads the same records, and gives the warnings.
  const request = { start, blockBytes: HEAD_BYTES, warn: (): void => {} };
  for await (const batch of formatFor(shape).read(input, shape, request, take)) {
    yield batch.filter((row): row is string[] => !(row instanceof Reject));
  }
}
