import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { ROOT } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";

const TABLES = ["song_vectors", "song_topics", "works", "covers", "word_counts"];

it("gives the same models on one thread as on four", async () => {
  const { openLake } = await import(pathToFileURL(join(ROOT, "dist/lake.js")).href);
  async function results(workers: number) {
    const lake = await openLake({ dir: temporaryFolder(), workers });
    try {
      const { runs } = await lake.run([join(ROOT, "samples")]);
      const queries = [
        "select study, model, metric, value from model_metrics order by all",
        ...TABLES.map((table) => `select * from ${table} order by all`),
      ];
      return { studies: runs[0].studies, tables: await Promise.all(queries.map((sql) => lake.query(sql))) };
    } finally {
      await lake.close();
    }
  }
  const one = await results(1);
  expect(new Set(Object.values(one.studies))).toEqual(new Set(["trained"]));
  expect(await results(4)).toEqual(one);
});
