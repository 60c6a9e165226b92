import { UsageError } from "../errors.ts";
import { definitionOf, readModelPointers } from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import type { Table } from "../lake/table.ts";
import { quoted } from "../text/shorten.ts";
import { forecasts } from "./forecast/tables.ts";
import { predictions } from "./predictive/tables.ts";
import { modelHistory, RESULT_TABLES } from "./result-tables.ts";
import { SIMILAR_TABLES } from "./similar/tables.ts";
import type { ModelCard, Study, StudyReport } from "./study.ts";
import { TOPICS_TABLES } from "./topics/tables.ts";
import { WORDS_TABLES } from "./words/tables.ts";
import { WORKS_TABLES } from "./works/tables.ts";

/**
 * In the order of training. Each loads on first use, so that naming the studies costs nothing. A study's own tables
 * stand beside it, since the catalog and every query need them without its code.
 */
const STUDIES: Record<string, { load(): Promise<{ study: Study }>; tables?: readonly Table[] }> = {
  genre: { load: () => import("./genre.ts") },
  "pop-vs-rap": { load: () => import("./pop-vs-rap.ts") },
  longevity: { load: () => import("./longevity.ts") },
  forecast: { load: () => import("./forecast/index.ts"), tables: [forecasts] },
  popularity: { load: () => import("./popularity.ts") },
  similar: { load: () => import("./similar/index.ts"), tables: SIMILAR_TABLES },
  topics: { load: () => import("./topics/index.ts"), tables: TOPICS_TABLES },
  words: { load: () => import("./words/index.ts"), tables: WORDS_TABLES },
  works: { load: () => import("./works/index.ts"), tables: WORKS_TABLES },
};

export const STUDY_NAMES = Object.keys(STUDIES);

const OWN_NAME = /^[a-z][a-z0-9_-]{0,62}$/;
/** `--studies` gives the first two another meaning, and every object has the last. */
const RESERVED_NAMES = ["all", "none", "constructor"];

/** Every table that a study writes. */
export const STUDY_TABLES = [
  ...RESULT_TABLES,
  modelHistory,
  predictions,
  ...Object.values(STUDIES).flatMap(({ tables = [] }) => tables),
];

/** The built-in studies, then the lake's own: the order of training. */
export async function studyNames(buckets: Buckets): Promise<string[]> {
  return [...new Set([...STUDY_NAMES, ...Object.keys((await readModelPointers(buckets)).own ?? {}).sort()])];
}

/** The study of this name in a lake, built in or the user's own. */
export async function findStudy(buckets: Buckets, name: string): Promise<Study> {
  if (STUDY_NAMES.includes(name)) return loadStudy(name);
  const definition = definitionOf(await readModelPointers(buckets), name);
  if (definition) return studyOfModel({ study: name, definition });
  const problem = unknownStudy([name], await studyNames(buckets));
  throw new UsageError(`${problem} To make one of your own: songlake train NAME --label COLUMN`);
}

/** The study that made a model, as it was then defined. */
export async function studyOfModel({ study, definition }: Pick<ModelCard, "study" | "definition">): Promise<Study> {
  return definition ? (await import("./own/index.ts")).ownStudy(study, definition) : loadStudy(study);
}

/** A built-in study. */
export async function loadStudy(name: string): Promise<Study> {
  const problem = unknownStudy([name]);
  if (problem) throw new UsageError(problem);
  return (await STUDIES[name].load()).study;
}

/** What the studies that predict something say of themselves in the report: those built in, and the own among these. */
export async function loadStudyReports(cards: readonly ModelCard[] = []): Promise<Map<string, StudyReport>> {
  const own = cards.filter(({ definition }) => definition).map(studyOfModel);
  const studies = await Promise.all([...STUDY_NAMES.map(loadStudy), ...own]);
  return new Map(studies.flatMap(({ name, report }) => (report ? [[name, report]] : [])));
}

/** What to tell the user if one of these is not a study. */
export function unknownStudy(names: readonly string[], known: readonly string[] = STUDY_NAMES): string | undefined {
  const unknown = names.find((name) => !known.includes(name));
  return unknown === undefined ? undefined : `There is no study "${unknown}". The studies are ${known.join(", ")}.`;
}

export function checkOwnName(name: string): void {
  if (STUDY_NAMES.includes(name) || RESERVED_NAMES.includes(name)) {
    throw new UsageError(`"${name}" is a name of Songlake's own. Give your model another, such as my-${name}.`);
  }
  if (!OWN_NAME.test(name)) {
    throw new UsageError(
      `${quoted(name)}: a model's name has up to 63 lower-case letters, digits, - and _, and starts with a letter.`,
    );
  }
}
