import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import type { Lake } from "../../../lib/lake/lake.ts";
import { submitTraining, submitUpload } from "../../../lib/pipeline/jobs/submit.ts";
import { removeSource } from "../../../lib/pipeline/remove.ts";
import { renderReport, storedReport } from "../../../lib/pipeline/report/step.ts";
import { invokeInThisThread } from "../../../lib/runner/handlers.ts";
import { ROOT } from "../../support/cli.ts";
import { testLake } from "../../support/lake.ts";

const SONGS = "genre,lyrics\npop,la la\nrap,yo yo\n";

it("is written after a run without studies, as the page that is rendered on request", async () => {
  const { lake, run } = testLake();
  const { seconds } = await run("a.csv", SONGS, { studies: [] });
  expect(seconds).toHaveProperty("report");
  expect(await storedReport(lake)).toContain("<h1>2 songs</h1>");
  expect(await storedReport(lake)).toBe(await renderReport(lake));
});

it("is not offered once the lake has changed, until a job has written it again", async () => {
  const { lake, run, ended } = testLake();
  await run("a.csv", SONGS);
  await run("b.csv", SONGS);
  expect(await storedReport(lake)).toContain("<h1>4 songs</h1>");
  await removeSource(lake, "b.csv");
  expect(await storedReport(lake)).toBeUndefined();
  await ended(await submitTraining(lake, { studies: [] }));
  expect(await storedReport(lake)).toContain("<h1>2 songs</h1>");
});

it("is left alone by a run that changes nothing", async () => {
  const { lake, run, ended, land } = testLake();
  await run("a.csv", SONGS);
  const { usage } = await ended(await submitUpload(lake, await land("a.csv", SONGS)));
  expect(usage.report).toMatchObject({ tasks: 1, writes: 0 });
});

it("shows the new model, from analyses that each ran once and in Summarise", async () => {
  const queries: { task: string; sql: string }[] = [];
  const { lake, run } = testLake({
    intercept: (_invoke, lake) => (task, event) => {
      const query = (sql: string) => {
        queries.push({ task, sql });
        return lake.sql.query(sql);
      };
      return invokeInThisThread({ ...lake, sql: { query } })(task, event);
    },
  });
  const { studies } = await run("a.csv", readFileSync(join(ROOT, "samples/songs.csv")), { studies: ["topics"] });
  expect(studies).toEqual({ topics: "trained" });
  expect(await storedReport(lake)).toContain('<section id="topics"><h2>');
  expect(new Set(queries.map(({ task }) => task))).toEqual(new Set(["summarise"]));
  expect(new Set(queries.map(({ sql }) => sql)).size).toBe(queries.length);
});

it.each([
  ["dies", new Error("out of memory"), "out of memory"],
  ["times out", Object.assign(new Error(), { name: "States.Timeout" }), "The training task timed out."],
])("shows the published rows when the training task %s, and the run still fails", async (_, failure, error) => {
  const { lake, run } = testLake({
    intercept: (invoke) => (task, event) => (task === "train" ? Promise.reject(failure) : invoke(task, event)),
  });
  expect(await run("a.csv", SONGS, { studies: ["genre"] })).toMatchObject({ status: "failed", published: true, error });
  expect(await storedReport(lake)).toContain("<h1>2 songs</h1>");
});

it("fails the run if it cannot be stored, keeps the earlier one, and is written on retry", async () => {
  let isDenied = false;
  const denying = (lake: Lake): Lake => {
    const models = Object.create(lake.buckets.models);
    models.put = () => Promise.reject(new Error("access denied"));
    return { ...lake, buckets: { ...lake.buckets, models } };
  };
  const { lake, run, retry } = testLake({
    intercept: (invoke, lake) => (task, event) =>
      (isDenied && task === "report" ? invokeInThisThread(denying(lake)) : invoke)(task, event),
  });
  await run("a.csv", SONGS);
  isDenied = true;
  const failed = await run("b.csv", SONGS);
  isDenied = false;
  const error = "The report was not written: access denied";
  expect(failed).toMatchObject({ status: "failed", published: true, error });
  expect(String(await lake.buckets.models.get("report.html"))).toContain("<h1>2 songs</h1>");
  expect(await renderReport(lake)).toContain("<h1>4 songs</h1>");
  expect(await retry(failed.id)).toMatchObject({ status: "succeeded" });
  expect(await storedReport(lake)).toContain("<h1>4 songs</h1>");
});

it("is left to the next job if a table changes after Summarise", async () => {
  let removed: string | undefined;
  const { lake, run, ended } = testLake({
    intercept: (invoke, lake) => async (task, event) => {
      if (task === "report" && removed) await removeSource(lake, removed);
      return invoke(task, event);
    },
  });
  await run("a.csv", SONGS);
  removed = "a.csv";
  expect(await run("b.csv", `${SONGS}jazz,doo wop\n`)).toMatchObject({ status: "succeeded" });
  removed = undefined;
  expect(await storedReport(lake)).toBeUndefined();
  await ended(await submitTraining(lake, { studies: [] }));
  expect(await storedReport(lake)).toContain("<h1>3 songs</h1>");
});
