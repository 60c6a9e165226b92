import * as z from "zod/mini";
import { DamageError, messageOf } from "../lib/errors.ts";
import { describeBucket } from "../lib/lake/aws/bucket-facts.ts";
import { BUCKET_PURPOSES, type BucketPurpose, problemWithBucket } from "../lib/lake/aws/bucket-needs.ts";
import type { Lake } from "../lib/lake/lake.ts";
import { MANIFEST } from "../lib/lake/manifest.ts";
import { syncCatalog, syncOwnTables } from "../lib/lake/snapshot.ts";
import { listJobIds } from "../lib/pipeline/jobs/job.ts";
import { keptFolders, TABLES } from "../lib/pipeline/tables.ts";
import { defineTask } from "../lib/pipeline/task.ts";

/** CloudFormation takes an answer of 4,096 bytes. */
const LONGEST_REASON = 1000;

const Properties = z.object({ Buckets: z.record(z.string(), z.string()), Keys: z._default(z.array(z.string()), []) });
const CustomResourceRequest = z.object({
  RequestType: z.string(),
  ResponseURL: z.string(),
  StackId: z.string(),
  RequestId: z.string(),
  LogicalResourceId: z.string(),
  ResourceProperties: z.unknown(),
});

/** Runs in a deploy with the user's own buckets. It fails the deploy if one will not do. */
export const task = defineTask(CustomResourceRequest, async (lake, request) => {
  const { RequestType, ResponseURL, ResourceProperties, ...ids } = request;
  const problem = RequestType === "Delete" ? undefined : await adopt(lake, ResourceProperties).catch(messageOf);
  const outcome = { Status: problem ? "FAILED" : "SUCCESS", Reason: problem?.slice(0, LONGEST_REASON) };
  // Bytes, since the address is signed for a request without a content type.
  const body = Buffer.from(JSON.stringify({ ...ids, ...outcome, PhysicalResourceId: ids.LogicalResourceId }));
  const { ok, status } = await fetch(ResponseURL, { method: "PUT", body });
  if (!ok) throw new Error(`CloudFormation answered ${status}.`);
  return outcome;
});

async function adopt(lake: Lake, properties: unknown): Promise<string | undefined> {
  const { Buckets, Keys } = Properties.parse(properties);
  for (const purpose of BUCKET_PURPOSES.filter((purpose) => Buckets[purpose])) {
    const problem = await problemWith(lake, purpose, Buckets[purpose], Keys).catch(
      (error) => `cannot be read (${messageOf(error)}). It has to exist, in this region.`,
    );
    if (problem) return `The ${purpose} bucket ${Buckets[purpose]} ${problem}`;
  }
  try {
    // What an earlier lake left there can then be queried at once.
    await syncCatalog(lake, TABLES);
    await syncOwnTables(lake);
  } catch (error) {
    // Only a deployed lake can mend that.
    if (!(error instanceof DamageError)) throw error;
  }
  return undefined;
}

async function problemWith(
  lake: Lake,
  purpose: BucketPurpose,
  name: string,
  keys: string[],
): Promise<string | undefined> {
  const { key, ...facts } = await describeBucket(name);
  // An alias may well stand for one of the keys.
  if (key && !key.includes("alias/") && !keys.some((arn) => arn.endsWith(key))) {
    return `is encrypted with the key ${key}, which the lake may not use. Give it as encryptionKey.`;
  }
  const problem = problemWithBucket(purpose, facts, keptFolders(purpose));
  if (problem || purpose === "landing" || purpose === "results") return problem;
  if ((await lake.buckets.cleaned.open(MANIFEST.key)) || (await listJobIds(lake.buckets)).length > 0) return undefined;
  for (const folder of keptFolders(purpose).filter((path) => path.endsWith("/"))) {
    if ((await lake.buckets[purpose].folders(folder)).length > 0) {
      return `has files under ${folder} that are not this lake's, and a sweep would delete them. Give an empty bucket, or all the buckets of the lake that wrote them.`;
    }
  }
  return undefined;
}
