import { expect, it, vi } from "vitest";
import { follow } from "../../lib/api/follow.ts";
import type { Progress } from "../../lib/api/types.ts";
import { readJob } from "../../lib/pipeline/jobs/job.ts";
import { submitUpload } from "../../lib/pipeline/jobs/submit.ts";
import { gate } from "../support/gate.ts";
import { testLake } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";

it("tells of the job that works for them all, and not of the one that waits for it", async () => {
  const held = gate();
  const { lake, land } = testLake({
    intercept: (invoke) => async (task, event) => {
      const result = await invoke(task, event);
      if (task === "summarise") await held.opened;
      return result;
    },
  });
  const submitUntil = async (name: string, stage: string) => {
    const job = await submitUpload(lake, await land(name, songsCsv("A")));
    await vi.waitUntil(async () => (await readJob(lake.buckets, job.id)).stage === stage, { timeout: 20_000 });
    return job;
  };
  const working = await submitUntil("b.csv", "summarise");
  const waiting = await submitUntil("a.csv", "wait");
  const emit = vi.fn<(event: Progress) => void>(held.open);
  await follow({ lake, lakeFlag: "", signal: new AbortController().signal, emit, warn: () => {} }, [waiting, working]);
  expect(emit.mock.calls[0][0]).toMatchObject({ source: "b.csv", position: 2, jobs: 2, stage: "summarise" });
});
