import { InputError } from "../errors.ts";
import { ENCODINGS, type Encoding, encodingCalled } from "../formats/encodings/names.ts";
import type { Lake, LakeSettings } from "../lake/lake.ts";
import type { Upload } from "../lake/landing.ts";
import { STUDY_NAMES, studyNames } from "../studies/index.ts";
import type { TrainingRequest } from "../studies/study.ts";
import type { Job } from "./jobs/job.ts";

/** How an upload is to be read and what follows it. They travel as the object's metadata. */
export interface RunOptions {
  /** Songlake's column name to the file's. */
  map?: Record<string, string>;
  /** The header of a file that has none. */
  columns?: string[];
  /** Columns not to store. */
  drop?: string[];
  /** What a row of lyrics holds. By default the first rows tell. */
  rowPer?: "song" | "line";
  /** The own table to load it into, whatever its header. */
  table?: string;
  /** What text that is not UTF-8 is in. Default: told from the text. */
  encoding?: Encoding;
  rangeBytes?: number;
  /** The studies to train afterwards. Default: the lake's. */
  studies?: string[];
  /** Whether to fail where a quality check would warn. Default: the lake's. */
  strict?: boolean;
  /** Whether only to say what the file would give. `run` does its dry runs in a lake of their own, and sends none. */
  dryRun?: boolean;
}

const MAP = "songlake-map";
const COLUMNS = "songlake-columns";
const DROP = "songlake-drop";
const ROW_PER = "songlake-row-per";
const TABLE = "songlake-table";
const ENCODING = "songlake-encoding";
const RANGE_BYTES = "songlake-range-bytes";
const STUDIES = "songlake-studies";
const STRICT = "songlake-strict";
const DRY_RUN = "songlake-dry-run";
const NAMES = [MAP, COLUMNS, DROP, ROW_PER, TABLE, ENCODING, RANGE_BYTES, STUDIES, STRICT, DRY_RUN];
const NO_STUDIES = "none";

/** The values are those of the flags, percent-encoded where a name has a comma or is not ASCII. */
export function toMetadata({
  map,
  columns,
  drop,
  rowPer,
  table,
  encoding,
  rangeBytes,
  studies,
  strict,
}: RunOptions): Record<string, string> {
  const metadata: Record<string, string> = {};
  const pairs = Object.entries(map ?? {}).map((pair) => pair.map(encodeURIComponent).join("="));
  if (pairs.length > 0) metadata[MAP] = pairs.join(",");
  if (columns) metadata[COLUMNS] = columns.map(encodeURIComponent).join(",");
  if (drop?.length) metadata[DROP] = drop.map(encodeURIComponent).join(",");
  if (rowPer) metadata[ROW_PER] = rowPer;
  if (table) metadata[TABLE] = table;
  if (encoding) metadata[ENCODING] = encoding;
  if (rangeBytes) metadata[RANGE_BYTES] = String(rangeBytes);
  if (studies) metadata[STUDIES] = studies.join(",") || NO_STUDIES;
  if (strict !== undefined) metadata[STRICT] = String(strict);
  return metadata;
}

export function fromMetadata(metadata: Record<string, string>): RunOptions {
  const unknown = Object.keys(metadata).find((name) => name.startsWith("songlake-") && !NAMES.includes(name));
  if (unknown === "songlake-as") throw new InputError("a source is named by its key. Upload it under that name.");
  if (unknown) throw new InputError(`there is no option ${unknown}. The metadata may be ${NAMES.join(", ")}.`);
  const options: RunOptions = {};
  if (metadata[MAP]) options.map = Object.fromEntries(metadata[MAP].split(",").map(parsePair));
  if (metadata[COLUMNS]) options.columns = metadata[COLUMNS].split(",").map(decode);
  if (metadata[DROP]) options.drop = metadata[DROP].split(",").map(decode);
  if (metadata[STUDIES])
    options.studies = metadata[STUDIES]
      .split(",")
      .map(decode)
      .filter((name) => name !== NO_STUDIES);
  if (metadata[TABLE]) options.table = metadata[TABLE];
  if (metadata[STRICT]) options.strict = parseBoolean(STRICT, metadata[STRICT]);
  if (metadata[DRY_RUN]) options.dryRun = parseBoolean(DRY_RUN, metadata[DRY_RUN]);
  const rowPer = metadata[ROW_PER];
  if (rowPer === "song" || rowPer === "line") options.rowPer = rowPer;
  else if (rowPer) throw new InputError(`the metadata ${ROW_PER} is "${rowPer}", not song or line.`);
  if (metadata[ENCODING]) {
    options.encoding = encodingCalled(metadata[ENCODING]);
    if (!options.encoding)
      throw new InputError(`the metadata ${ENCODING} is "${metadata[ENCODING]}", not one of ${ENCODINGS.join(", ")}.`);
  }
  if (metadata[RANGE_BYTES]) {
    options.rangeBytes = Number(metadata[RANGE_BYTES]);
    if (!Number.isSafeInteger(options.rangeBytes) || options.rangeBytes < 1) {
      throw new InputError(`the metadata ${RANGE_BYTES} is "${metadata[RANGE_BYTES]}", not a whole number from 1.`);
    }
  }
  if (options.table && (options.map ?? options.rowPer)) {
    throw new InputError(`${TABLE} keeps a file's columns and rows as they are, so it takes no ${MAP} or ${ROW_PER}.`);
  }
  return options;
}

export function isDryRun({ metadata }: Upload): boolean {
  return metadata[DRY_RUN] === "true";
}

function parseBoolean(name: string, text: string): boolean {
  if (text !== "true" && text !== "false")
    throw new InputError(`the metadata ${name} is "${text}", not true or false.`);
  return text === "true";
}

function parsePair(pair: string): [string, string] {
  const at = pair.indexOf("=");
  if (at < 1) throw new InputError(`the metadata ${MAP} holds "${pair}". Write it as in lyrics=paroles,title=titre.`);
  return [decode(pair.slice(0, at)), decode(pair.slice(at + 1))];
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text.trim());
  } catch {
    // Typed by hand, with a percent sign that means itself.
    return text.trim();
  }
}

/** What a loaded job wants trained. Undefined if it brought nothing: every file of it was refused. */
export async function trainingRequestOf(
  lake: Pick<Lake, "buckets" | "settings">,
  job: Job,
): Promise<TrainingRequest | undefined> {
  if (!job.upload) return job.training;
  if (isDryRun(job.upload) || job.runs.every((run) => run.outcome === "refused")) return undefined;
  return job.training ?? { studies: studiesOf(job.upload, await lake.settings(), await studyNames(lake.buckets)) };
}

/** Of the lake's `names`, in their order. Own studies follow every upload that names no studies. */
export function studiesOf({ metadata }: Upload, settings: LakeSettings, names: readonly string[]): string[] {
  const named = fromMetadata(metadata).studies;
  const own = names.filter((name) => !STUDY_NAMES.includes(name) && (named?.includes(name) ?? true));
  return [...(named ?? settings.studies ?? STUDY_NAMES).filter((name) => STUDY_NAMES.includes(name)), ...own];
}
