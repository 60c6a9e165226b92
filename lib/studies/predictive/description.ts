import * as z from "zod";
import type { LakeData } from "../../lake/lake-data.ts";
import type { Kind } from "../../lake/manifest.ts";
import type { Table } from "../../lake/table.ts";
import type { Examples, Features, Model, Needs, Rows, TermNames, Text } from "../../ml/learner.ts";
import { SEED, wholeNumber } from "../settings.ts";
import type { ModelOutput, ModelResult, Predictor, Study, StudyResult } from "../study.ts";
import type { Candidate } from "./candidates.ts";

const MOST_FOLDS = 20;

/** What every predictive study can be told. */
export const EVALUATION_SETTINGS = {
  seed: SEED,
  folds: wholeNumber(1, MOST_FOLDS)
    .default(1)
    .describe("With 1, figures come from one held-out part; with more, from cross-validation."),
  split: z
    .enum(["grouped", "random"])
    .default("grouped")
    .describe("grouped keeps an artist's songs, or an album's tracks, on one side; random is what the originals did."),
};

/** For a study whose rows have a `timeline`, beside a `split` of its own that allows `time`. */
export const TEST_FROM = wholeNumber(1000, 9999)
  .optional()
  .describe("The first year that a split by time tests on. By default, the one that holds out about a fifth.");

export interface EvaluationSettings {
  seed: number;
  folds: number;
  split: "grouped" | "random" | "time";
  testFrom?: number;
}

export type SettingsOf<Own extends z.ZodRawShape> = EvaluationSettings & z.output<z.ZodObject<Own>>;

/**
 * - `for` suits any task. A prediction lists what speaks for its label, and the stored model the words of each label.
 * - `for and against` is for a study of what separates two classes. A prediction lists what speaks for either, and every
 *   model its words.
 */
export type DriverStyle = "for" | "for and against";

/** A predictive study: which rows, what to predict of them, and with which learners. */
export interface Description<Settings, Selected extends LabelledRows = LabelledRows>
  extends Pick<Study, "name" | "description" | "revision" | "report"> {
  readonly from: RowKind | DerivedKind;
  /** Other kinds of source that it reads. */
  readonly joins?: readonly Kind[];
  /** Throws `NotEnoughData` to be skipped. */
  select(data: LakeData, settings: Settings): Promise<Selected>;
  /** At most one of classes and one of a quantity. A prediction's drivers are those of the first. */
  tasks(settings: Settings, selected: Selected): PredictionTask[];
  /** Default: `for`. */
  readonly drivers?: DriverStyle;
  facts?(selected: Selected, outcomes: readonly (TaskOutcome | undefined)[], settings: Settings): StudyResult["facts"];
  /** Why its figures may mislead. */
  warnings?(selected: Selected, settings: Settings, examples: Examples): string[] | Promise<string[]>;
  /** For `predictions`, where a row has its own label. A study that `joins` knows those of its training rows alone. */
  actual?(settings: Settings): Actual;
  /** Fills its own tables, given the stored model of each task. */
  writeTables?(output: ModelOutput, selected: Selected, models: readonly (Model | undefined)[]): Promise<void>;
}

/** A row's own class and quantity, where it has them. */
export type Actual = (row: Values) => { label?: string | null; value?: number };

/** The rows to learn from. They are numbered from 0 in the order of `positions`. */
export interface LabelledRows {
  /** How many rows were selected, before any sampling or balancing. */
  readonly total: number;
  /** The rows' numbers in their table. */
  readonly positions: Rows;
  /** A quantity, or a place in `labels`. */
  readonly targets: Float64Array;
  /** Of two, the second is the positive one. A quantity has none. */
  readonly labels?: readonly string[];
  /** By feature: values for the rows that have none. */
  readonly fallbacks?: Readonly<Record<string, ArrayLike<number>>>;
  /** Features that `select` has worked out. They stand in for any of the same name in the table. */
  readonly columns?: ReadonlyMap<string, Float32Array>;
  /** For a `DerivedKind`: rows with the same number belong together, as an artist's songs do. */
  readonly groups?: Uint32Array;
  /** For `split=time`. */
  readonly timeline?: Timeline;
}

/** By row, in days since 1970. */
export interface Timeline {
  /** When the row's prediction would have been made. */
  readonly days: ArrayLike<number>;
  /** The first day by which its target was known. */
  readonly knownBy: ArrayLike<number>;
}

/** One thing to predict. */
export interface PredictionTask {
  readonly name: string;
  /** Of equally good ones, the earlier is selected. */
  readonly candidates: readonly Candidate[];
  /** For classes: the metric that matters most. Default: accuracy. */
  readonly headline?: "accuracy" | "auc";
  /** The share of the rows that is held out when there is one fold. Default: a fifth. */
  readonly testShare?: number;
  /** Columns whose importance is measured for a linear model too. A dense model has that of its own. */
  readonly columns?: readonly string[];
  /** For a quantity: the least and the most that a prediction may be. */
  readonly range?: readonly [number, number];
  /** Makes two classes of a quantity, and learns from as many rows of each. The task is skipped where either is rare. */
  readonly threshold?: { above: number; labels: readonly [string, string] };
}

export interface TaskOutcome {
  readonly models: ModelResult[];
  /** How many rows it had, and how many of them were held out. */
  readonly rows: number;
  readonly heldOut: number;
  /** Of a split by time: the first day that it tests on, and how many rows were known by then. */
  readonly period?: { testFrom: string; rowsBeforeTest: number };
}

/** A row's values, by column. */
export type Values = Readonly<Record<string, unknown>>;

/** A number that is made from some columns of a row. */
export interface Measure {
  readonly table: Table;
  readonly columns: readonly string[];
  /** NaN where it is not known. */
  of(values: Values): number;
}

/** How the features of a kind of row are read, from the lake for training and from one row for predicting. */
export interface RowKind extends Pick<Predictor, "kind" | "inputs"> {
  readonly table: Table;
  /** Why `describer` gives nothing of a row. */
  readonly nothingToRead: string;
  measure(name: string): Measure;
  /** Rows that share `copies` always stay on one side of a split, and those that share `apart` unless it is random. */
  readonly keys: { readonly apart: Measure; readonly copies: Measure };
  readTexts?(data: LakeData, positions: Rows, needs: Needs, sample: Rows): Promise<Map<string, Text>>;
  /** The text whose telling words are listed, and how to name the hashes that some rows have in it. */
  readonly wording?: { text: string; names(data: LakeData, positions: Rows): Promise<[hash: number, name: string][]> };
  /** Gives a cleaned row what the lake would hold of it, or undefined if it cannot be scored. */
  describer(): Promise<(row: Values) => Described | undefined>;
}

/** Rows that `select` derives, with all their features, from many rows of a table. One row of a file cannot be scored. */
export interface DerivedKind {
  readonly kind: Kind;
  readonly insteadOfPredict: string;
}

export interface Described {
  readonly values: Values;
  /** For a kind of row that has texts. */
  readonly text?: Features["text"];
  readonly termNames?: TermNames;
}

/** A numeric column as it is. */
export function columnMeasure(table: Table, name: string): Measure {
  if (!["int", "bigint", "double"].includes(table.columns[name]?.type)) {
    throw new TypeError(`${table.name} has no numeric column "${name}".`);
  }
  return { table, columns: [name], of: (values) => Number(values[name] ?? Number.NaN) };
}
