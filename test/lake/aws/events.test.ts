import { expect, it } from "vitest";
import { Events } from "../../../lib/lake/aws/events.ts";
import { metricsLine } from "../../../lib/lake/aws/metrics.ts";
import { json } from "../../support/aws/loopback.ts";
import { fakeAws, inputOf, scriptedAws } from "../../support/aws/scripted.ts";

const RUN = {
  status: "failed",
  rows: { read: 9, kept: 6, duplicates: 1, rejected: 2 },
  seconds: { plan: 1, clean: 2 },
};
const announce = (runs: (typeof RUN)[]) =>
  new Events({ workGroup: "music", stateMachine: "arn" }).announce("Source published", runs);

it("sends every run, within EventBridge's limits on a call", async () => {
  const requests = await fakeAws(() => json({}));
  const warned = (bytes: number) => ({ ...RUN, warnings: ["é".repeat(bytes / 2)] });
  await announce([...Array(11).fill(RUN), warned(150_000), warned(150_000), warned(300_000)]);
  const details = requests.map((request) =>
    inputOf(request).Entries.map(({ Detail }: { Detail: string }) => JSON.parse(Detail)),
  );
  expect(details.map(({ length }) => length)).toEqual([10, 2, 2]);
  expect(details[0][0]).toEqual({ lake: "music", ...RUN });
  expect(details[2][1]).toMatchObject({ ...RUN, warnings: [], truncated: true });
});

it("fails when an entry is refused, although the call succeeds", async () => {
  await scriptedAws(json({ FailedEntryCount: 1, Entries: [{ ErrorCode: "InternalFailure", ErrorMessage: "No." }] }));
  await expect(announce([RUN])).rejects.toThrow("InternalFailure: No.");
});

it("gives each metric that a line declares its value", () => {
  const { _aws, ...values } = JSON.parse(metricsLine("music", RUN));
  const [{ Dimensions, Metrics }] = _aws.CloudWatchMetrics;
  expect(values).toEqual({
    Lake: "music",
    Runs: 1,
    RunsFailed: 1,
    RowsRead: 9,
    RowsKept: 6,
    RowsRejected: 2,
    Duration: 3,
  });
  expect([...Dimensions.flat(), ...Metrics.map(({ Name }: { Name: string }) => Name)]).toEqual(Object.keys(values));
});
