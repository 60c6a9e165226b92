import { expect, it } from "vitest";
import { task } from "../../lambdas/adopt-buckets.ts";
import type { Partition } from "../../lib/lake/lake.ts";
import type { Table } from "../../lib/lake/table.ts";
import { fakeAws, inputOf, s3Error } from "../support/aws/scripted.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { songsCsv } from "../support/songs-csv.ts";

const FIT = {
  versioning: "<Status>Enabled</Status>",
  notification: "<EventBridgeConfiguration/>",
  lifecycle: "",
  encryption: "",
};
const rule = (content: string) => ({ lifecycle: `<Rule><Status>Enabled</Status>${content}</Rule>` });
const expiring = (prefix: string) =>
  rule(`<Filter><Prefix>${prefix}</Prefix></Filter><Expiration><Days>9</Days></Expiration>`);
const keyed = (key: string) => ({
  encryption: `<Rule><ApplyServerSideEncryptionByDefault><KMSMasterKeyID>${key}</KMSMasterKeyID></ApplyServerSideEncryptionByDefault></Rule>`,
});

/** What CloudFormation is told of a bucket with these settings, or of one that is missing. */
async function answerFor(purpose: string, settings: object | undefined, { lake } = testLake(), RequestType = "Create") {
  const requests = await fakeAws(({ method, url }) => {
    if (method === "PUT") return {};
    const [, body] = Object.entries({ ...FIT, ...settings }).find(([name]) => url.includes(`?${name}`)) ?? [];
    return settings ? { body: `<Configuration>${body}</Configuration>` } : s3Error(404, "NoSuchBucket");
  });
  const ResourceProperties = { Buckets: { [purpose]: "theirs" }, Keys: ["arn:aws:kms:us-east-1:123456789012:key/own"] };
  const ids = { StackId: "s", RequestId: "r", LogicalResourceId: "l" };
  await task(lake, { ...ids, RequestType, ResponseURL: process.env.AWS_ENDPOINT_URL, ResourceProperties });
  const { Status, Reason } = inputOf(requests[requests.length - 1]);
  return Reason ?? Status;
}

it.each([
  ["landing", {}, "SUCCESS"],
  ["landing", undefined, "The landing bucket theirs cannot be read"],
  ["landing", { versioning: "" }, "does not keep versions"],
  ["landing", { notification: "" }, "does not send its events"],
  [
    "landing",
    rule("<NoncurrentVersionExpiration><NoncurrentDays>1</NoncurrentDays></NoncurrentVersionExpiration>"),
    "old versions",
  ],
  ["cleaned", expiring(""), "expires or archives every object"],
  ["cleaned", expiring("songs/"), "expires or archives songs/"],
  ["cleaned", expiring("_scratch/"), "SUCCESS"],
  ["models", rule("<Transition><StorageClass>GLACIER</StorageClass></Transition>"), "expires or archives"],
  ["results", expiring(""), "SUCCESS"],
  ["trusted", keyed("own"), "SUCCESS"],
  ["trusted", keyed("other"), "Give it as encryptionKey"],
])("answers for a %s bucket with %j", async (purpose, settings, answer) => {
  expect(await answerFor(purpose, settings)).toContain(answer);
});

it("lets the stack be deleted whatever became of the bucket", async () => {
  expect(await answerFor("landing", undefined, testLake(), "Delete")).toBe("SUCCESS");
});

it("refuses a bucket with files that a sweep would delete", async () => {
  const test = testLake();
  await test.lake.buckets.cleaned.put("songs/2019/masters.wav", Buffer.from("theirs"));
  expect(await answerFor("cleaned", {}, test)).toContain("has files under songs/ that are not this lake's");
});

it("tells the catalog of the data that an earlier lake left", async () => {
  const test = testLake({ intercept: withoutReport });
  const { id } = await test.run("a.csv", songsCsv("A"));
  const told: Record<string, Partition[]> = {};
  test.lake.catalog.setPartitions = async ({ name }: Table, partitions) => {
    told[name] = partitions;
  };
  expect(await answerFor("cleaned", {}, test)).toBe("SUCCESS");
  expect(told.songs).toMatchObject([{ folder: `songs/${id}/` }]);
});
