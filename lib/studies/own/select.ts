import { ARTIST, indexOfAlias, plainHeader } from "../../datasets/header/names.ts";
import { songFeatures } from "../../datasets/song-features.ts";
import { songs } from "../../datasets/songs.ts";
import { tracks } from "../../datasets/tracks.ts";
import { count, listed, plural } from "../../figures.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import type { OwnDefinition } from "../../lake/model-pointers.ts";
import type { Table } from "../../lake/table.ts";
import { firstRowsWithKey } from "../../ml/evaluation/groups.ts";
import { sampleRows } from "../../ml/evaluation/splits.ts";
import { allRows, type Rows, rowsWhere } from "../../ml/learner.ts";
import { Random } from "../../ml/random.ts";
import { columnMeasure, type LabelledRows, type Measure, type Values } from "../predictive/description.ts";
import { readMeasures } from "../predictive/examples.ts";
import { TRACKS } from "../predictive/tracks.ts";
import { NotEnoughData, type StudyContext } from "../study.ts";
import { type ColumnReader, columnReader } from "./cells.ts";
import { rowsMeeting } from "./condition.ts";
import { isOwnTable, resolveColumn, shortName } from "./definition.ts";
import { featureNames, planFeatures } from "./features.ts";
import { judgeLabel, readLabelCells } from "./label.ts";
import { featuresIn, type Plan } from "./plan.ts";
import { apartKey, readsLyrics, wordCount } from "./rows.ts";
import type { OwnSettings } from "./settings.ts";
import { readWorkCells } from "./works.ts";

export interface OwnRows extends LabelledRows {
  readonly plan: Plan;
  /** In the main text of all of them. */
  readonly words: number;
  readonly facts: Record<string, number | string>;
  readonly warnings: string[];
}

type ReaderOf = (name: string) => ColumnReader;

const FEWEST_ROWS = 20;
/** A feature's cells in so many rows tell what it is. */
const SURVEYED_ROWS = 5000;
/** With fewer artists, a held-out part would be one or two of them. */
const FEWEST_GROUPS = 5;

/** The rows that meet the condition and have a label and something to learn from, and the plan for reading them. */
export async function selectRows(
  { data, lake }: StudyContext,
  { definition, table }: { definition: OwnDefinition; table: Table },
  settings: OwnSettings,
): Promise<OwnRows> {
  const noun = table === songs ? "song" : table === tracks ? "track" : "row";
  const name = shortName(definition.label);
  const all = data.count(table);
  if (all === 0) throw new NotEnoughData(`the lake has no rows in ${table.name}`);
  const named = [definition.label, ...featureNames(definition, table)];
  const gone = isOwnTable(table) ? named.filter((column) => !Object.hasOwn(table.columns, column)) : [];
  if (gone.length > 0) throw new NotEnoughData(`${table.name} no longer has ${listed(gone)}`);
  const works = await readWorkCells(lake.buckets, named);
  const workCells = new Map(works);
  const readerOf: ReaderOf = (column) => columnReader(column, table, workCells);

  const leftOut: Record<string, number> = {};
  let rows = allRows(all);
  const keep = (cause: string, kept: Rows): void => {
    if (kept.length < rows.length) leftOut[cause] = rows.length - kept.length;
    rows = kept;
    if (rows.length >= FEWEST_ROWS) return;
    const causes = Object.entries(leftOut).map(([why, some]) => `${count(some)} ${why}`);
    const others = causes.length > 0 ? `. Left out of ${plural(all, "row")}: ${causes.join("; ")}.` : "";
    throw new NotEnoughData(
      `it needs ${FEWEST_ROWS} ${noun}s with a value in ${name}, and the lake has ${rows.length}${others}`,
    );
  };

  keep(
    definition.where === undefined ? "not the row of a work" : "outside the condition",
    await rowsMeeting(lake, data, definition, table),
  );
  const labelReader = readerOf(definition.label);
  const cells = await readLabelCells(data, labelReader, rows);
  keep(`without ${name}`, cells.rows);
  if (table === songs) keep("not songs", await rowsWith(data, rows, IS_SONG));
  const surveyed = sampleRows(rows, SURVEYED_ROWS, new Random(settings.seed));
  const { features, warnings } = await planFeatures(data, { definition, table, rows: surveyed }, readerOf);
  if (features.length === 0) throw new NotEnoughData(`no feature is left to learn from. ${warnings.join(" ")}`);
  const draft = { features, works } as Plan;
  const amounts = await amountsOf(data, rows, draft, table, readerOf);
  const hasMain = featuresIn(draft, "main").length > 0;
  keep(
    hasMain ? "without words" : "without features",
    rowsWhere(rows, (row) => amounts[row] > 0),
  );
  keep("copies", await withoutCopies(data, rows, table, cells.codes));
  const label = await judgeLabel(
    definition.label,
    cells,
    { rows, noun, isText: labelReader.type === "string" },
    settings,
  );
  keep(label.labels ? "of rare classes" : "not numbers", label.rows);

  const positions = hasMain ? rows : sampleRows(rows, settings.sample, new Random(settings.seed));
  const targets = Float64Array.from(positions, label.targetOf);
  const selected = { total: rows.length, positions, targets, labels: label.labels };
  const { apart, warning } = await chooseApart(
    data,
    { ...selected, table, label: definition.label },
    readerOf,
    settings,
  );
  return {
    ...selected,
    plan: { label: label.plan, features, apart, works },
    words: hasMain ? positions.reduce((sum, row) => sum + amounts[row], 0) : 0,
    facts: {
      label: `${name}: ${label.fact}`,
      from: definition.from,
      ...(definition.where !== undefined && { where: definition.where }),
      features: describeFeatures(draft),
      keptApart: apart === undefined ? "only copies" : shortName(apart),
      rowsUsed: positions.length,
      leftOut:
        Object.entries(leftOut)
          .map(([why, some]) => `${count(some)} ${why}`)
          .join("; ") || "none",
    },
    warnings: [...label.warnings, ...warnings, ...(warning ? [warning] : [])],
  };
}

function describeFeatures(plan: Plan): string {
  const kinds = {
    text: featuresIn(plan, "main", "text"),
    numbers: featuresIn(plan, "number"),
    categories: featuresIn(plan, "category"),
  };
  return Object.entries(kinds)
    .flatMap(([kind, names]) => (names.length > 0 ? `${names.map(shortName).join(", ")} (as ${kind})` : []))
    .join("; ");
}

const IS_SONG: Measure = { table: songFeatures, columns: ["is_song"], of: ({ is_song }) => Number(is_song !== false) };

async function rowsWith(data: LakeData, rows: Rows, measure: Measure): Promise<Rows> {
  const [values] = await readMeasures(data, rows, [measure], Float32Array);
  return rowsWhere(rows, (_, index) => values[index] > 0);
}

/** By row number: the words of its main text or, without one, how many of its features are filled. */
async function amountsOf(
  data: LakeData,
  rows: Rows,
  plan: Plan,
  table: Table,
  readerOf: ReaderOf,
): Promise<Float32Array> {
  const [main] = featuresIn(plan, "main");
  const filled = (reader: ColumnReader): Measure => ({
    ...reader,
    of: (values: Values) => Number(reader.cell(values) !== null),
  });
  const measures = main
    ? [readsLyrics(plan, table) ? columnMeasure(songFeatures, "word_count") : wordCount(readerOf(main))]
    : plan.features.map(({ name }) => filled(readerOf(name)));
  const amounts = new Float32Array(data.count(table));
  for (const column of await readMeasures(data, rows, measures, Float32Array)) {
    for (let index = 0; index < rows.length; index++) amounts[rows[index]] += column[index] || 0;
  }
  return amounts;
}

/** A song counts once, as in every study. A track that several playlists have counts once for each of its labels. */
async function withoutCopies(data: LakeData, rows: Rows, table: Table, codes: Uint32Array): Promise<Rows> {
  if (isOwnTable(table)) return rows;
  const measure = table === songs ? columnMeasure(songFeatures, "song_key") : TRACKS.keys.copies;
  const [keys] = await readMeasures(data, rows, [measure], Float64Array);
  const labelled = table === songs ? keys : keys.map((key, index) => key / (1 + codes[rows[index]]));
  const firsts = firstRowsWithKey(labelled, allRows(rows.length));
  return rowsWhere(rows, (_, index) => firsts[index] === index);
}

/** Artists, unless they are too few or are what the label tells. Then a track's album, or nothing. */
async function chooseApart(
  data: LakeData,
  { table, label, positions, targets, labels }: LabelledRows & { table: Table; label: string },
  readerOf: ReaderOf,
  settings: OwnSettings,
): Promise<{ apart?: string; warning?: string }> {
  if (settings.split === "random") return {};
  if (settings.apart) return { apart: resolveColumn("--set apart", settings.apart, table, data.sources) };
  let warning: string | undefined;
  for (const apart of usualApart(table)) {
    const [keys] = await readMeasures(data, positions, [apartKey(apart, table, readerOf)], Float64Array);
    if (keys.every(Number.isNaN)) continue;
    const groups = firstRowsWithKey(keys, allRows(keys.length));
    const size = rowsWhere(groups, (first, row) => first === row).length;
    const cause =
      size < FEWEST_GROUPS
        ? `The rows have only ${plural(size, `different ${apart}`)}`
        : (apart === label || (labels && areClassesGroups(groups, targets))) && `The label goes with the ${apart}`;
    if (!cause) return { apart, warning };
    warning ??= `${cause}, so an ${apart}'s rows fall on both sides of the split. The figures say nothing of another ${apart}.`;
  }
  return { warning };
}

function usualApart(table: Table): string[] {
  if (!isOwnTable(table)) return table === tracks ? ["artist", "album"] : ["artist"];
  const names = Object.keys(table.columns);
  const plain = plainHeader(names);
  return ARTIST.flatMap((alias) => names[indexOfAlias(plain, alias)] ?? []).slice(0, 1);
}

/** Whether most rows are of classes that lie within one group, which a split could only teach or only test. */
function areClassesGroups(groups: Uint32Array, targets: Float64Array): boolean {
  const firstGroups = new Map<number, number>();
  const spread = new Set<number>();
  for (const [row, target] of targets.entries()) {
    if (!firstGroups.has(target)) firstGroups.set(target, groups[row]);
    else if (firstGroups.get(target) !== groups[row]) spread.add(target);
  }
  return 2 * targets.filter((target) => !spread.has(target)).length > targets.length;
}
