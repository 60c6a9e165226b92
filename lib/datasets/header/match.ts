import { InputError } from "../../errors.ts";
import type { Kind } from "../../lake/manifest.ts";
import { quoted } from "../../text/shorten.ts";
import { type Dataset, fieldsOf, type Guess } from "../dataset.ts";
import { DATASETS } from "../index.ts";
import { looksThePart } from "../plausibility.ts";
import { hasAlias, indexOfAlias, plainHeader, plainName } from "./names.ts";

/** Songlake's column name to the file's. */
export type ColumnMap = Record<string, string>;

export interface Match {
  kind: Kind;
  /** Each of the kind's columns that the file has, and its position there. */
  positions: Map<string, number>;
  /** What the source's name adds. */
  guess?: Guess;
}

/** As much of a file as is known. */
interface Known {
  source?: string;
  rows?: readonly string[][];
}

const KINDS = Object.keys(DATASETS) as Kind[];
const LISTED_NAMES = 30;
const LISTED_CHARACTERS = 40;
/** A name that a suggested command can hold without quotes. */
const ONE_WORD = /^[\p{L}_][\p{L}\d_.-]{0,29}$/u;
/** A name of more words is a cell of a file with no header. */
const MOST_WORDS = 3;
const MOST_CANDIDATES = 200;

/** The first kind that a header fits. */
export function matchHeader(header: readonly string[], map: ColumnMap, known: Known = {}): Match | undefined {
  const outcome = matchOrRefuse(header, map, known);
  return typeof outcome === "string" ? undefined : outcome;
}

/** The same, or the refusal of a kind that comes before. */
function matchOrRefuse(
  header: readonly string[],
  map: ColumnMap,
  { source = "", rows = [] }: Known,
): Match | string | undefined {
  const plain = plainHeader(header);
  const mapped = new Set(Object.values(map).map((name) => positionOf(name, header)));
  for (const kind of KINDS) {
    const dataset: Dataset = DATASETS[kind];
    const positions = mappedPositions(dataset, header, map);
    if (!positions) continue;
    addAliasedPositions(dataset, plain, positions);
    const guess = dataset.fromName?.(source, (name) => positions.has(name));
    const isComplete = missingFrom(dataset, positions).every((name) => guess?.constants[name] !== undefined);
    // A column that the user has named counts as having Songlake's own name.
    const found = new Map([...positions].map(([name, at]) => [name, mapped.has(at) ? plainName(name) : plain[at]]));
    const unmapped = plain.filter((_, at) => !mapped.has(at));
    const cells = (name: string): string[] => rows.map((row) => row[positions.get(name) ?? -1]).filter(Boolean);
    if (isComplete && (dataset.fits?.(found, unmapped, { source, cells }) ?? true)) return { kind, positions, guess };
    const refusal = dataset.refusal?.(found, unmapped);
    if (refusal) return refusal;
  }
  return undefined;
}

/** The header that a well-known export leaves out, if these are its first rows. */
export function knownHeaderOf(rows: readonly string[][]): string[] | undefined {
  return KINDS.map((kind) => DATASETS[kind].headerOf?.(rows)).find(Boolean);
}

/** How many of a row's cells are names that some kind knows. It picks the row to show when none is a header. */
export function countKnownNames(header: readonly string[]): number {
  return Math.max(...KINDS.map((kind) => aliasedPositions(DATASETS[kind], header).size));
}

/** Why a header fits no kind, and what to do about it. `rows` are the first few below it. */
export function explainMismatch(header: readonly string[], map: ColumnMap, rows: readonly string[][]): InputError {
  const names = listNames(header);
  for (const [column, name] of Object.entries(map)) {
    if (!KINDS.some((kind) => fieldCalled(DATASETS[kind], column))) {
      const known = new Set(KINDS.flatMap((kind) => fieldsOf(DATASETS[kind]).map(([field]) => field)));
      return new InputError(
        `--map names "${column}", which no kind of file has. The columns are ${[...known].join(", ")}.`,
      );
    }
    if (positionOf(name, header) === -1) {
      return new InputError(`--map ${column}=${name}: there is no column "${name}" among ${names}.`);
    }
  }
  const refusal = matchOrRefuse(header, map, { rows });
  const { missing, suggestion } = nearestMiss(header, map, rows);
  if (typeof refusal === "string" && !suggestion) return new InputError(refusal);
  const kinds = KINDS.map((kind) => `  ${kind}: ${DATASETS[kind].needs}`).join("\n");
  const advice = suggestion
    ? `Name it with --map ${missing}=${suggestion}.`
    : `If the file has one, name it with --map ${missing}=NAME.`;
  return new InputError(
    `no ${missing} column among ${names}.\n${advice} For a file with no header, give --columns.\n` +
      `To load it as it is, as a table of your own, give --table NAME.\nEach kind of file needs:\n${kinds}`,
  );
}

/** The one column that some kind lacks, and the file's column that could be it. */
function nearestMiss(
  header: readonly string[],
  map: ColumnMap,
  rows: readonly string[][],
): { missing: string; suggestion?: string } {
  const misses = KINDS.flatMap((kind) => {
    const dataset: Dataset = DATASETS[kind];
    const positions = mappedPositions(dataset, header, map);
    if (!positions) return [];
    addAliasedPositions(dataset, plainHeader(header), positions);
    const [missing, ...more] = missingFrom(dataset, positions);
    if (missing === undefined || more.length > 0) return [];
    const suggestion = suggestColumn(kind, missing, header, map, rows);
    if (positions.size === 0 && !suggestion) return [];
    // Every list of songs lacks only a time to be a listening history.
    if (kind === "plays" && !suggestion && (missing === "played_at" || !positions.has("ms_played"))) return [];
    return [{ missing, suggestion, found: positions.size }];
  }).sort((a, b) => b.found - a.found);
  return misses.find(({ suggestion }) => suggestion) ?? misses[0] ?? { missing: "lyrics" };
}

/** The only column that has no other meaning, whose values look the part, and that would make the file of this kind. */
function suggestColumn(
  kind: Kind,
  missing: string,
  header: readonly string[],
  map: ColumnMap,
  rows: readonly string[][],
): string | undefined {
  const { [missing]: field } = Object.fromEntries(fieldsOf(DATASETS[kind]));
  const known = new Set(KINDS.flatMap((other) => [...aliasedPositions(DATASETS[other], header).values()]));
  const candidates = header
    .slice(0, MOST_CANDIDATES)
    .map((name, at) => ({ at, name, word: name.replaceAll(" ", "_") }))
    .filter(({ at, name, word }) => !known.has(at) && ONE_WORD.test(word) && name.split(" ").length <= MOST_WORDS)
    .filter(({ name }) => !Object.values(map).includes(name))
    .filter(({ at, name }) =>
      looksThePart(
        field,
        name,
        rows.map((row) => row[at] ?? "").filter((cell) => cell !== ""),
      ),
    );
  if (candidates.length !== 1) return undefined;
  const [{ word }] = candidates;
  return matchHeader(header, { ...map, [missing]: word })?.kind === kind ? word : undefined;
}

export function listNames(header: readonly string[]): string {
  const shown = header.slice(0, LISTED_NAMES).map((name) => quoted(name, LISTED_CHARACTERS));
  return shown.join(", ") + (header.length > LISTED_NAMES ? ` and ${header.length - LISTED_NAMES} more` : "");
}

/** Undefined if the map names a column that this kind, or the file, does not have. */
function mappedPositions(dataset: Dataset, header: readonly string[], map: ColumnMap): Map<string, number> | undefined {
  const positions = new Map<string, number>();
  for (const [column, name] of Object.entries(map)) {
    const field = fieldCalled(dataset, column);
    const position = positionOf(name, header);
    if (field === undefined || position === -1) return undefined;
    positions.set(field, position);
  }
  return positions;
}

function aliasedPositions(dataset: Dataset, header: readonly string[]): Map<string, number> {
  const positions = new Map<string, number>();
  addAliasedPositions(dataset, plainHeader(header), positions);
  return positions;
}

function addAliasedPositions(dataset: Dataset, plain: readonly string[], positions: Map<string, number>): void {
  const free: (string | undefined)[] = [...plain];
  for (const position of positions.values()) free[position] = undefined;
  for (const [name, field] of fieldsOf(dataset)) {
    for (const alias of field.aliases) {
      if (positions.has(name)) break;
      const position = indexOfAlias(free, alias, plain);
      if (position === -1) continue;
      positions.set(name, position);
      free[position] = undefined;
    }
  }
}

function missingFrom(dataset: Dataset, positions: ReadonlyMap<string, number>): string[] {
  return fieldsOf(dataset).flatMap(([name, field]) => (field.required && !positions.has(name) ? [name] : []));
}

/** A map may call a column by an alias too, as in `date=datum`. "name" alone is an artist's. */
function fieldCalled(dataset: Dataset, column: string): string | undefined {
  const plain = plainName(column);
  const fields = fieldsOf(dataset);
  const exact = fields.find(([name]) => plainName(name) === plain);
  if (exact || plain === "name") return exact?.[0];
  return fields.find(([, field]) => hasAlias([plain], field.aliases))?.[0];
}

function positionOf(name: string, header: readonly string[]): number {
  const plain = plainName(name);
  const exact = header.indexOf(name);
  return exact !== -1 || plain === "" ? exact : header.findIndex((candidate) => plainName(candidate) === plain);
}
