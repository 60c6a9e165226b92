import type { ByteSource } from "../bytes.ts";
import type { LakeData } from "../lake/lake-data.ts";
import type { Table } from "../lake/table.ts";
import type { Rows } from "../ml/learner.ts";
import type { ModelOutput, StoredModel, StudyResult } from "./study.ts";

/**
 * What a study does with every row once its model is fitted. The rows are cut into slices, and each slice's files depend
 * on the model and that slice alone. So slices run side by side, and a later upload leaves the others' files as they are.
 */
export interface Pass<Summary = unknown> {
  /** Whose rows are cut. A slice of `songs` also has the same rows of `song_features`. */
  readonly table: Table;
  /** It runs only once a request has asked for it with `apply`, and from then on for each new model of the study. */
  readonly onRequest?: boolean;
  /** For a pass that counts a song once: a hash for each row, by which a later one is known for a copy. NaN equals nothing. */
  keysOf?(data: LakeData): Promise<Float64Array>;
  /** Loads what `train` stored, once for many slices. The same slice must always give the same bytes. */
  open(model: StoredModel): Promise<(slice: Slice, output: ModelOutput) => Promise<Summary>>;
  /**
   * Writes what needs all the slices, such as totals, after every change. What it returns replaces the same fields of
   * the study's result, and `facts` are added to it.
   */
  gather?(
    model: StoredModel,
    slices: readonly StoredSlice<Summary>[],
    output: ModelOutput,
  ): Promise<Partial<StudyResult>>;
}

/** Some consecutive rows of a large source, or some whole small sources. */
export interface Slice {
  /** These rows alone, numbered from 0. */
  readonly data: LakeData;
  /** Those of them that have the key of an earlier row, in this slice or another. */
  readonly copies: Rows;
}

/** What a pass made of one slice. The parts that it added to tables are in those tables. */
export interface StoredSlice<Summary = unknown> {
  /** The sources that it has rows of, in order. `content` tells their versions apart, and outlasts a rebuild, as a run does not. */
  readonly sources: readonly { source: string; content: string }[];
  /** Where it starts in its first source. */
  readonly firstRow: number;
  readonly rows: number;
  /** What the pass returned: a little JSON, kept with the model's card. */
  readonly summary: Summary;
  get(file: string): Promise<Uint8Array>;
  open(file: string): Promise<ByteSource>;
}
