import { UsageError } from "../errors.ts";
import { type OwnDefinition, readModelPointers } from "../lake/model-pointers.ts";
import type { Buckets } from "../lake/objects.ts";
import type { Table } from "../lake/table.ts";
import { forecasts } from "./forecast/tables.ts";
import { RESULT_TABLES } from "./result-tables.ts";
import { SIMILAR_TABLES } from "./similar/tables.ts";
import type { Study, StudyReport } from "./study.ts";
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

/** Every table that a study writes. */
export const STUDY_TABLES = [...RESULT_TABLES, ...Object.values(STUDIES).flatMap(({ tables = [] }) => tables)];

/** The built-in studies, then the lake's own: the order of training. */
export async function studyNames(buckets: Buckets): Promise<string[]> {
  return [...new Set([...STUDY_NAMES, ...Object.keys((await readModelPointers(buckets)).own ?? {}).sort()])];
}

/** The study of this name in a lake, built in or the user's own. */
export async function findStudy(buckets: Buckets, name: string): Promise<Study> {
  const problem = !STUDY_NAMES.includes(name) && unknownStudy([name], await studyNames(buckets));
  if (problem) throw new UsageError(problem);
  return loadStudy(name);
}

/** The study that made a model, as it was then defined. */
export function studyOfModel({ study }: { study: string; definition?: OwnDefinition }): Promise<Study> {
  return loadStudy(study);
}

/** A built-in study. */
export async function loadStudy(name: string): Promise<Study> {
  const problem = unknownStudy([name]);
  if (problem) throw new UsageError(problem);
  return (await STUDIES[name].load()).study;
}

/** What the studies that predict something say of themselves in the report. */
export async function loadStudyReports(): Promise<Map<string, StudyReport>> {
  const studies = await Promise.all(STUDY_NAMES.map(loadStudy));
  return new Map(studies.flatMap(({ name, report }) => (report ? [[name, report]] : [])));
}

/** What to tell the user if one of these is not a study. */
export function unknownStudy(names: readonly string[], known: readonly string[] = STUDY_NAMES): string | undefined {
  const unknown = names.find((name) => !known.includes(name));
  return unknown === undefined ? undefined : `There is no study "${unknown}". The studies are ${known.join(", ")}.`;
}
