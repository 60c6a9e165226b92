import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { task as onStatusChange } from "../../../lambdas/record-failure.ts";
import type { Lake } from "../../../lib/lake/lake.ts";
import { createJob, readJob } from "../../../lib/pipeline/jobs/job.ts";
import { runsOf } from "../../../lib/pipeline/jobs/runs.ts";
import { onUpload } from "../../../lib/pipeline/jobs/submit.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { songsCsv } from "../../support/songs-csv.ts";

/** A lake that notes what it announces, and into which another tool drops files. */
function landingLake() {
  const test = testLake({ intercept: withoutReport });
  const announced: unknown[] = [];
  test.lake.announce = async (event, runs) => void announced.push([event, ...runs.map(({ status }) => status)]);
  async function drop(content: string, metadata: Record<string, string> = {}) {
    const body = Readable.from([Buffer.from(content)]);
    const { key, version } = await test.lake.landing.put("export", body, { "songlake-studies": "none", ...metadata });
    return runsOf(await test.ended({ id: `${await onUpload(test.lake, key, version)}` }))[0];
  }
  return { ...test, announced, drop };
}

it("announces a source when its rows change, and every run when it ends", async () => {
  const { drop, announced } = landingLake();
  for (const content of [songsCsv("A"), songsCsv("A"), "colour\nred\n"]) await drop(content);
  expect(announced).toEqual([
    ["Source published", "running"],
    ["Run finished", "succeeded"],
    ["Run finished", "unchanged"],
    ["Run finished", "failed"],
  ]);
});

it("says what a dry run would give, and leaves the source as it was, also after a rebuild", async () => {
  const { drop, query, rebuild } = landingLake();
  await drop(songsCsv("A"));
  const dry = await drop(songsCsv("B", "C"), { "songlake-dry-run": "true", "songlake-studies": "genre" });
  expect(dry).toMatchObject({ status: "succeeded", published: false, rows: { kept: 2 } });
  expect(dry.studies).toEqual({});
  await rebuild();
  expect(await query("SELECT title FROM songs")).toEqual([{ title: "A" }]);
});

it.each([
  [{ "songlake-dryrun": "true" }, "there is no option songlake-dryrun"],
  [{ "songlake-dry-run": "yes" }, "not true or false"],
  [{ "songlake-as": "hits.csv" }, "named by its key"],
  [{ "songlake-table": "gigs", "songlake-map": "title=name" }, "takes no songlake-map"],
])("refuses the metadata %j", async (metadata, error) => {
  expect(await landingLake().drop(songsCsv("A"), metadata)).toMatchObject({
    published: false,
    error: expect.stringContaining(error),
  });
});

it("records a failure from its event while the execution is still described as running", async () => {
  const { lake, land, announced } = landingLake();
  const { id } = await createJob(lake.buckets, { id: "0123456789abcdef", upload: await land("a.csv", "") });
  const lagging: Lake = { ...lake, executions: { ...lake.executions, status: async () => ({ state: "running" }) } };
  await onStatusChange(lagging, { detail: { name: id, status: "TIMED_OUT", error: null, cause: null } });
  expect(await readJob(lake.buckets, id)).toMatchObject({ state: "failed", error: "The execution timed out." });
  expect(announced).toEqual([["Run finished", "failed"]]);
});
