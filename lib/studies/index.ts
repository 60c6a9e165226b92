import { UsageError } from "../errors.ts";
import type { Table } from "../lake/table.ts";
import { forecasts } from "./forecast/tables.ts";
import { RESULT_TABLES } from "./result-tables.ts";
import { SIMILAR_TABLES } from "./similar/tables.ts";
import type { Study, StudyReport } from "./study.ts";
import { TOPICS_TABLES } from "./topics/tables.ts";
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
  works: { load: () => import("./works/index.ts"), tables: WORKS_TABLES },
};

export const STUDY_NAMES = Object.keys(STUDIES);

/** Every table that a study writes. */
export const STUDY_TABLES = [...RESULT_TABLES, ...Object.values(STUDIES).flatMap(({ tables = [] }) => tables)];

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
export function unknownStudy(names: readonly string[]): string | undefined {
  const unknown = names.find((name) => !STUDY_NAMES.includes(name));
  return unknown === undefined
    ? undefined
    : `There is no study "${unknown}". The studies are ${STUDY_NAMES.join(", ")}.`;
}
