import { expect } from "vitest";
import { rejects } from "../../lib/datasets/rejects.ts";
import { songFeatures } from "../../lib/datasets/song-features.ts";
import { songs } from "../../lib/datasets/songs.ts";
import { allVersions, readManifest } from "../../lib/lake/manifest.ts";
import { syncCatalog } from "../../lib/lake/snapshot.ts";
import { checkLake } from "../../lib/pipeline/check.ts";
import { sweep } from "../../lib/pipeline/finish/sweep.ts";
import type { Run } from "../../lib/pipeline/jobs/runs.ts";
import { planRebuild } from "../../lib/pipeline/rebuild.ts";
import { removeSource } from "../../lib/pipeline/remove.ts";
import { rollBackSource } from "../../lib/pipeline/rollback.ts";
import { wordCounts } from "../../lib/studies/words/tables.ts";
import { faultyLake } from "../support/faulty-lake.ts";

const RANGE_BYTES = 40;
const TABLES = [songs, rejects, songFeatures];

const OLD = "id,title,language,lyrics\n1,Old,en,gone soon\n2,Empty,en,\n3,Older,en,gone too\n";
const NEW = `id,title,language,lyrics
1,Kettle,en,"steam on
the glass"
2,Hum,en,
3,Ladder,en,one rung more
1,Kettle,en,a copy in another range
4,Stamp,en,"ink, on my thumb"
`;

const tablesOf = (lake: ReturnType<typeof faultyLake>) => Promise.all(TABLES.map(lake.rowsOf));

/**
 * Lets two versions of a file replace each other under faults, and expects exactly the fault-free tables after each
 * run, and after the rollback, rebuild or removal that follows some of them. Returns which faults struck, and how many runs failed and were retried.
 */
export async function expectExactTablesUnderFaults(runs: number) {
  const calm = faultyLake(0);
  await calm.run("a.csv", OLD, RANGE_BYTES);
  const before = await tablesOf(calm);
  const expected = await calm.run("a.csv", NEW, RANGE_BYTES);
  const after = await tablesOf(calm);
  expect(expected.rows).toEqual({ read: 5, kept: 3, duplicates: 1, rejected: 1 });
  expect(after.map((rows) => rows.length)).toEqual([3, 1, 3]);

  let retried = 0;
  const lake = faultyLake(1);
  await lake.run("a.csv", OLD, RANGE_BYTES);
  const none = TABLES.map(() => []);

  async function finished(first: Run, ...allowed: string[][][]) {
    let run = first;
    while (run.status === "failed") {
      expect(allowed).toContainEqual(await tablesOf(lake));
      // A fault that every retry meets again would otherwise only show as a time-out.
      expect(++retried, run.error).toBeLessThan(5 * runs);
      run = await lake.retry(run.id);
    }
    return run;
  }

  /** An interrupted command may leave the catalog between two states, but never the manifest. */
  function persist<T>(command: Parameters<typeof lake.persist<T>>[0], ...allowed: string[][][]) {
    return lake.persist(command, async () => {
      await syncCatalog(lake.lake, TABLES);
      expect(allowed).toContainEqual(await tablesOf(lake));
    });
  }

  for (let round = 0; round < runs; round++) {
    const [content, old, fresh] = round % 2 === 0 ? [NEW, before, after] : [OLD, after, before];
    lake.faults.rate = 0.004 * (1 + (round % 4));
    const run = await finished(await lake.run("a.csv", content, RANGE_BYTES), old, fresh);
    expect(await tablesOf(lake), `round ${round}`).toEqual(fresh);
    expect(run, `round ${round}`).toMatchObject({ status: "succeeded", published: true, replaced: old[0].length });
    if (content === NEW) expect(run.rows).toEqual(expected.rows);

    // The run's repeated tasks may still be going, and must undo none of these.
    if (round % 5 === 1) {
      const [current, previous] = allVersions(await readManifest(lake.lake.buckets));
      for (const [{ run: to }, tables] of [
        [previous, old],
        [current, fresh],
      ] as const) {
        await persist((faulty) => rollBackSource(faulty, "a.csv", to), old, fresh);
        await lake.submit({ training: { studies: [] } });
        await lake.quiet();
        expect(await tablesOf(lake), `rollback in round ${round}`).toEqual(tables);
      }
    } else if (round % 5 === 2) {
      const { tasks } = await persist(planRebuild, fresh);
      expect(await finished(await lake.submit(tasks[0]), fresh)).toMatchObject({ published: true, rows: run.rows });
      expect(await tablesOf(lake), `rebuild in round ${round}`).toEqual(fresh);
    } else if (round % 5 === 3) {
      const removal = await persist((faulty) => removeSource(faulty, "a.csv"), fresh, none);
      expect(removal.rows).toBe(fresh[0].length);
      await lake.submit({ training: { studies: [] } });
      await lake.quiet();
      expect(await tablesOf(lake), `removal in round ${round}`).toEqual(none);
      await finished(await lake.run("a.csv", content, RANGE_BYTES), none, fresh);
    }
  }
  await lake.quiet();
  expect(await tablesOf(lake)).toEqual(before);
  expect((await checkLake(lake.lake)).problems.filter(({ source }) => source !== null)).toEqual([]);
  lake.settings.keepDays = 0;
  await sweep(lake.lake);
  expect(await lake.lake.buckets.cleaned.folders("songs/")).toHaveLength(1);
  expect(await lake.lake.buckets.cleaned.list("_scratch/")).toEqual([]);
  return { injected: lake.faults.injected, retried };
}

/** The same for a study with a pass over the rows: its table is always that of one version of the file, whole. */
export async function expectExactStudyUnderFaults(runs: number) {
  const [calm, lake] = [faultyLake(0), faultyLake(2)];
  const counts: string[][] = [];
  for (const content of [OLD, NEW]) {
    await calm.run("a.csv", content, RANGE_BYTES, ["words"]);
    counts.push(await calm.rowsOf(wordCounts));
  }
  expect(counts.map((rows) => rows.length)).toEqual([3, 10]);
  await lake.run("a.csv", NEW, RANGE_BYTES, ["words"]);
  for (let round = 0; round < runs; round++) {
    lake.faults.rate = 0.002 * (1 + (round % 4));
    let run = await lake.run("a.csv", [OLD, NEW][round % 2], RANGE_BYTES, ["words"]);
    for (let retries = 0; run.status === "failed"; retries++) {
      expect(counts, `round ${round}`).toContainEqual(await lake.rowsOf(wordCounts));
      expect(retries, run.error).toBeLessThan(30);
      run = await lake.retry(run.id);
    }
    expect(await lake.rowsOf(wordCounts), `round ${round}`).toEqual(counts[round % 2]);
  }
  await lake.quiet();
  expect(await lake.rowsOf(wordCounts)).toEqual(counts[(runs - 1) % 2]);
  expect((await checkLake(lake.lake)).problems).toEqual([]);
  return lake.faults.injected;
}
