import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { follow } from "../../lib/cli/follow.ts";
import { showProgress } from "../../lib/cli/terminal.ts";
import { readJob } from "../../lib/pipeline/jobs/job.ts";
import { submitUpload } from "../../lib/pipeline/jobs/submit.ts";
import { testLake } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";

vi.mock("../../lib/cli/terminal.ts", () => ({
  canShowProgress: () => true,
  showProgress: vi.fn(),
  clearProgress: vi.fn(),
}));

it("shows the job that works for them all, and not the one that waits for it", async () => {
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  const { lake, land, folder } = testLake({
    intercept: (invoke) => async (task, event) => {
      const result = await invoke(task, event);
      if (task === "summarise") await held;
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
  vi.mocked(showProgress).mockImplementation(release);
  await follow({ lake, folder, json: false, lakeFlag: "", pause: () => sleep(10) }, [waiting, working]);
  expect(vi.mocked(showProgress).mock.calls[0][0]).toMatch(/^b\.csv \(2 of 2\): Running the analyses, /);
});
