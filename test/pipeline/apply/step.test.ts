import { describe, expect, it } from "vitest";
import type { Lake } from "../../../lib/lake/lake.ts";
import { readModelPointers } from "../../../lib/lake/model-pointers.ts";
import { MAX_SHARDS } from "../../../lib/pipeline/resources.ts";
import { type Invoke, invokeInThisThread } from "../../../lib/runner/handlers.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { plantedSongs, songsCsv } from "../../support/themes.ts";

const STUDIES = { studies: ["similar", "topics"] };
const csv = songsCsv(plantedSongs(100, 4));
const COUNTS = "select (select count(*) from song_vectors) as vectors, (select count(*) from song_topics) as topics";

function lakeOf(sliceRows: number, intercept: (invoke: Invoke, lake: Lake) => Invoke) {
  const studySettings = { similar: { epochs: "1" } };
  return testLake({
    settings: { sliceRows, studySettings },
    intercept: (invoke, lake) => withoutReport(intercept(invoke, lake)),
  });
}

/** Runs Apply on a lake in which `onPut` sees each write to the models zone first. */
function watchingApply(onPut: (key: string) => void) {
  return (invoke: Invoke, lake: Lake): Invoke => {
    const models = Object.create(lake.buckets.models);
    models.put = async (key: string, body: Uint8Array) => {
      onPut(key);
      return lake.buckets.models.put(key, body);
    };
    const watched = invokeInThisThread({ ...lake, buckets: { ...lake.buckets, models } });
    return (task, event) => (task === "apply" ? watched : invoke)(task, event);
  };
}

describe("Apply", () => {
  it("deals more slices than there may be shards out among them", async () => {
    let shards = 0;
    const lake = lakeOf(4, (invoke) => (task, event) => {
      if (task === "apply") shards++;
      return invoke(task, event);
    });
    await lake.run("a.csv", csv, STUDIES);
    const { current } = await readModelPointers(lake.lake.buckets);
    expect([shards, current.similar.slices?.length, current.topics.slices?.length]).toEqual([MAX_SHARDS.apply, 25, 25]);
    expect(await lake.query(COUNTS)).toEqual([{ vectors: 100, topics: 100 }]);
    expect((await lake.lake.buckets.models.folders("studies/")).filter((name) => name.endsWith(".draft"))).toEqual([]);
  });

  it("makes a slice again after a passing failure, and none of the others", async () => {
    const written: string[] = [];
    const lake = lakeOf(
      50,
      watchingApply((key) => {
        const slice = /^song_vectors\/.*\.(\d)\//.exec(key)?.[1];
        if (slice && written.push(slice) === 1) throw new Error("slow down");
      }),
    );
    expect((await lake.run("a.csv", csv, STUDIES)).studies).toEqual({ similar: "trained", topics: "trained" });
    expect(written.slice(1).sort()).toEqual(["0", "1"]);
    expect(await lake.query(COUNTS)).toEqual([{ vectors: 100, topics: 100 }]);
  });

  it("fails only the study whose slice cannot be made, with the cause, and keeps its previous model", async () => {
    let isBroken = false;
    const lake = lakeOf(
      50,
      watchingApply((key) => {
        if (isBroken && key.startsWith("song_vectors/")) throw new Error("access denied");
      }),
    );
    await lake.run("a.csv", csv, STUDIES);
    isBroken = true;
    const failed = await lake.run("b.csv", songsCsv(plantedSongs(10, 4, 2)), STUDIES);
    expect(failed).toMatchObject({
      status: "failed",
      studies: { similar: "failed", topics: "trained" },
      error: "Training similar failed: access denied",
    });
    expect(await lake.query(COUNTS)).toEqual([{ vectors: 100, topics: 110 }]);
    isBroken = false;
    expect((await lake.retry(failed.id)).status).toBe("succeeded");
    expect(await lake.query(COUNTS)).toEqual([{ vectors: 110, topics: 110 }]);
  });

  it.each([
    ["apply", "Training similar failed: a task that applies its model ran out of memory or time"],
    ["share", "killed"],
    ["gather", "killed"],
  ])("publishes no part of a model when %s dies, and still writes the report", async (dying, cause) => {
    const tasks: string[] = [];
    const lake = testLake({
      intercept: (invoke) => async (task, event) => {
        tasks.push(task);
        return task === dying ? Promise.reject(new Error("killed")) : withoutReport(invoke)(task, event);
      },
    });
    const run = await lake.run("a.csv", csv, { studies: ["similar"] });
    expect(run).toMatchObject({ status: "failed", published: true, error: expect.stringContaining(cause) });
    expect(tasks).toContain("report");
    expect(await lake.query(COUNTS)).toEqual([{ vectors: 0, topics: 0 }]);
  });
});
