import { columnKeys, snakeCase } from "../../datasets/header/keys.ts";
import { songFeatures } from "../../datasets/song-features.ts";
import { songs } from "../../datasets/songs.ts";
import { tracks } from "../../datasets/tracks.ts";
import { InputError, UsageError } from "../../errors.ts";
import type { PublishedSource } from "../../lake/manifest.ts";
import type { OwnDefinition } from "../../lake/model-pointers.ts";
import { ownTable, ownTablesOf } from "../../lake/own-tables.ts";
import { wordsOf } from "../../lake/snapshot.ts";
import type { Table } from "../../lake/table.ts";
import { checkCondition } from "../../sql/condition.ts";
import { quoted } from "../../text/shorten.ts";

/** What the user said. A name is a column, a key of `extra` or a header of the file. */
export interface OwnRequest {
  label: string;
  from?: string;
  where?: string;
  features?: readonly string[];
}

export const EXTRA = "extra.";
export const WORKS = "works.";
/** What `works` knows beyond a song's or a track's own row. */
export const WORK_COLUMNS = ["chart_debut", "chart_peak", "chart_weeks", "plays", "chart"] as const;

const UNLEARNABLE = ["extra", "terms"];
const NAMES_SHOWN = 60;

/** Checks a request against the lake's sources, and spells each column in the one way that says where it is. */
export function defineOwn(request: OwnRequest, sources: readonly PublishedSource[]): Omit<OwnDefinition, "settings"> {
  const from = request.from?.toLowerCase() ?? "songs";
  const rows = from === "works" ? rowsOfWorks(request, sources) : undefined;
  const table = requireTable(rows ?? from, sources);
  const resolve = (flag: string, given: string): string => resolveColumn(flag, given, table, sources, from === "works");
  const label = resolve("--label", request.label);
  const features = request.features && [...new Set(request.features.map((given) => resolve("--features", given)))];
  if (features?.length === 0) throw new UsageError("--features names no column.");
  if (features?.includes(label)) {
    throw new UsageError(`--features has the label, ${label}. A model that is told its label learns nothing.`);
  }
  if (label === "lyrics" && table === songs) throw new UsageError("--label lyrics: a label is a class or a number.");
  if (request.where !== undefined) checkCondition(request.where);
  return {
    label,
    from,
    ...(rows && { rows }),
    ...(request.where !== undefined && { where: request.where }),
    ...(features && { features }),
  };
}

/** The table whose rows the model learns from and scores. An own table has the columns that these sources give it. */
export function tableOf({ from, rows }: OwnDefinition, sources: readonly PublishedSource[] = []): Table {
  const name = rows ?? from;
  return (
    [songs, tracks, ...ownTablesOf(sources)].find((table) => table.name === name) ?? ownTable({ name, columns: [] })
  );
}

export function isOwnTable(table: Table): boolean {
  return table !== songs && table !== tracks;
}

/** The names in the condition, without its texts. */
export function namesInCondition({ where = "" }: OwnDefinition): Set<string> {
  return wordsOf(where.replace(/'[^']*'/g, " "));
}

export function conditionReadsWorks(definition: OwnDefinition): boolean {
  const names = namesInCondition(definition);
  return !isOwnTable(tableOf(definition)) && WORK_COLUMNS.some((name) => names.has(name));
}

export function readsWorks(definition: OwnDefinition): boolean {
  const { from, label, features = [] } = definition;
  const names = namesInCondition(definition);
  return (
    from === "works" ||
    [label, ...features].some((name) => name.startsWith(WORKS)) ||
    conditionReadsWorks(definition) ||
    names.has("works") ||
    names.has("work_keys")
  );
}

/** A column as the user would say it. */
export function shortName(name: string): string {
  return name.replace(/^(?:extra|works)\./, "");
}

/** The table's own column comes before a key of `extra` with the same name, and that before one of `works`. */
export function resolveColumn(
  flag: string,
  given: string,
  table: Table,
  sources: readonly PublishedSource[],
  worksFirst = false,
): string {
  const own = sources.filter(({ tables }) => tables.includes(table.name));
  const stored = Object.keys(table.columns).filter((name) => !UNLEARNABLE.includes(name));
  const extra = isOwnTable(table) ? [] : extraKeysOf(own).map((key) => EXTRA + key);
  const ofWorks = isOwnTable(table) ? [] : WORK_COLUMNS.map((name) => WORKS + name);
  const measures =
    table === songs ? Object.keys(songFeatures.columns).filter((name) => !UNLEARNABLE.includes(name)) : [];
  const known = [...new Set([...(worksFirst ? ofWorks : []), ...stored, ...extra, ...measures, ...ofWorks])];
  const key = snakeCase(given);
  const header = own.flatMap(({ columns = [] }) => columns).find(({ name }) => snakeCase(name) === key);
  const found =
    known.find((name) => name === given.trim() && name.includes(".")) ??
    known.find((name) => shortName(name) === key) ??
    known.find((name) => name === header?.as);
  if (found) return found;
  // JSON records may bring keys that the first ones lack, and that no list of columns has.
  if (given.startsWith(EXTRA) && !isOwnTable(table)) return EXTRA + snakeCase(given.slice(EXTRA.length));
  const named = `${flag} ${quoted(given)}`;
  if (header?.as === null) throw new InputError(`${named}: that column of the file was not stored.`);
  const shown = [...new Set([...stored, ...extra.map(shortName)])].slice(0, NAMES_SHOWN).join(", ");
  const outdated = own.some(({ columns }) => !columns)
    ? " A file that an earlier version loaded gets its other columns with: songlake rebuild"
    : "";
  throw new InputError(`${named}: ${table.name} has no such column. It has ${shown}.${outdated}`);
}

function extraKeysOf(sources: readonly PublishedSource[]): string[] {
  return sources.flatMap(({ columns = [], filled = {} }) => [
    ...columnKeys(columns.map(({ name }) => name)).filter((_, at) => columns[at].as === "extra"),
    ...Object.keys(filled).flatMap((name) => (name.startsWith(EXTRA) ? shortName(name) : [])),
  ]);
}

/** A work is learnt from by its song, unless the lake has none or the columns named are a track's. */
function rowsOfWorks({ label, features = [] }: OwnRequest, sources: readonly PublishedSource[]): "songs" | "tracks" {
  const isOfTracks = (name: string): boolean => Object.hasOwn(tracks.columns, name) && !(name in songs.columns);
  const has = (kind: string): boolean => sources.some((source) => source.kind === kind);
  return has("tracks") && (!has("songs") || [label, ...features].some(isOfTracks)) ? "tracks" : "songs";
}

function requireTable(name: string, sources: readonly PublishedSource[]): Table {
  const tables = [songs, tracks, ...ownTablesOf(sources)];
  const loaded = tables.filter((table) => sources.some(({ tables }) => tables.includes(table.name)));
  const table = loaded.find((candidate) => candidate.name === name);
  if (table) return table;
  const choices = loaded.length > 0 ? ` Choose with --from among: ${loaded.map(({ name }) => name).join(", ")}.` : "";
  if (tables.some((candidate) => candidate.name === name)) throw new InputError(`The lake has no ${name}.${choices}`);
  throw new InputError(
    `--from ${quoted(name)}: a model learns from songs, tracks, works or a table loaded with run --table.${choices}`,
  );
}
