import { execFile } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { ROOT } from "../support/cli.ts";
import { temporaryFolder } from "../support/folders.ts";

/** A user's program, with the library as it is built and its handlers on worker threads. */
const PROGRAM = `import { AbortError, openLake } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/lake.js")))};
  const lake = await openLake({ dir: "lake", workers: 2 });
  const songs = ${JSON.stringify(join(ROOT, "samples/songs.csv"))};
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === "train" && controller.abort();
  const error = await lake.run([songs], { onProgress, signal: controller.signal }).catch((error) => error);
  const [{ id, ...aborted }] = (await lake.runs()).runs;

  const { signal } = new AbortController();
  const counts = Array.from({ length: 12 }, () => lake.query("select count(*) > 0 as filled from songs", { signal }));
  const [removed] = await Promise.all([Promise.all(counts).then(() => lake.remove("songs.csv")), lake.runs(id)]);
  await lake.close();
  const listeners = ["SIGINT", "SIGTERM"].flatMap((name) => process.listeners(name)).length;
  console.log(JSON.stringify({
    isAbort: error instanceof AbortError, aborted, counts: await Promise.all(counts), removed, listeners, exitCode: process.exitCode,
  }));`;

it("stops training on an abort, goes on working, prints nothing and lets the process exit", async () => {
  const args = ["--input-type=module", "--eval", PROGRAM];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd: temporaryFolder() });
  expect(stderr).toBe("");
  const seen = JSON.parse(stdout);
  expect(seen).toEqual({
    isAbort: true,
    aborted: expect.objectContaining({ status: "failed", published: true, error: "The execution was stopped." }),
    counts: new Array(12).fill([{ filled: true }]),
    removed: { source: "songs.csv", rows: seen.aborted.rows.kept },
    listeners: 0,
  });
  expect(seen.aborted.studies).not.toHaveProperty("topics");
});
