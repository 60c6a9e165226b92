import type { z } from "zod";
import type { ByteSource } from "../bytes.ts";
import type { Lake } from "../lake/lake.ts";
import type { LakeData } from "../lake/lake-data.ts";
import type { Kind } from "../lake/manifest.ts";
import type { OwnDefinition } from "../lake/model-pointers.ts";
import type { Table } from "../lake/table.ts";
import type { Pass, StoredSlice } from "./pass.ts";

/** One study: which rows, which features, which learners. */
export interface Study<Settings = unknown> {
  readonly name: string;
  readonly description: string;
  /** Raise it when the method changes, so that stored models count as out of date. */
  readonly revision: number;
  /** The kinds of source that it needs. It is skipped without them, and retrained when they change. */
  readonly inputs: readonly Kind[];
  /** Whether one of `inputs` is enough. */
  readonly anyInput?: boolean;
  /** The user's own tables that it reads. It is retrained when they change. */
  readonly ownTables?: readonly string[];
  /** The studies whose tables it reads, which must have been trained first. */
  readonly after?: readonly string[];
  /** Of a study that the user made. */
  readonly definition?: OwnDefinition;
  /** Reads the text of `--set key=value`. Every setting has a default and a description. */
  readonly settings: z.ZodObject;
  /** Throws `NotEnoughData` to be skipped. */
  train(context: StudyContext, settings: Settings): Promise<StudyResult>;
  /** What it does with every row, once `train` has fitted its model. */
  readonly pass?: Pass;
  /** When a change of its inputs is worth a new fit. Without it, every change is. */
  refit?(settings: Settings, data: LakeData): RefitRule | undefined;
  /** For the studies that `predict` can apply. */
  predictor?(model: StoredModel): Promise<Predictor>;
  /** For a study that predicts in another way: what `predict` tells the user to do. */
  readonly insteadOfPredict?: string;
  /** For the studies that the report lists under Models. */
  readonly report?: StudyReport;
}

/** "never" is for a study whose `train` learns nothing from the rows. Between fits, a pass goes over the new rows alone. */
export type RefitRule =
  | "never"
  | {
      /** It is refitted once the rows of a kind that came or went are this share of those that it was fitted on, */
      share: number;
      /** at every change if it was fitted on fewer than this, and when one of its sources is removed. */
      leastRows: number;
      /** It is refitted when one of its sources is replaced, too. */
      onlyAdditions?: boolean;
      /** For a study without a pass: what the user is told that it lacks meanwhile. */
      lacks?: string;
    };

/** With fewer rows than this, a fit is quick and every new row counts. */
export const LEAST_ROWS_KEPT = 1000;

export interface StudyReport {
  /** The heading. */
  question: string;
  /** What the lake lacks where the study has no model. */
  needs: string;
  /** The first task's result in a sentence. A `name` in it is the user's text. Without one, the report gives the score. */
  finding?(
    result: TaskResult,
    percent: (share: number) => string,
  ): { highlight: string; sentence: (string | { name: string })[] } | undefined;
}

/** How the models of one task did. */
export interface TaskResult extends Pick<StudyResult, "facts" | "warnings"> {
  models: ModelResult[];
  selected: ModelResult;
  /** The metric that they are compared on, the selected model's figure, and the trivial model's. */
  metric: string;
  score: number;
  baseline?: number;
}

export interface TrainingRequest {
  studies: string[];
  /** From `train --set`, over the lake's own. With these, even if empty, a study is trained although it is up to date. */
  settings?: Record<string, string>;
  /** From `train --label`, for the one study named. The lake keeps it if the training succeeds. */
  definition?: OwnDefinition;
  /** Starts the passes that run on request. */
  apply?: boolean;
}

export interface StudyOutcome {
  status: "trained" | "unchanged" | "skipped" | "failed";
  /** Why it was skipped or failed, or what its new model warns of. */
  reason?: string;
  /** The model that is current. */
  version?: string;
  /** False where the lake has changed too little for a new fit. The new rows are then scored by the earlier one. */
  fitted?: boolean;
  /** Why it was refitted, or was not. */
  note?: string;
}

/** Skips the study, with the reason, and lets the run succeed. */
export class NotEnoughData extends Error {
  override readonly name = "NotEnoughData";
}

export interface StudyContext {
  readonly data: LakeData;
  readonly output: ModelOutput;
  /** For a study that runs the user's SQL, or reads the tables of another. */
  readonly lake: Pick<Lake, "buckets" | "sql" | "catalog">;
  /** The study's newest model that is whole, however that was trained, for what must outlast a training. */
  readonly current?: ModelWithTables;
}

/** Where a study writes. Nothing is seen until training has succeeded. */
export interface ModelOutput {
  put(file: string, bytes: Uint8Array): Promise<void>;
  /** Adds one Parquet file to a table that is partitioned by study. */
  addPart(table: Table, parquet: Uint8Array): Promise<void>;
}

export interface StudyResult {
  /** How many rows the study selected, before any balancing or split. */
  rows: number;
  models: ModelResult[];
  /** Figures about the study as a whole, such as a join's match rate. Printed by `train`. */
  facts?: Record<string, number | string>;
  /** Why its figures may mislead, in sentences. `run`, `train` and the report show them. */
  warnings?: string[];
  /** Small JSON that `predict` or the report needs. The card cuts a long text, so keep such a one in a file. */
  details?: Record<string, unknown>;
}

export interface ModelResult {
  name: string;
  /** What is predicted. One model per task is selected, on training rows. */
  task: string;
  role: "trivial" | "original" | "candidate";
  selected: boolean;
  /** Measured on held-out rows: accuracy, macroF1, precision, recall, f1, auc, logLoss, mse, r2 and so on. */
  metrics: Record<string, number>;
  /** Which metric matters most, with its 95% bootstrap interval. */
  headline?: { metric: string; low: number; high: number };
  /** What was chosen on training rows. */
  parameters?: Record<string, number | string>;
  classes?: { label: string; rows: number; precision: number; recall: number; f1: number }[];
  /** `counts[actual][predicted]`. */
  confusion?: { labels: string[]; counts: number[][] };
  /** One curve per positive label, of at most 100 points [false positive rate, true positive rate]. */
  roc?: { label: string; points: [number, number][] }[];
  /** The words or features that weigh most: for one label, or for the whole model. */
  drivers?: Driver[];
}

export interface Driver {
  feature: string;
  weight: number;
  label?: string;
}

/** What is stored about a model, beside its files. */
export interface ModelCard extends StudyResult {
  study: string;
  version: string;
  revision: number;
  trainedAt: string;
  /** For a version that only took in new rows: the one whose fit it has. */
  fittedAs?: string;
  /** With every default filled in, the seed among them. */
  settings: Record<string, unknown>;
  inputs: { source: string; run: string; rows: number }[];
  /** Of an own study. */
  definition?: OwnDefinition;
}

export interface StoredModel {
  readonly card: ModelCard;
  /** What its pass has made. Empty where none has run. */
  readonly slices: readonly StoredSlice[];
  get(file: string): Promise<Uint8Array>;
  open(file: string): Promise<ByteSource>;
}

export interface ModelWithTables extends StoredModel {
  /** One of the Parquet files that it added to a table, numbered from 0. */
  openPart(table: Table, part: number): Promise<ByteSource>;
}

export interface Predictor {
  /** The kind of file whose rows it scores. A `table` has any columns, and its cells come in `extra`. */
  readonly kind: "songs" | "tracks" | "table";
  /** For an own model, the columns that it reads. `isMain` marks its one long text. */
  readonly inputs?: readonly { name: string; isMain: boolean; isIn(row: Readonly<Record<string, unknown>>): boolean }[];
  /** Its labels, and the share of each among the rows that it learnt from. */
  readonly classes?: { labels: readonly string[]; shares: readonly number[] };
  /** It reads lyrics, and was stored before models knew their own words. */
  readonly neverAbstains?: boolean;
  /**
   * Scores one cleaned row of that kind, keyed by column name. Missing values are null or absent. `shares` are those of
   * the classes where the row comes from.
   */
  predict(
    row: Readonly<Record<string, unknown>>,
    options: { explain: boolean; shares?: readonly number[] },
  ): Prediction;
}

export interface Prediction {
  /** Null for a row that cannot be scored, and from a study that has no classes. */
  label: string | null;
  probabilities: Record<string, number>;
  /** A regression's estimate. */
  value?: number;
  /** Why the row cannot be scored. */
  note?: string;
  /** The row has a text, but the model has no evidence on it. */
  hasAbstained?: boolean;
  /** The model knows artists, but not this row's, and took it for an average one. */
  isOfUnknownArtist?: boolean;
  drivers?: Driver[];
}
