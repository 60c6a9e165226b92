import { expect, it } from "vitest";
import { estimateInCloud } from "../../../lib/pipeline/jobs/cost.ts";
import { metered, sumUsage } from "../../../lib/pipeline/jobs/usage.ts";
import { testLake } from "../../support/lake.ts";

const none = sumUsage([]);

it("prices Lambda by memory and time, and runs a Map in waves", () => {
  const usage = { clean: { ...none, tasks: 20, seconds: 600, writes: 1000 } };
  const { minutes, dollarsByService } = estimateInCloud({ usage, rows: 0, measuredOn: "aws" }, 10);
  expect(minutes).toBe(1);
  expect(dollarsByService.lambda).toBeCloseTo(0.016004, 6);
  expect(dollarsByService.s3).toBeCloseTo(0.005, 6);
  expect(dollarsByService.stepFunctions).toBeCloseTo(0.0007, 6);
});

it("adds slower cores, the network and Fargate's start to a laptop's time", () => {
  const usage = { train: { ...none, tasks: 1, seconds: 25, bytesRead: 600e6, reads: 4000, waits: 400 } };
  const { minutes, dollarsByService } = estimateInCloud({ usage, rows: 0, measuredOn: "laptop" }, 10);
  expect(minutes).toBe(2);
  expect(dollarsByService.fargate).toBeCloseTo(0.003108, 6);
});

it("counts requests that are under way together as one wait", async () => {
  const { usage } = await metered(testLake().lake, async ({ buckets }) => {
    await buckets.models.put("a", Buffer.from("la"));
    await Promise.all(["a", "b", "c"].map((key) => buckets.models.get(key)));
  });
  expect(usage).toMatchObject({ writes: 1, reads: 3, waits: 2, bytesRead: 2 });
});
