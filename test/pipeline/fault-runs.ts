import { expect } from "vitest";
import { rejects } from "../../lib/datasets/rejects.ts";
import { songFeatures } from "../../lib/datasets/song-features.ts";
import { songs } from "../../lib/datasets/songs.ts";
import { sweep } from "../../lib/pipeline/finish/sweep.ts";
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
 * run. Returns which faults struck, and how many runs failed and were retried.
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
  for (let round = 0; round < runs; round++) {
    const [content, old, fresh] = round % 2 === 0 ? [NEW, before, after] : [OLD, after, before];
    lake.faults.rate = 0.004 * (1 + (round % 4));
    let run = await lake.run("a.csv", content, RANGE_BYTES);
    while (run.status === "failed") {
      expect([old, fresh]).toContainEqual(await tablesOf(lake));
      // A fault that every retry meets again would otherwise only show as a time-out.
      expect(++retried, run.error).toBeLessThan(5 * runs);
      run = await lake.retry(run.id);
    }
    expect(await tablesOf(lake), `round ${round}`).toEqual(fresh);
    expect(run, `round ${round}`).toMatchObject({ status: "succeeded", published: true, replaced: old[0].length });
    if (content === NEW) expect(run.rows).toEqual(expected.rows);
  }
  await lake.quiet();
  expect(await tablesOf(lake)).toEqual(before);
  await sweep(lake.lake);
  expect(await lake.lake.buckets.cleaned.folders("songs/")).toHaveLength(1);
  expect(await lake.lake.buckets.cleaned.list("_scratch/")).toEqual([]);
  return { injected: lake.faults.injected, retried };
}
