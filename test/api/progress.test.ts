import { expect, it } from "vitest";
import { progressOf } from "../../lib/api/progress.ts";
import { type Job, newJob, readJob } from "../../lib/pipeline/jobs/job.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { plantedSongs, songsCsv } from "../support/themes.ts";

it("says that the rows can be queried before training starts, and counts the slices of the study in work", async () => {
  const seen: Record<string, Awaited<ReturnType<typeof progressOf>>> = {};
  const { run } = testLake({
    settings: { sliceRows: 20 },
    intercept: (invoke, lake) => async (task, event) => {
      seen[task] ??= await progressOf(lake, await readJob(lake.buckets, (event as { job: string }).job));
      return withoutReport(invoke)(task, event);
    },
  });
  await run("a.csv", songsCsv(plantedSongs(60, 4)), { studies: ["topics"] });
  expect([seen.publish.queryable, seen["claim-training"].queryable]).toEqual([false, true]);
  expect(seen.apply).toMatchObject({ stage: "apply", studies: ["topics"], slices: { done: 0, total: 3 } });
  expect(seen.gather.slices).toEqual({ done: 3, total: 3 });
  const shares = ["clean", "publish", "apply", "gather"].map((task) => seen[task].share);
  expect(shares).toEqual(shares.toSorted());
});

it("names the studies that are being fitted, and expects more time of a slower machine", async () => {
  const { lake, land } = testLake();
  const upload = { ...(await land("a.csv", "lyrics\nla\n", { studies: ["genre"] })), size: 1e9 };
  const after = (seconds: number) => {
    const fitting = { studies: ["genre", "topics", "works"], started: ["works", "topics"], ended: ["works"] };
    const job: Job = { ...newJob({ id: "0", upload }, 0), stage: "train", seconds: { clean: seconds }, fitting };
    return progressOf(lake, { ...job, stageStartedAt: 1000 * seconds }, 1000 * seconds);
  };
  const [fast, slow] = [await after(20), await after(200)];
  expect(fast.studies).toEqual(["topics"]);
  expect((slow.secondsLeft ?? 0) / (fast.secondsLeft ?? 0)).toBeCloseTo(10, -0.5);
  expect(await after(1)).not.toHaveProperty("secondsLeft");
});
