import { describe, expect, it, vi } from "vitest";
import { z } from "zod";
import { observeJobs } from "../../../lib/pipeline/jobs/observe.ts";
import { runsOf } from "../../../lib/pipeline/jobs/runs.ts";
import { submitUpload } from "../../../lib/pipeline/jobs/submit.ts";
import { invokeInThisThread } from "../../../lib/runner/handlers.ts";
import { currentModel } from "../../../lib/studies/model-store.ts";
import { NotEnoughData, type Study } from "../../../lib/studies/study.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { songsCsv } from "../../support/songs-csv.ts";

let isBroken = false;

/** A study that only counts songs, so that these tests are about when studies are trained. */
const counting: Study<{ seed: number }> = {
  name: "genre",
  description: "Counts songs.",
  revision: 1,
  inputs: ["songs"],
  settings: z.object({ seed: z.coerce.number().default(1) }),
  async train({ data }) {
    if (isBroken) throw new Error("it broke");
    const rows = data.sources.reduce((sum, source) => sum + source.rows.kept, 0);
    if (rows < 2) throw new NotEnoughData("one song is too few");
    return { rows, models: [{ name: "count", task: "songs", role: "trivial", selected: true, metrics: { rows } }] };
  },
};

vi.mock("../../../lib/studies/genre.ts", () => ({ study: counting }));

const GENRE = { studies: ["genre"] };

describe("training", () => {
  it("covers ten uploads with one task", async () => {
    let tasks = 0;
    const { land, lake, ended, query } = testLake({
      intercept: (invoke) => (task, event) => {
        if (task === "train") tasks++;
        return invoke(task, event);
      },
    });
    const uploads = await Promise.all(
      Array.from({ length: 10 }, (_, at) => land(`${at}.csv`, songsCsv(`T${at}`), GENRE)),
    );
    const [job] = await Promise.all(uploads.map((upload) => submitUpload(lake, upload)));
    await ended(job);
    expect((await observeJobs(lake)).flatMap(runsOf).map((run) => run.studies)).toEqual(
      Array(10).fill({ genre: "trained" }),
    );
    expect(await query("select value from model_metrics")).toEqual([{ value: 10 }]);
    expect(tasks).toBe(1);
  });

  it("is done only where a model is missing or its inputs have changed", async () => {
    const { run, train, lake } = testLake({ intercept: withoutReport });
    await run("a.csv", songsCsv("A", "B"));
    expect(await run("a.csv", songsCsv("A", "B"), GENRE)).toMatchObject({
      status: "unchanged",
      studies: { genre: "trained" },
    });
    await train("genre", { seed: "7" });
    expect((await run("artists.csv", "name,country\nLow Tide,Peru\n", GENRE)).studies).toEqual({ genre: "unchanged" });
    expect((await currentModel(lake.buckets, "genre"))?.card.settings).toEqual({ seed: 7 });
    expect((await run("b.csv", songsCsv("C"), GENRE)).studies).toEqual({ genre: "trained" });
    // Each of the three fits stays, for `models` to compare.
    expect(await lake.buckets.models.folders("studies/")).toHaveLength(3);
  });

  it("fails the run but keeps the new rows and the previous model, and can be retried", async () => {
    const { run, retry, query } = testLake({ intercept: withoutReport });
    await run("a.csv", songsCsv("A", "B"), GENRE);
    isBroken = true;
    const failed = await run("b.csv", songsCsv("C"), GENRE);
    isBroken = false;
    expect(failed).toMatchObject({
      status: "failed",
      published: true,
      studies: { genre: "failed" },
      error: "Training genre failed: it broke",
    });
    const state = "select (select count(*) from songs) as songs, (select value from model_metrics) as trained_on";
    expect(await query(state)).toEqual([{ songs: 3, trained_on: 2 }]);
    expect(await retry(failed.id)).toMatchObject({ status: "succeeded", studies: { genre: "trained" } });
    expect(await query(state)).toEqual([{ songs: 3, trained_on: 3 }]);
  });

  it("goes on at once after a task that died holding the lease", async () => {
    let dies = true;
    const { run } = testLake({
      intercept: (invoke) => (task, event) =>
        dies && task === "train" ? Promise.reject(new Error("out of memory")) : invoke(task, event),
    });
    expect(await run("a.csv", songsCsv("A", "B"), GENRE)).toMatchObject({
      status: "failed",
      published: true,
      error: "out of memory",
    });
    dies = false;
    expect((await run("b.csv", songsCsv("C"), GENRE)).studies).toEqual({ genre: "trained" });
  });

  it("records why the task died, although the state machine sees only its exit status", async () => {
    const catalog = { setPartitions: () => Promise.reject(new Error("access denied")) };
    const { run } = testLake({
      intercept: (invoke, lake) => (task, event) =>
        task === "train"
          ? invokeInThisThread({ ...lake, catalog })(task, event).catch(() =>
              Promise.reject(new Error("exit status 1")),
            )
          : invoke(task, event),
    });
    const failed = await run("a.csv", songsCsv("A", "B"), GENRE);
    expect(failed).toMatchObject({ status: "failed", error: "access denied", studies: { genre: "trained" } });
  });

  it("is not blamed for a later failure once its second try has succeeded", async () => {
    const catalog = { setPartitions: vi.fn().mockRejectedValueOnce(new Error("throttled")) };
    const { run } = testLake({
      intercept: (invoke, lake) => (task, event) => {
        if (task === "report") return Promise.reject(new Error("out of memory"));
        return (task === "train" ? invokeInThisThread({ ...lake, catalog }) : invoke)(task, event);
      },
    });
    const failed = await run("a.csv", songsCsv("A", "B"), GENRE);
    expect(failed).toMatchObject({ status: "failed", error: "out of memory", studies: { genre: "trained" } });
  });

  it("skips a study with too little data, says why, and drops a model of rows that are gone", async () => {
    const { run, lake } = testLake({ settings: { keepDays: 0 }, intercept: withoutReport });
    await run("a.csv", songsCsv("A", "B"), GENRE);
    expect(await run("a.csv", songsCsv("C"), GENRE)).toMatchObject({
      status: "succeeded",
      studies: { genre: "skipped" },
      studyNotes: { genre: "one song is too few" },
    });
    expect(await currentModel(lake.buckets, "genre")).toBeUndefined();
    expect(await lake.buckets.models.folders("studies/")).toEqual([]);
  });
});
