import { queryRecords } from "../../lib/lake/lake.ts";
import { ANALYSES } from "../../lib/sql/index.ts";
import { testLake, withoutReport } from "../support/lake.ts";

/** Loads the files, by name, into a new lake. The result runs an analysis on it, and gives each row's values. */
export async function lakeWith(files: Record<string, string | Uint8Array>) {
  const { lake, run } = testLake({ intercept: withoutReport });
  for (const [name, content] of Object.entries(files)) {
    const { status, error } = await run(name, content);
    if (status !== "succeeded") throw new Error(error);
  }
  return async (name: string) => {
    const analysis = ANALYSES.find((candidate) => candidate.name === name);
    if (!analysis) throw new Error(`There is no analysis named ${name}.`);
    return (await queryRecords(lake.sql, analysis.sql)).map((record) => Object.values(record));
  };
}

export type Analyse = Awaited<ReturnType<typeof lakeWith>>;
