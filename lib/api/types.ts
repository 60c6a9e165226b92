/*
 * The types of `songlake/lake`. This file imports nothing: its declarations are checked in users' projects, which have
 * neither the libraries that the build bundles nor, perhaps, Node's types. The use cases return the lower layers' values
 * as these types, so the compiler keeps the two in step.
 */

export type LakeLocation =
  | {
      /** A lake's folder. It is created by the first run. */
      dir: string;
      /** Threads for jobs and queries. Default: one per core, up to 8. */
      workers?: number;
      stack?: undefined;
    }
  | {
      /** The name of a deployed lake, reached with the environment's AWS credentials and region. */
      stack: string;
      dir?: undefined;
    };

/** An open lake. Its calls may overlap, and each returns what its command prints with `--json`. */
export interface LakeClient {
  /** Loads files, folders, URLs or text, then trains. Throws `RunError` if a run fails. */
  run(inputs: readonly RunInput[], options?: RunOptions): Promise<{ runs: Run[] }>;
  /** Every run, newest first. */
  runs(options?: CallOptions): Promise<{ runs: Run[] }>;
  /** The run with this id, or the runs of the one upload whose id starts so. */
  runs(id: string): Promise<{ runs: RunDetails[] }>;
  /** What the job of this id used, stage by stage. */
  usage(id: string): Promise<JobUsage>;
  /** The sources in the tables, by name. */
  sources(): Promise<{ sources: Source[] }>;
  /** Finishes a failed run. Throws `RunError` if it fails again. */
  retry(id: string, options?: CallOptions): Promise<{ runs: Run[] }>;
  /** Deletes a source for good, with all its versions, then brings the models and the report up to date. */
  remove(source: string, options?: CallOptions): Promise<Removal>;
  /** Brings back a source's version before, with its models and analyses. A second rollback undoes the first. */
  rollback(source: string, options?: RollbackOptions): Promise<Rollback>;
  /** Compares the stored files with the manifest, and the models with the rows. It changes nothing. */
  check(options?: CallOptions): Promise<{ problems: Problem[] }>;
  /** Reads one source's upload again, or all, with today's rules, and mends what is damaged. Throws `RunError`. */
  rebuild(source?: string, options?: CallOptions): Promise<{ runs: Run[] }>;
  /** The lake's settings, after these changes. Only a folder's can be changed here. */
  settings(changes?: SettingsChanges): Promise<Settings>;
  /** Gathers lyrics from Genius for a sample of the charts table, and loads them. */
  collect(options?: CollectOptions): Promise<Collection & { runs: Run[] }>;

  /** The whole result, in memory. `Shape` is the caller's word, and is not checked. */
  query<Shape = Row>(query: Query, options?: CallOptions): Promise<Shape[]>;
  /** A result of any size. The query starts with the first read; read to the end, or break out. */
  stream<Shape = Row>(query: Query, options?: CallOptions): AsyncIterable<Shape>;
  /** The same as columns and pages of cells, for a caller that formats a table. */
  queryPages(query: Query, options?: CallOptions): Promise<QueryPages>;
  /** Writes a table, with its `extra` as typed columns, or a query's result, as one file. */
  export(tableOrSql: string, options: ExportOptions): Promise<Export>;
  /** The named analyses. */
  analyses(): Promise<{ name: string; description: string }[]>;
  /** Writes the report as one HTML file, and returns its absolute path. */
  report(options?: ReportOptions): Promise<{ path: string }>;

  /** Trains a study afresh, and makes the result its current model. */
  train(study: string, options?: TrainOptions): Promise<TrainedModel>;
  /** Each study's current model or, with a name, that study's versions, newest first. */
  models(name?: string, options?: ModelsOptions): Promise<ModelList>;
  /** Fills the table `predictions` for the lake's own rows. */
  predictAll(options?: PredictAllOptions): Promise<PredictedTable>;
  /** One prediction for each row, in their order. */
  predict(input: PredictInput, options?: PredictOptions): Promise<Prediction[]>;
  /** The same for input of any size. */
  predictStream(input: PredictInput, options?: PredictOptions): AsyncIterable<Prediction>;
  /** The same in pages and beside each row's name, for a caller that formats a table. */
  predictPages(input: PredictInput, options?: PredictOptions): Promise<PredictionPages>;
  /** The nearest songs, best first. */
  similar(song: SimilarTo, options?: SimilarOptions): Promise<Neighbour[]>;

  /** The songs that have these words in a row: how many they are, and the best matches. */
  search(phrase: string, options?: SearchOptions): Promise<SearchResult>;
  /** The share of songs that have each word or phrase, term by term and in the order of the groups. */
  trend(terms: string | readonly string[], options?: TrendOptions): Promise<TrendPoint[]>;
  /** The words that set some songs apart, strongest first. */
  distinctive(options: DistinctiveOptions): Promise<DistinctiveWord[]>;

  /** Starts the explorer and the HTTP API on 127.0.0.1. They run until the signal is aborted or the lake is closed. */
  serve(options?: ServeOptions): Promise<{ url: string }>;

  /** Waits for the calls in progress, ends unfinished streams and servers, and frees the lake's threads and models. */
  close(): Promise<void>;
}

export interface CallOptions {
  onProgress?(event: Progress): void;
  /** The call then throws `AbortError`. A job in a folder is stopped, and a job on AWS goes on. */
  signal?: AbortSignal;
}

export type Progress =
  | { type: "landing"; source: string; bytes: number; totalBytes?: number }
  | StageProgress
  | { type: "lookup"; done: number; total: number; found: number }
  | ({ type: "collected" } & Collection)
  | ({ type: "removed" } & Removal)
  | ({ type: "rolled-back" } & Rollback)
  | ({ type: "found" } & Omit<Neighbour, "score">)
  | { type: "estimated"; shares: Record<string, number> }
  | { type: "warning"; message: string };

export interface StageProgress {
  type: "stage";
  /** The job's id, which `runs`, `usage` and `retry` take. */
  id: string;
  /** Absent for a job that only trains. */
  source?: string;
  /** Which of the call's jobs it is, from 1. */
  position: number;
  jobs: number;
  stage: Stage;
  /** Since the job started. */
  seconds: number;
  /** In the stages that work range by range. */
  ranges?: { done: number; total: number };
  /** While models are applied to the rows. */
  slices?: { done: number; total: number };
  /** The studies in work. */
  studies?: string[];
  /** About how much of the job is done, from 0 to 1. */
  share: number;
  /** A rough guess from the job's pace so far. Absent in its first seconds, and while it waits for others. */
  secondsLeft?: number;
  /** Whether its rows are in the tables. The studies and the report may still be in work. */
  queryable: boolean;
}

export type Stage =
  | "unpack"
  | "plan"
  | "clean"
  | "deduplicate"
  | "extract"
  | "publish"
  | "wait"
  | "train"
  | "apply"
  | "gather"
  | "summarise"
  | "report"
  | "finish";

/** A file, a folder, a URL or `kaggle:OWNER/DATASET`; or a file's content under a source's name. */
export type RunInput = string | { name: string; content: string | Uint8Array | AsyncIterable<Uint8Array> };

export interface HeaderOptions {
  /** Songlake's column name to the file's, as in `{ lyrics: "paroles" }`. */
  map?: Record<string, string>;
  /** The header of a file that has none. */
  columns?: string[];
  /** What text that is not UTF-8 is in, such as `windows-1251`. Default: told from the text. */
  encoding?: string;
  /** Whether a row of lyrics is a whole song, or a line or section of one. By default the first rows tell. */
  rowPer?: "song" | "line";
}

/** Some studies by name. The default is the lake's own choice, which is all that apply unless its settings say otherwise. */
export type Studies = readonly string[] | "all" | "none";

export interface RunOptions extends CallOptions, HeaderOptions {
  /** What to train afterwards. */
  studies?: Studies;
  /** The source's name, instead of the file's. For a folder, a prefix of its tables' names, and the name of its lyrics. */
  as?: string;
  /** Loads the files, of whatever kind, into the own table of this name. */
  table?: string;
  /** Columns not to store, by their names in the file. */
  drop?: string[];
  /** Reads the inputs on this machine and says what they would give. The lake stays as it is. */
  dryRun?: boolean;
  /** Fails, and publishes nothing, where a quality check would warn. Default: the lake's setting. */
  strict?: boolean;
  /** How much of a file one task reads. */
  rangeBytes?: number;
}

export interface Run {
  id: string;
  source: string;
  kind: "songs" | "charts" | "tracks" | "artists" | "plays" | null;
  /** The own table that it was loaded into. It then has no kind. */
  table?: string;
  status: "running" | "succeeded" | "unchanged" | "failed";
  /** `read` is the sum of the others. */
  rows: { read: number; kept: number; duplicates: number; rejected: number };
  /** Every column of the file. Empty if it was not understood, or was loaded before columns were recorded. */
  columns: FileColumn[];
  /** False in a dry run, and in a run that succeeded if a later upload or a removal overtook it. */
  published: boolean;
  studies: Record<string, "trained" | "unchanged" | "skipped" | "failed">;
  /** Why a study was skipped, failed, refitted or not refitted, and what its new model warns of. */
  studyNotes: Record<string, string>;
  /** The studies whose model was fitted anew. Another that is "trained" has only taken in the new rows. */
  refitted: string[];
  ranges: number;
  /** Per stage. */
  seconds: Record<string, number>;
  startedAt: string;
  /** Rows of the version before. */
  replaced: number;
  /** Rejected rows, per reason. */
  reasons: Record<string, number>;
  /** Bad optional values, per column. */
  nulled: Record<string, number>;
  warnings: string[];
  error?: string;
}

export interface FileColumn {
  name: string;
  /** The table's column, `"extra"`, or null if it is not stored. */
  as: string | null;
}

export interface Source {
  source: string;
  kind: Run["kind"];
  table?: string;
  rows: number;
  /** Null for a source that was loaded before columns were recorded. Its `extra` is null too. */
  columns: FileColumn[] | null;
  /** Whether earlier rules loaded it, so that `rebuild` would give other rows or more columns. */
  outdated: boolean;
  /** The current one, then the one before it, and so on. */
  versions: SourceVersion[];
}

export interface SourceVersion {
  /** The id of the run that loaded it. */
  run: string;
  current: boolean;
  rows: number;
  uploadedAt: string | null;
  /** For an earlier version. The first job after this time deletes it. */
  keptUntil?: string;
}

export interface RunDetails extends Run, Pick<JobUsage, "usage" | "estimate"> {}

export interface JobUsage {
  /** In the order of the stages. */
  usage: Partial<Record<Stage, StageUsage>>;
  /** From each stage's start to its end. */
  seconds: Partial<Record<Stage, number>>;
  /** The time and cost of the same job on AWS. */
  estimate: { minutes: number; dollars: number; dollarsByService: Record<string, number> };
  /** How many ranges at once the estimate assumes. */
  concurrency: number;
}

export interface StageUsage {
  tasks: number;
  /** Summed over the tasks. */
  seconds: number;
  reads: number;
  writes: number;
  bytesRead: number;
  bytesWritten: number;
  queries: number;
}

export interface Removal {
  source: string;
  rows: number;
}

export interface RollbackOptions extends CallOptions {
  /** The id of the run whose version to bring back, or the start of it. Default: the version before. */
  to?: string;
}

export interface Rollback {
  source: string;
  /** How many it has now. */
  rows: number;
  /** How many it had. */
  replaced: number;
}

export interface Problem {
  /** Null for a problem of a model, or of the lake as a whole. */
  source: string | null;
  study?: string;
  /** With its cure. */
  problem: string;
}

export interface Settings {
  /** What a run trains unless it says otherwise. Null for all that apply. */
  studies: string[] | null;
  studySettings: Record<string, Record<string, string>>;
  strict: boolean;
  /** How long a replaced version stays. */
  keepDays: number;
}

export interface SettingsChanges {
  studies?: Studies;
  /** Over those that the lake has, as in `{ genre: { folds: 5 } }`. An empty text brings back the default. */
  studySettings?: Record<string, Record<string, string | number | boolean>>;
  strict?: boolean;
  keepDays?: number;
  /** Starts from the defaults. */
  reset?: boolean;
}

export interface CollectOptions extends CallOptions {
  /** When the songs entered the charts. Default: all years. */
  years?: readonly number[];
  /** How many songs to sample from each year. Default: 150. */
  perYear?: number;
  /** Chooses the sample. Default: 1. */
  seed?: number;
  /** Requests a second, at most 5. Default: 2. */
  rate?: number;
  /** Looks again for the songs that were not found before. */
  retryMissing?: boolean;
  studies?: Studies;
}

export interface Collection {
  asked: number;
  found: number;
  missing: number;
  notFound: { title: string; artist: string; year: number; reason: string }[];
}

/** One statement in Athena's dialect, or a named analysis, of all sources or only of `sources`. */
export type Query = string | { name: string; sources?: string[] };

/** Integers are numbers up to 2^53 and strings above, dates are `YYYY-MM-DD`, and binary values are hexadecimal. */
export type Cell = string | number | boolean | null | Cell[] | { [field: string]: Cell };

export type Row = Record<string, Cell>;

export interface QueryPages {
  columns: string[];
  /** Read to the end, or break out. */
  pages: AsyncIterable<Cell[][]>;
}

export interface ExportOptions extends CallOptions {
  /** Ends in `.parquet`, `.csv` or `.jsonl`. */
  out: string;
}

export interface Export {
  /** Absolute. */
  path: string;
  rows: number;
}

export interface ReportOptions extends CallOptions {
  /** Default: `report.html`. */
  out?: string;
  /** Only these sources, without what is made from the whole lake, such as models. Default: all. */
  sources?: string[];
}

export interface TrainOptions extends CallOptions {
  /** Settings of the study, as in `{ folds: 5 }`. */
  set?: Record<string, string | number | boolean>;
  /** Makes it a model of your own, of this column, key of `extra` or column of `works`. */
  label?: string;
  /** `songs`, `tracks`, `works` or an own table. Default: `songs`. */
  from?: string;
  /** A condition on that table's columns, in Athena's dialect. */
  where?: string;
  /** The columns to learn from. Default: lyrics for songs, audio features for tracks, and all of an own table. */
  features?: string[];
}

export interface ModelsOptions extends CallOptions {
  /** Makes this version current. Its last six characters will do. */
  use?: string;
  /** Deletes a model of your own, with its definition. */
  remove?: boolean;
}

export interface ModelList {
  models: ModelVersion[];
}

export interface ModelVersion
  extends Pick<TrainedModel, "study" | "version" | "trainedAt" | "settings" | "inputs" | "rows" | "warnings">,
    Pick<TrainOptions, "label" | "from" | "where" | "features">,
    Pick<ModelScores, "metrics" | "headline"> {
  current: boolean;
  /** For a version that only took in new rows: the one whose fit it has. */
  fittedAs?: string;
  /** The selected learner of its first task, whose `metrics` these are. Null for a study that has none. */
  model: string | null;
}

export interface PredictAllOptions extends CallOptions {
  /** Default: `genre`. */
  study?: string;
}

export interface PredictedTable {
  study: string;
  rows: number;
}

export interface TrainedModel {
  study: string;
  version: string;
  revision: number;
  trainedAt: string;
  /** With every default filled in. */
  settings: Record<string, unknown>;
  inputs: { source: string; run: string; rows: number }[];
  /** How many rows the study selected, before any balancing or split. */
  rows: number;
  models: ModelScores[];
  facts?: Record<string, number | string>;
  /** Why its figures may mislead. */
  warnings?: string[];
}

export interface ModelScores {
  name: string;
  /** What is predicted. One model per task is selected. */
  task: string;
  role: "trivial" | "original" | "candidate";
  selected: boolean;
  /** Measured on held-out rows. */
  metrics: Record<string, number>;
  /** Which metric matters most, with its 95% interval. */
  headline?: { metric: string; low: number; high: number };
  parameters?: Record<string, number | string>;
  classes?: { label: string; rows: number; precision: number; recall: number; f1: number }[];
  /** `counts[actual][predicted]`. */
  confusion?: { labels: string[]; counts: number[][] };
  /** Points are [false positive rate, true positive rate]. */
  roc?: { label: string; points: [number, number][] }[];
  drivers?: Driver[];
}

/** A word or a feature that weighs: for one label, or for the whole model. */
export interface Driver {
  feature: string;
  weight: number;
  label?: string;
}

/** Rows keyed by the columns of `songs` or of `tracks`; the path of a file of them; or one song's lyrics. */
export type PredictInput = Iterable<object> | AsyncIterable<object> | string | SongText;

export interface SongText {
  text: string;
  title?: string;
  artist?: string;
  year?: number;
}

export interface PredictOptions extends CallOptions, HeaderOptions {
  /** Default: `genre`. */
  study?: string;
  /** Adds `drivers` to each prediction. */
  explain?: boolean;
  /** How common each class is among these rows, or `estimate` to have that worked out. Default: as in training. */
  shares?: Record<string, number> | "estimate";
}

export interface Prediction {
  /** These five are the row's own, where it has them. */
  title?: string;
  artist?: string;
  source_id?: string;
  song_id?: string;
  track_id?: string;
  /** Null for a row that cannot be scored or whose words the model does not know, and from a study without classes. */
  label: string | null;
  probabilities: Record<string, number>;
  /** Only from a study that estimates a quantity. */
  value?: number | null;
  /** Why the label is null. */
  note?: string;
  drivers?: Driver[];
}

export interface PredictedRow {
  /** Counted from 1. */
  row: number;
  title: string | null;
  artist: string | null;
  prediction: Prediction;
}

export interface PredictionPages {
  /** Whether the predictions have a `value`. */
  hasValue: boolean;
  /** Read to the end, or break out. */
  pages: AsyncIterable<PredictedRow[]>;
}

export interface ServeOptions extends CallOptions {
  /** 0 takes a free one. Default: 4545. */
  port?: number;
}

export interface SearchOptions extends CallOptions {
  /** A condition on the columns of `songs`, in Athena's dialect. */
  where?: string;
  /** Default: 10. */
  top?: number;
}

export interface SearchResult {
  /** Of all the songs that match, however many are listed. */
  total: number;
  /** Those with the phrase in their title too come first, then those that sing it most often, then the most viewed. */
  songs: SongMatch[];
}

export interface SongMatch {
  song_id: string;
  title: string | null;
  artist: string | null;
  year: number | null;
  /** As it stands in the lyrics. It is several lines where the phrase runs on, and a part of a very long one. */
  line: string;
}

export interface TrendOptions extends CallOptions {
  /** Default: `year`. */
  by?: "year" | "decade" | "genre";
  /** A condition on the columns of `songs`, in Athena's dialect. */
  where?: string;
}

export interface TrendPoint {
  term: string;
  /** A year, a decade's first year or a genre. */
  group: number | string;
  /** How many of the group's songs have the term. */
  songs: number;
  /** How many songs the group has. */
  of: number;
  share: number;
  /** The ends of Wilson's 95% interval. */
  low: number;
  high: number;
}

export interface DistinctiveOptions extends CallOptions {
  /** Which songs: a condition on the columns of `songs`, in Athena's dialect. */
  where: string;
  /** Which of the other songs to compare them with. Default: all. */
  against?: string;
  /** Default: 20. */
  top?: number;
}

export interface DistinctiveWord {
  word: string;
  /** The log odds ratio, in standard errors. */
  score: number;
  /** How many of the chosen songs have the word. */
  songs: number;
}

/** A song of the lake, or some lyrics. */
export type SimilarTo =
  { title: string; artist?: string; text?: undefined } | { text: string; title?: undefined; artist?: undefined };

export interface SimilarOptions extends CallOptions {
  /** `words` finds covers and rewrites, `theme` songs about the same things, `sound` tracks. Default: `words`. */
  by?: "words" | "theme" | "sound";
  /** Default: 10. */
  top?: number;
}

export interface Neighbour {
  title: string | null;
  artist: string | null;
  /** The cosine: 1 for the same words, or the same theme. By sound, 1 for the same audio features. */
  score: number;
  /** By words or by theme. */
  song_id?: string;
  /** By sound only. Null where the track's file has no ids. */
  track_id?: string | null;
}
